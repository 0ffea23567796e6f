// The npm package: a small, stable face on the core. The core's own exports belong to the page.
import loadCore, { checkFile, convertFile } from './polder.js';

/** A model's text, or the bytes of a file, in any format that Polder reads. */
export type Source = string | Uint8Array;

export type Method = 'regions' | 'simulation' | 'classes' | 'markov';

export interface ReadOptions {
  /** The file's name, which becomes the title of a converted model. */
  name?: string;
  /** Answers to a file's ambiguities: a word such as `mean`, or `TRANSITION=WORD`. */
  readings?: string[];
  /** Other bounds on size and work, by name, such as `{ regions: 1e7 }`. */
  limits?: Record<string, number>;
}

export interface CheckOptions extends ReadOptions {
  /** The checks to answer. By default all of the model's, or none beside a `formula`. */
  checks?: string[];
  /** A further query, or a formula whose probability is wanted. */
  formula?: string;
  /** The time at which `formula` is judged: 0 by default. */
  at?: number;
  /** Parameter values that replace the model's. */
  set?: Record<string, number | string>;
  /** By default an exact engine where one applies, and simulation otherwise. */
  method?: Method;
  /** A fixed number of runs, in place of sampling until the interval is within ±0.005. */
  runs?: number;
  /** Makes sampled results repeat. */
  seed?: number;
}

export interface Answer {
  name: string;
  /** The probability or the mean. */
  value: number;
  /** `low` and `high` enclose the value: a numerical bound, or a 99% confidence interval. */
  low: number;
  high: number;
  /** 1 − `value` in its own digits, for a probability within 1e-6 of 1 where an exact engine can give them. */
  complement?: number | null;
  method: Method;
  /** Whether the check's bound holds. Null without a bound or a verdict. */
  holds: boolean | null;
  /** The seed that repeats a sampled result. */
  seed: number | null;
  /** What else is worth knowing, such as how a foreign file was read. */
  notes: string[];
}

export interface Converted {
  /** The model in Polder's language. */
  text: string;
  format: 'polder' | 'fst' | 'hpng-xml' | 'hppt' | 'pnml';
  notes: Diagnostic[];
}

export interface Diagnostic {
  message: string;
  hint: string | null;
  /** Both count from 1. */
  location: { line: number; column: number } | null;
}

export type ErrorKind = 'input' | 'meaningless' | 'not_applicable' | 'limit';

/** All that is wrong with a model or a request. */
export class PolderError extends Error {
  override readonly name = 'PolderError';
  readonly kind: ErrorKind;
  readonly diagnostics: Diagnostic[];

  constructor(kind: ErrorKind, diagnostics: Diagnostic[]) {
    super(diagnostics.map(describe).join('\n'));
    this.kind = kind;
    this.diagnostics = diagnostics;
  }
}

function describe({ message, hint, location }: Diagnostic): string {
  const place = location ? `line ${location.line}, column ${location.column}: ` : '';
  return place + message + (hint ? `; ${hint}` : '');
}

/** Leaves out the fields that only the page relies on. */
function stable({ message, hint, location }: Diagnostic): Diagnostic {
  return { message, hint, location: location && { line: location.line, column: location.column } };
}

interface NodeProcess {
  getBuiltinModule(id: 'fs'): { readFileSync(path: URL): BufferSource };
}

/** Node cannot fetch a file. Asking for `fs` in this way leaves nothing for a bundler to resolve. */
function bundledCore(): URL | BufferSource {
  const url = new URL('polder_bg.wasm', import.meta.url);
  const node = (globalThis as { process?: NodeProcess }).process;
  return url.protocol === 'file:' && node ? node.getBuiltinModule('fs').readFileSync(url) : url;
}

let loading: Promise<unknown> | undefined;

/**
 * Loads the core. The other functions do so when they must, so call this only to load it early, or
 * from another place than beside this module.
 */
export async function init(wasm?: string | URL | BufferSource): Promise<void> {
  loading ??= loadCore({ module_or_path: wasm ?? bundledCore() }).catch((cause: unknown) => {
    loading = undefined;
    throw cause;
  });
  await loading;
}

async function withCore<T>(source: Source, work: (bytes: Uint8Array) => T): Promise<T> {
  if (typeof source !== 'string' && !ArrayBuffer.isView(source)) {
    throw new TypeError('a model is a string or a Uint8Array');
  }
  await init();
  try {
    return work(typeof source === 'string' ? new TextEncoder().encode(source) : source);
  } catch (thrown) {
    const { kind, diagnostics } = thrown as Partial<PolderError>;
    throw kind && diagnostics ? new PolderError(kind, diagnostics.map(stable)) : thrown;
  }
}

/** Through JSON, because the core takes an absent field for its default, but not an undefined one. */
function toRequest({ set = {}, limits = {}, ...rest }: CheckOptions): unknown {
  const values = Object.entries(set).map(([name, value]) => [name, String(value)]);
  return JSON.parse(JSON.stringify({ ...rest, set: values, limits: Object.entries(limits) }));
}

/** Answers a model's checks, on the calling thread. Rejects with a `PolderError`. */
export async function check(source: Source, options: CheckOptions = {}): Promise<Answer[]> {
  const answers: Answer[] = await withCore(source, (bytes) => checkFile(bytes, toRequest(options)));
  return answers.map(({ name, value, low, high, complement, method, holds, seed, notes }) => {
    return { name, value, low, high, complement, method, holds, seed, notes };
  });
}

/** Translates a file of any format into Polder's language. Rejects with a `PolderError`. */
export async function convert(source: Source, options: ReadOptions = {}): Promise<Converted> {
  const read: Converted = await withCore(source, (bytes) => convertFile(bytes, toRequest(options)));
  return { text: read.text, format: read.format, notes: read.notes.map(stable) };
}
