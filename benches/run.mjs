// Prints the table of docs/performance.md: node benches/run.mjs [GROUP]...
import { ensurePackages, fail, run } from '../scripts/tools.mjs';
import { GROUPS } from './rows.mjs';

/** @type {(value: number | undefined) => string} */
function figure(value) {
  if (value === undefined) return '';
  if (value !== 0 && Math.abs(value) < 1e-3) return value.toExponential(1);
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

/** @type {(row: import('./rows.mjs').Row) => string[]} */
function cells({ work, value, unit, baseline, most, least }) {
  const target = most ?? least;
  const met = value <= (most ?? Infinity) && value >= (least ?? -Infinity);
  const relative = (/** @type {number | undefined} */ to) => figure(to && value / to);
  return [
    work,
    `${figure(value)} ${unit}`,
    baseline ? `${relative(baseline)} × ${figure(baseline)}` : '',
    target ? `${relative(target)} × ${figure(target)}` : '',
    target ? (met ? 'met' : '**missed**') : '',
  ];
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
if (!chosen.every((name) => Object.hasOwn(GROUPS, name))) {
  fail(`the groups are ${Object.keys(GROUPS).join(', ')}`);
}
if (chosen.includes('browser')) ensurePackages();
if (!process.env.POLDER) run('cargo', ['build', '--release']);

console.log(
  '| Work | Measured | Against the other tool | Against the target | |\n|---|---|---|---|---|',
);
for (const name of chosen) {
  for await (const row of GROUPS[name]()) console.log(`| ${cells(row).join(' | ')} |`);
}
