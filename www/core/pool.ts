import { Failure } from './failure';
import { type Core, coreWith, type Export, type Exports, loadCore } from './wasm';
import type { WorkerReply, WorkerRequest } from './worker';

/** Runs one of the core's functions in a worker. Rejects with a `Failure`, or because it was stopped. */
export type Call = <Name extends Export>(
  name: Name,
  ...args: Parameters<Exports[Name]>
) => Promise<ReturnType<Exports[Name]>>;

interface Job {
  request: WorkerRequest;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

/** How long a stopped job may go on before its worker is ended. A new worker costs about as much. */
const GRACE_MS = 100;

/** Wasm memory never shrinks, so only the end of a worker gives it back. */
const MOST_IDLE_BYTES = 64 * 2 ** 20;

/** Workers that start when needed, and are replaced when they are stopped, fail or have grown large. */
export class Pool {
  readonly #idle: Worker[] = [];
  readonly #running = new Map<Worker, Job>();
  readonly #queue: Job[] = [];
  #requests = 0;

  constructor(readonly size: number) {}

  /** A way to call the core whose calls all stop when the signal aborts. */
  caller(signal?: AbortSignal): Call {
    return async <Name extends Export>(name: Name, ...args: Parameters<Exports[Name]>) => {
      type Value = ReturnType<Exports[Name]>;
      const ask = async (loading: Promise<Core>): Promise<Value> => {
        const core = await loading.catch((thrown) => Promise.reject(Failure.from(thrown)));
        signal?.throwIfAborted();
        try {
          return (await this.#run({ number: ++this.#requests, core, name, args }, signal)) as Value;
        } catch (thrown) {
          const refused =
            thrown instanceof Failure && ['not_applicable', 'limit'].includes(thrown.kind);
          // Another engine may answer where the first edition's only one cannot.
          if (refused && core.edition === 'first') return ask(loadCore('whole'));
          throw thrown;
        }
      };
      return ask(coreWith(name));
    };
  }

  #run(request: WorkerRequest, signal?: AbortSignal): Promise<unknown> {
    const ended = new AbortController();
    return new Promise((resolve, reject) => {
      const job = { request, resolve, reject };
      signal?.addEventListener('abort', () => this.#stop(job, signal.reason), {
        signal: ended.signal,
      });
      this.#queue.push(job);
      this.#dispatch();
    }).finally(() => ended.abort());
  }

  #dispatch(): void {
    while (this.#running.size < this.size) {
      const job = this.#queue.shift();
      if (!job) return;
      try {
        const worker = this.#idle.pop() ?? this.#start();
        this.#running.set(worker, job);
        worker.postMessage(job.request);
      } catch (thrown) {
        job.reject(Failure.from(thrown));
        this.#endWorkerOf(job);
      }
    }
  }

  #start(): Worker {
    const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
    worker.addEventListener('message', ({ data }: MessageEvent<WorkerReply>) => {
      const job = this.#running.get(worker);
      if (job?.request.number !== data.number) return;
      if ('failure' in data) job.reject(new Failure(data.failure));
      else job.resolve(data.value);
      // A trap leaves the core's memory in an unknown state.
      if ('failure' in data && data.failure.kind === 'crash') return this.#end(worker);
      this.#running.delete(worker);
      this.#idle.push(worker);
      this.#dispatch();
      if (data.bytes > MOST_IDLE_BYTES && !this.#running.has(worker)) this.#end(worker);
    });
    const fail = (failure: Failure): void => {
      this.#running.get(worker)?.reject(failure);
      this.#end(worker);
    };
    worker.addEventListener('messageerror', () => fail(Failure.from('an answer did not arrive')));
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      // Only a script that did not load fails without a message.
      fail(event.message ? Failure.from(event.message) : Failure.notLoaded());
    });
    return worker;
  }

  #stop(job: Job, reason: unknown): void {
    job.reject(reason);
    if (!remove(this.#queue, job)) setTimeout(() => this.#endWorkerOf(job), GRACE_MS);
  }

  #endWorkerOf(job: Job): void {
    for (const [worker, running] of this.#running) if (running === job) this.#end(worker);
  }

  #end(worker: Worker): void {
    worker.terminate();
    this.#running.delete(worker);
    remove(this.#idle, worker);
    this.#dispatch();
  }
}

function remove<Item>(items: Item[], item: Item): boolean {
  const index = items.indexOf(item);
  if (index >= 0) items.splice(index, 1);
  return index >= 0;
}

/** Consecutive pieces of work, each of at most `size` items. */
export function chunks<Item>(items: Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** The views' workers, one for each core. */
export const pool = new Pool(Math.min(Math.max(navigator.hardwareConcurrency || 2, 2), 8));

/** A worker for reading the text, so that no analysis keeps the editor waiting. */
export const readerPool = new Pool(1);
