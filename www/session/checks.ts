// Answers all of the model's checks, the chosen one first.
import { Failure } from '../core/failure';
import { Pool } from '../core/pool';
import { type Model, store } from '../core/store';
import { type Run, type Status, Task } from '../core/task';
import type { Answer, Noted } from '../generated/types';

export interface Outcome {
  /** The last answer that the check had. */
  answer: Noted<Answer> | null;
  /** Why the last try gave none. */
  failure: Failure | null;
  /** What the last try was about. */
  model: Model;
  seed: number;
}

export class Checks {
  readonly outcomes = new Map<string, Outcome>();
  readonly task: Task;

  constructor(
    private readonly changed: () => void,
    report: (status: Status) => void,
  ) {
    // Workers of their own, so that answers do not queue behind a view's long study.
    this.task = new Task(new Pool(2), (run) => this.#answerAll(run), report);
  }

  start(): void {
    store.watch(['model', 'seed'], ({ model }) => {
      if (model) return this.task.restart();
      this.task.stop();
      this.outcomes.clear();
      this.changed();
    });
  }

  /** Whether an outcome is about exactly what the page shows now. */
  isFresh({ model, seed }: Outcome): boolean {
    const now = store.state;
    return (
      !now.broken && model.text === now.text && model.values === now.values && seed === now.seed
    );
  }

  async #answerAll({ call, progress }: Run): Promise<void> {
    const { model, seed, check } = store.state;
    if (!model) return;
    const request = store.request();
    const names = model.outline.checks.map(({ name }) => name);
    names.sort((a, b) => Number(b === check) - Number(a === check));
    let done = 0;
    const answer = async (name: string): Promise<void> => {
      try {
        const found = await call('check', { ...request, check: name });
        this.#record(name, { answer: found, failure: null, model, seed });
      } catch (failure) {
        if (!(failure instanceof Failure)) throw failure;
        this.#record(name, {
          answer: this.outcomes.get(name)?.answer ?? null,
          failure,
          model,
          seed,
        });
      }
      progress(++done / names.length);
    };
    await Promise.all(names.map(answer));
  }

  #record(name: string, outcome: Outcome): void {
    this.outcomes.set(name, outcome);
    this.changed();
    const { model, answers, problems, broken } = store.state;
    if (outcome.model !== model) return;
    if (outcome.failure && !broken) {
      const known = new Set(problems.diagnostics.map(({ message }) => message));
      const placed = outcome.failure.diagnostics.filter(
        ({ span, message }) => span && !known.has(message),
      );
      store.set({
        problems: { text: model.text, diagnostics: [...problems.diagnostics, ...placed] },
      });
    } else if (outcome.answer && !outcome.failure) {
      store.set({ answers: { ...answers, [name]: outcome.answer } });
    }
  }
}
