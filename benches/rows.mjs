// What the benchmark measures. docs/performance.md says where the baselines come from.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../scripts/tools.mjs';
import { examples, scale } from './waits.mjs';
import {
  answers,
  best,
  capture,
  median,
  instructions,
  perRepeat,
  POLDER,
  resources,
  save,
} from './measure.mjs';

/**
 * @typedef {object} Row
 * @property {string} work
 * @property {number | null} value Null where Polder refuses the model.
 * @property {string} unit
 * @property {number} [baseline] The other tool's figure.
 * @typedef {() => Iterable<Row> | AsyncIterable<Row>} Group
 */

const corpus = process.env.POLDER_CORPUS;
const unit = 'instructions';

/** @type {(text: string) => string[]} */
const words = (text) => text.split(' ');

/** @type {<T>(rows: T[]) => T[]} */
function withCorpus(rows) {
  if (!corpus) console.error('skipped the rows that need the corpus: POLDER_CORPUS is not set');
  return corpus ? rows : [];
}

/**
 * File, formula, time, and FST's instructions with that time as its horizon.
 * @type {[string, string, number, number][]}
 */
const FST_QUERIES = [
  ['examples/reservoir.hpng', 'reservoir <= 3', 6, 62_500],
  ['examples/dsn_2filter.hpng', 'stor2 <= 4.35', 20.5, 230_000],
  ['sewage/overstroombasis.m', 'gemeente <= 10', 55, 1_090_000],
  ['sewage/scaledbuffer24.hpng', 'afvoer <= 50.55', 65, 10_900_000],
];

/** @type {[string, number, number][]} File, horizon, FST's instructions. */
const FST_DIAGRAMS = [
  ['examples/reservoir.hpng', 20, 79_700],
  ['examples/dsn_2filter.hpng', 60, 2_277_000],
  ['sewage/overstroombasis.m', 100, 4_342_000],
  ['sewage/scaledbuffer24.hpng', 100, 76_660_000],
];

/** @type {Group} */
function* fst() {
  for (const [file, formula, at, baseline] of withCorpus(FST_QUERIES)) {
    const path = `${corpus}/fst/${file}`;
    const value = perRepeat(['check', path, '--formula', formula, '--at', `${at}`], 20);
    yield { work: `${file.split('/')[1]}, query`, value, unit, baseline };
  }
  for (const [file, horizon, baseline] of withCorpus(FST_DIAGRAMS)) {
    const value = perRepeat(['regions', `${corpus}/fst/${file}`, '--horizon', `${horizon}`], 20);
    yield { work: `${file.split('/')[1]}, diagram`, value, unit, baseline };
  }
}

/** @type {(points: number) => string[]} */
const failureSweep = (points) =>
  words(`sweep sewage-failure --over inflow=6..13:${points} --over alpha=0.5..5:${points}`);

/** @type {Group} */
function* sweeps() {
  const each = perRepeat(failureSweep(50)) / 2500;
  yield { work: 'sewage-failure, a point of a 50×50 sweep', value: each, unit };
  const value = perRepeat(words('sweep sewage-failure --over inflow=6..13:200')) / 200;
  yield { work: 'sewage-failure, a point that changes a rate', value, unit };
  const all = perRepeat(words('sweep sewage-rain --over mu=0.1..4:40 --over buffer=5..30:25'), 2);
  yield { work: 'sewage-rain, a 40×25 sweep', value: all, unit };
}

/** @type {[string, string, number, number][]} File, formula, time, HYPEG's runs per CPU second. */
const HYPEG = [
  ['hpnmg/example.xml', '!(pc1 <= 7)', 10, 75_000],
  ['hypeg/charging/charging_model.xml', 'battery >= 88000', 53, 23_000],
  ['hypeg/heatedtank/heatedtank_v4.xml', 'P1_On = 1 & H >= 99.5', 60, 6_400],
  ['hypeg/kibam/kibam2repair.xml', 'pcavailable >= 2500', 10, 730],
  ['hypeg/heatedtank/heatedtank_v2_withT.xml', 'T >= 16.5', 20, 140],
];

/** @type {(runs: number) => string[]} */
const sampled = (runs) => words(`--method simulation --seed 1 --runs ${runs}`);
const TOWER = words('check water-tower --check never_short');

/** @type {Group} */
function* simulation() {
  for (const [file, formula, at, baseline] of withCorpus(HYPEG)) {
    const runs = 40 * baseline;
    const query = ['check', `${corpus}/hpng-xml/${file}`, '--formula', formula, '--at', `${at}`];
    const batch = () => runs / resources([...query, ...sampled(runs), '--threads', '1']).cpu;
    const value = answers([...query, ...sampled(1)]) ? median(batch, 10) : null;
    const work = `${file.split('/').at(-1)}, simulation`;
    yield { work, value, unit: 'runs per CPU s', baseline };
  }
  const value = perRepeat([...TOWER, ...sampled(20_000)]) / 20_000;
  yield { work: 'water-tower, a run of never_short', value, unit };
}

