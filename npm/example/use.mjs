// Uses the installed package, in Node and in a browser. scripts/check-installs.mjs runs it.
import { check, convert, PolderError } from 'polder';

const model = `
  param lifetime = 10
  place pump_on = 1
  random pump_breaks: pump_on -> { after exponential(mean = lifetime) }
  check still_pumps: P>=0.5 [ pump_on ] { at 4 }
`;

/** The same net for the Fluid Survival Tool, where 8 may be a rate or a mean. */
const foreign = '1\n0 pump_on 1 0 0\n1\n3 breaks 0 1 0 0 exp(8)\n1\n0 a pump_on breaks 1 1 0\n';

const [exact] = await check(model, { set: { lifetime: 8 } });
const [sampled] = await check(model, { set: { lifetime: 8 }, method: 'simulation', seed: 1 });
const [imported] = await check(foreign, { readings: ['mean'], formula: 'pump_on', at: 4 });
const { format } = await convert(new TextEncoder().encode(foreign), { readings: ['rate'] });
const refusal = await check(foreign).catch((/** @type {unknown} */ error) => error);
const line = refusal instanceof PolderError ? refusal.diagnostics[0].location?.line : undefined;

console.log(JSON.stringify({ exact, sampled, imported, format, line }));
