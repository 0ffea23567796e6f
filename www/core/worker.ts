// Runs the core's functions off the main thread, one request at a time.
import { loadBindings } from './bindings';
import { Failure, type FailureData } from './failure';
import type { Core } from './wasm';

export interface WorkerRequest {
  number: number;
  core: Core;
  name: string;
  args: unknown[];
}

type Outcome = { value: unknown } | { failure: FailureData };

/** `bytes` is the size of the worker's wasm memory. */
export type WorkerReply = { number: number; bytes: number } & Outcome;

const PAGE_BYTES = 2 ** 16;

/** One for each edition that has run here. */
const memories = new Set<WebAssembly.Memory>();

/** The core traps alike on a bug and on a refused allocation, which mostly doubles a list. */
function isFull(memory: WebAssembly.Memory): boolean {
  try {
    memory.grow(memory.buffer.byteLength / PAGE_BYTES);
    return false;
  } catch {
    return true;
  }
}

function reply(number: number, outcome: Outcome): void {
  const bytes = [...memories].reduce((sum, { buffer }) => sum + buffer.byteLength, 0);
  postMessage({ number, bytes, ...outcome } satisfies WorkerReply);
}

async function answer({ number, core, name, args }: WorkerRequest): Promise<void> {
  try {
    const bindings = await loadBindings(core.edition);
    // This starts nothing from the second time on.
    memories.add((await bindings.default({ module_or_path: core.module })).memory);
    const run = Reflect.get(bindings, name) as (...args: unknown[]) => unknown;
    reply(number, { value: run(...args) });
  } catch (thrown) {
    const full = thrown instanceof WebAssembly.RuntimeError && [...memories].some(isFull);
    const { kind, diagnostics } = full ? Failure.outOfMemory() : Failure.from(thrown);
    reply(number, { failure: { kind, diagnostics } });
  }
}

addEventListener('message', ({ data }: MessageEvent<WorkerRequest>) => void answer(data));
// The pool hears of this as an error of the worker.
addEventListener('messageerror', () => {
  throw new Error('a request did not arrive');
});
