// Counts instructions, and measures time and memory, of the polder command.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fail, root } from '../scripts/tools.mjs';

/** A command that is already built may be named; otherwise the benchmark builds it. */
export const POLDER = process.env.POLDER ?? join(root, 'target/release/polder');

const scratch = mkdtempSync(join(tmpdir(), 'polder-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

/** @type {(name: string, text: string) => string} Writes a model, and gives its path. */
export function save(name, text) {
  const path = join(scratch, `${name}.polder`);
  writeFileSync(path, text);
  return path;
}

/** @type {(command: string[], status?: number) => { stdout: string, stderr: string }} */
export function capture([program, ...args], status = 0) {
  const done = spawnSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 30 });
  if (done.error) fail(`the benchmark needs ${program}: ${done.error.message}`);
  if (done.status !== status) fail(`${[program, ...args].join(' ')}\n${done.stderr}`);
  return done;
}

/** @type {(args: string[]) => boolean} */
export const answers = (args) => spawnSync(POLDER, args).status === 0;

/** @type {(args: string[]) => number} Of the whole process, on one thread. */
export function instructions(args) {
  const tool = ['valgrind', '--tool=callgrind', `--callgrind-out-file=${join(scratch, 'profile')}`];
  const { stderr } = capture([...tool, POLDER, ...args, '--threads', '1']);
  return Number(/Collected : (\d+)/.exec(stderr)?.[1]);
}

/** @type {(args: string[], extra?: number) => number} Of one analysis, without reading and printing. */
export function perRepeat(args, extra = 1) {
  const [few, many] = [1, 1 + extra].map((count) =>
    instructions([...args, '--repeat', `${count}`]),
  );
  return (many - few) / extra;
}

/** @type {(args: string[], status?: number) => { seconds: number, cpu: number, bytes: number }} */
export function resources(args, status = 0) {
  const start = performance.now();
  const { stderr } = capture(['time', '--format', '%U %S %M', POLDER, ...args], status);
  const seconds = (performance.now() - start) / 1000;
  const [user, system, kilobytes] = stderr.trim().split(/\s/).slice(-3).map(Number);
  return { seconds, cpu: user + system, bytes: 1024 * kilobytes };
}

/** @type {(measure: () => number, count: number) => number} */
export function median(measure, count) {
  const all = Array.from({ length: count }, measure).toSorted((a, b) => a - b);
  return (all[(count - 1) >> 1] + all[count >> 1]) / 2;
}

/**
 * The least of several measurements of each kind. They take turns, so that a busy spell hits all alike.
 * @type {(kinds: (() => number | Promise<number>)[]) => Promise<number[]>}
 */
export async function best(kinds) {
  const least = kinds.map(() => Infinity);
  for (let round = 0; round < 5; round++) {
    for (const [index, measure] of kinds.entries()) {
      least[index] = Math.min(least[index], await measure());
    }
  }
  return least;
}