/** @type {Group} What integrating one delay exactly saves, for an interval of the same width. */
function* conditional() {
  const check = words('check sewage-rain-and-failure --check survives_rain --seed 1');
  const width = (/** @type {string[]} */ args) => {
    const [{ low, high }] = JSON.parse(capture([POLDER, ...args, '--json']).stdout).results;
    return high - low;
  };
  const plain = [...check, '--runs', '20000'];
  const value = (perRepeat(plain) * (width(plain) / width(check)) ** 2) / perRepeat(check);
  yield { work: 'sewage-rain-and-failure, one delay exact', value, unit: '× fewer instructions' };
}

/** @type {(args: string[], threads: number) => () => number} */
const seconds = (args, threads) => () => resources([...args, '--threads', `${threads}`]).seconds;

/** @type {(name: string) => string} */
const example = (name) => readFileSync(join(root, `models/${name}.polder`), 'utf8');

/** @type {(low: number, high: number, count: number) => string[]} */
const grid = (low, high, count) =>
  Array.from({ length: count }, (_, i) => `${low + ((high - low) * i) / (count - 1)}`);

/** @type {Group} */
async function* browser() {
  const { inChromium } = await import('./browser.mjs');
  const over = [
    ['inflow', grid(6, 13, 200)],
    ['alpha', grid(0.5, 5, 200)],
  ];
  const sweep = { text: example('sewage-failure'), check: 'survives' };
  const options = { method: 'simulation', seed: 1, runs: 500_000 };
  const tower = { text: example('water-tower'), check: 'never_short', options };
  const times = await inChromium((time) =>
    best([
      () => time('sweep', sweep, over, []),
      seconds(failureSweep(200), 1),
      () => time('check', tower),
      seconds([...TOWER, ...sampled(options.runs)], 1),
    ]),
  );
  for (const [index, work] of ['a sweep in Chromium', 'a simulation in Chromium'].entries()) {
    yield { work, value: times[2 * index] / times[2 * index + 1], unit: '× native time' };
  }
}

/** @type {Group} */
async function* cores() {
  const works = {
    'a sweep': [...failureSweep(100), '--repeat', '10'],
    'a simulation': [...TOWER, ...sampled(2_000_000)],
  };
  for (const [name, args] of Object.entries(works)) {
    const [one, two] = await best([seconds(args, 1), seconds(args, 2)]);
    yield { work: `${name} on two cores`, value: one / two, unit: '× as fast' };
  }
}

/** @type {(tanks: number) => string} A row of tanks that a daily demand drains, and whose supply fails. */
function cascade(tanks) {
  const stage = (/** @type {number} */ i) =>
    `tank x${i} = 1 { capacity 1 }\nflow f${i}: x${i} -> x${i + 1} { rate 3 }\n`;
  return `place up = 1\nplace day = 1\nplace night\ntank x${tanks} = 5 { capacity 10 }
    flow supply: -> x0 { rate 1, when up }\nflow demand: x${tanks} -> { rate 1.5, when day }
    timed dusk: day -> night { after 1 }\ntimed dawn: night -> day { after 1 }
    random fail: up -> { after exponential(mean = 50) }
    ${Array.from({ length: tanks }, (_, i) => stage(i)).join('')}`;
}

/** @type {Group} */
function* growth() {
  for (const [tanks, horizon] of [
    [4, 40],
    [4, 400],
    [40, 40],
    [40, 400],
  ]) {
    const args = ['regions', save('cascade', cascade(tanks)), '--horizon', `${horizon}`];
    const regions = Number(/(\d+) regions/.exec(capture([POLDER, ...args]).stdout)?.[1]);
    const work = `${tanks + 1} tanks up to ${horizon}: one of ${regions} regions`;
    yield { work, value: perRepeat(args) / regions, unit };
    const extra = resources(args).bytes - resources([...args.slice(0, 3), '1']).bytes;
    if (regions > 10_000)
      yield { work, value: extra / regions, unit: 'bytes, with its line in the listing' };
  }
}

/** @type {Group} */
function* repair() {
  const check = (/** @type {string} */ name) => words(`check water-treatment --check ${name}`);
  const [line, plant] = [check('available_1'), check('plant_recovers')];
  yield { work: 'water-treatment, available_1', value: perRepeat(line), unit };
  const work = 'water-treatment, plant_recovers';
  yield { work, value: perRepeat(plant), unit };
  yield { work, value: resources(plant).bytes, unit: 'bytes' };
}

/** @type {Group} */
function* gas() {
  const curve = words('sweep gas-maintenance --check demand_short --times 0..48:49');
  yield { work: 'gas-maintenance, 48 hours', value: perRepeat(curve), unit };
  const cycle = words('check cycle --formula up --at 72 --method classes');
  yield { work: 'cycle, at 72', value: perRepeat(cycle), unit };
  const [{ low, high }] = JSON.parse(capture([POLDER, ...cycle, '--json']).stdout).results;
  yield { work: 'cycle, at 72', value: (high - low) / 2, unit: 'error bound' };
  for (const pipes of [2500, 10_000, 40_000]) {
    const mesh = capture([process.execPath, join(root, 'benches/gas/mesh.mjs'), `${pipes}`]).stdout;
    const value = instructions(['check', save('mesh', mesh)]);
    yield { work: `a mesh of ${pipes} pipes, read and solved`, value, unit };
  }
}

/** @type {Record<string, Group>} */
export const GROUPS = {
  examples,
  scale,
  fst,
  sweeps,
  simulation,
  conditional,
  browser,
  cores,
  growth,
  repair,
  gas,
};
