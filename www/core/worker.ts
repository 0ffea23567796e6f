// Runs the core's functions off the main thread, one request at a time.
import * as bindings from '../generated/polder';
import { Failure, type FailureData } from './failure';

export interface WorkerRequest {
  number: number;
  module: WebAssembly.Module;
  name: string;
  args: unknown[];
}

export type WorkerReply = { number: number } & ({ value: unknown } | { failure: FailureData });

function answer({ number, module, name, args }: WorkerRequest): WorkerReply {
  try {
    bindings.initSync({ module });
    const run = Reflect.get(bindings, name) as (...args: unknown[]) => unknown;
    return { number, value: run(...args) };
  } catch (thrown) {
    const { kind, diagnostics } = Failure.from(thrown);
    return { number, failure: { kind, diagnostics } };
  }
}

addEventListener('message', ({ data }: MessageEvent<WorkerRequest>) => postMessage(answer(data)));
