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

export type WorkerReply = { number: number } & ({ value: unknown } | { failure: FailureData });

async function answer({ number, core, name, args }: WorkerRequest): Promise<WorkerReply> {
  try {
    const bindings = await loadBindings(core.edition);
    // This does nothing from the second time on.
    await bindings.default({ module_or_path: core.module });
    const run = Reflect.get(bindings, name) as (...args: unknown[]) => unknown;
    return { number, value: run(...args) };
  } catch (thrown) {
    const { kind, diagnostics } = Failure.from(thrown);
    return { number, failure: { kind, diagnostics } };
  }
}

addEventListener('message', async ({ data }: MessageEvent<WorkerRequest>) =>
  postMessage(await answer(data)),
);
