// Prints a meshed gas network with the given number of pipes: node benches/gas/mesh.mjs 10000
//
// It is a street grid in which every block is a loop, the hardest plane layout for a sparse solver. Every
// tenth street is a main, and a station feeds each district, so pipes run laminar, turbulent and in between.

const DISTRICT = 30;
const MAIN_EVERY = 10;

const count = Number(process.argv[2]);
if (!Number.isInteger(count) || count < 4) {
  console.error('usage: node benches/gas/mesh.mjs PIPES (at least 4)');
  process.exit(2);
}

let state = 1;
/** A whole number from `low` to `high`, the same in every run. */
function between(/** @type {number} */ low, /** @type {number} */ high) {
  state = (state * 48271) % 2147483647;
  return low + (state % (high - low + 1));
}

const width = Math.ceil(Math.sqrt(count / 2) + 0.5);
const lines = [
  `title "A mesh of ${count} pipes"`,
  'gas natural { density 0.68, viscosity 1.1e-5 }',
];
let pipes = 0;
for (let i = 0; pipes < count; i++) {
  const [x, y] = [i % width, Math.floor(i / width)];
  const station = x % DISTRICT === 0 && y % DISTRICT === 0;
  lines.push(
    station
      ? `supply n${i} { pressure ${between(58, 62)} }`
      : `node n${i} { demand ${between(1, 8)}, needs 20 }`,
  );
  const streets = [
    { exists: x > 0, from: i - 1, main: y % MAIN_EVERY === 0 },
    { exists: y > 0, from: i - width, main: x % MAIN_EVERY === 0 },
  ];
  for (const { exists, from, main } of streets) {
    if (!exists || pipes === count) continue;
    const sizes = `length ${between(40, 160)}, diameter ${main ? 0.25 : between(6, 12) / 100}`;
    lines.push(`pipe p${pipes++}: n${from} -> n${i} { ${sizes}, roughness 1e-4 }`);
  }
}
lines.push(`check pressure_inside: E=? [ pressure(n${width + 1}) ]`);
console.log(lines.join('\n'));
