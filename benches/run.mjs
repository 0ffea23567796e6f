// Prints the table of docs/performance.md: node benches/run.mjs [GROUP]...
import { ensurePackages, fail, run } from '../scripts/tools.mjs';
import { GROUPS } from './rows.mjs';

/** @type {(value: number) => string} */
function figure(value) {
  if (value !== 0 && Math.abs(value) < 1e-3) return value.toExponential(1);
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

/** @type {(row: import('./rows.mjs').Row) => string[]} */
function cells({ work, value, unit, baseline }) {
  return [
    work,
    value === null ? 'refuses the model' : `${figure(value)} ${unit}`,
    baseline ? figure(baseline) : '',
    baseline && value ? figure(value / baseline) : '',
  ];
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(GROUPS);
if (!chosen.every((name) => Object.hasOwn(GROUPS, name))) {
  fail(`the groups are ${Object.keys(GROUPS).join(', ')}`);
}
if (chosen.includes('browser')) ensurePackages();
if (!process.env.POLDER) run('cargo', ['build', '--release']);

console.log('| Work | Polder | The other tool | Ratio |\n|---|---|---|---|');
for (const name of chosen) {
  for await (const row of GROUPS[name]()) console.log(`| ${cells(row).join(' | ')} |`);
}
