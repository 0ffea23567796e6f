import { track } from './activity';
import { Failure, wasStopped } from './failure';
import type { Pool } from './pool';
import { type Call } from './pool';

/** What a piece of work is given. Its calls reject once it is stopped or overtaken. */
export interface Run {
  call: Call;
  signal: AbortSignal;
  /** Shows how much is done, from 0 to 1. */
  progress(done: number): void;
}

export type Status =
  | { phase: 'running'; done?: number }
  | { phase: 'done' }
  | { phase: 'stopped' }
  | { phase: 'failed'; failure: Failure };

/** A run this young may finish first, so that results keep coming while a slider is dragged. */
const PATIENCE_MS = 120;

/** Work of which only the latest run counts: an older run never ends after a newer one starts. */
export class Task {
  #current: { controller: AbortController; started: number } | null = null;
  #waiting: ReturnType<typeof setTimeout> | null = null;

  constructor(
    private readonly pool: Pool,
    private readonly work: (run: Run) => Promise<void>,
    private readonly report: (status: Status) => void,
  ) {}

  /** Runs the work again, in place of any run that is under way. */
  restart(): void {
    const patience = this.#current ? this.#current.started + PATIENCE_MS - performance.now() : 0;
    if (patience > 0) this.#waiting ??= setTimeout(() => this.#start(), patience);
    else this.#start();
  }

  stop(): void {
    const wasRunning = this.#current !== null;
    this.#abort();
    if (wasRunning) this.report({ phase: 'stopped' });
  }

  #abort(): void {
    if (this.#waiting !== null) clearTimeout(this.#waiting);
    this.#current?.controller.abort();
    this.#waiting = null;
    this.#current = null;
  }

  #start(): void {
    this.#abort();
    const controller = new AbortController();
    this.#current = { controller, started: performance.now() };
    this.report({ phase: 'running' });
    void track(this.#run(controller));
  }

  async #run(controller: AbortController): Promise<void> {
    const { signal } = controller;
    const progress = (done: number): void => {
      if (!signal.aborted) this.report({ phase: 'running', done });
    };
    let status: Status = { phase: 'done' };
    try {
      await this.work({ call: this.pool.caller(signal), signal, progress });
    } catch (thrown) {
      status = wasStopped(thrown)
        ? { phase: 'stopped' }
        : { phase: 'failed', failure: Failure.from(thrown) };
    }
    if (signal.aborted) return;
    this.#current = null;
    // After a failure, the run's other calls are of no use.
    controller.abort();
    if (this.#waiting === null) this.report(status);
    else this.#start();
  }
}
