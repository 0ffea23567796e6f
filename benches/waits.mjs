// The time and the memory of whole commands: what a user waits for, and how that grows.
import { median, resources, save } from './measure.mjs';

/** @typedef {import('./rows.mjs').Row} Row */

/** @type {(work: string, args: string[], status?: number) => Row} */
function wait(work, args, status = 0) {
  let bytes = 0;
  const once = () => {
    const used = resources(args, status);
    bytes = Math.max(bytes, used.bytes);
    return used.seconds;
  };
  const value = 1000 * median(once, 3);
  return { work, value, unit: `ms, ${Math.round(bytes / 1e6)} MB` };
}

/** @returns {Iterable<Row>} */
export function* examples() {
  for (const command of [
    'check sewage-rain',
    'sweep sewage-rain --over mu=0.1..4:40 --over buffer=5..30:25',
    'check water-tower --check never_short --seed 1',
    'check water-treatment --check plant_recovers',
    'gas gas-maintenance',
  ]) {
    yield wait(`\`${command}\``, command.split(' '));
  }
}

/** @type {(count: number, line: (i: number) => string) => string} */
const lines = (count, line) => Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');

/** @type {(count: number) => string} Each fails and is mended by itself. */
const pumps = (count) =>
  lines(
    count,
    (i) => `place up${i} = 1\nplace down${i}
      random fail${i}: up${i} -> down${i} { after exponential(mean = 100) }
      random mend${i}: down${i} -> up${i} { after exponential(mean = 1) }`,
  );

/** @type {(count: number) => string} */
const chain = (count) => `place a0\n${lines(count, (i) => `let a${i + 1} = a${i} + 1`)}`;

/** @type {(count: number) => string} Each compares levels in a way of its own. */
const tanks = (count) =>
  `tank x\n${lines(count, (i) => `tank y${i}\nflow f${i}: -> y${i} { rate 1, when x + y${i} < 9 }`)}`;

/** @type {(text: string, formula: string) => string[]} */
const check = (text, formula) => [
  'check',
  save('scale', text),
  ...`--at 10 --seed 1 --threads 1 --formula`.split(' '),
  formula,
];

/** @returns {Iterable<Row>} Each at a large usual size, and at ten times that. */
export function* scale() {
  const count = (/** @type {number} */ size) => size.toLocaleString('en');
  for (const size of [8000, 80_000])
    yield wait(`reading: ${count(size)} chained \`let\`s, refused`, check(chain(size), 'a0'), 2);
  for (const size of [5000, 50_000])
    yield wait(`reading: ${count(size)} tanks and flows`, ['convert', save('scale', tanks(size))]);
  for (const size of [32_000, 320_000]) {
    const why = `why level-control --check stays_in_band --set window=${size}`;
    yield wait(`\`why\`: level-control, a window of ${count(size)}`, why.split(' '));
  }
  for (const size of [1000, 10_000])
    yield wait(`\`auto\`: the first of ${count(size)} pumps, exact`, check(pumps(size), 'up0'));
  for (const size of [100, 1000]) {
    const down = lines(size, (i) => `down${i} +`).replaceAll('\n', ' ');
    const all = check(pumps(size), `${down} 0 < ${size / 50}`);
    yield wait(`\`auto\`: all of ${count(size)} pumps, until it gives way`, [
      ...all,
      '--runs',
      '1',
    ]);
    yield wait(`\`auto\`: all of ${count(size)} pumps, simulated`, all);
  }
}
