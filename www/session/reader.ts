// Turns the text and the moved parameters into the store's `model`, or into its `problems`.
import { Failure } from '../core/failure';
import { readerPool } from '../core/pool';
import { type Model, store } from '../core/store';
import { type Run, Task } from '../core/task';
import type { Outline } from '../generated/types';
import { exampleOf, loadExamples } from './examples';

/** Half a word is no error worth dimming the page for. */
const TYPING_PAUSE_MS = 350;

/** The values that still apply. Typing a new value into the text overrules the slider. */
function valuesInForce(
  values: Record<string, string>,
  outline: Outline,
  before: Model | null,
): Record<string, string> {
  const initials = new Map(before?.outline.parameters.map(({ name, initial }) => [name, initial]));
  const kept = outline.parameters.filter(
    ({ name, moved, initial }) => moved && (initials.get(name) ?? initial) === initial,
  );
  if (kept.length === Object.keys(values).length) return values;
  return Object.fromEntries(kept.map(({ name }) => [name, values[name]]));
}

async function read({ call, signal }: Run): Promise<void> {
  const { text, values: asked, model: before, opened, broken } = store.state;
  const problems = { text, diagnostics: [] };
  // Without the examples, one of them only passes for the user's own model.
  if (exampleOf(text) === null) await loadExamples().catch(() => null);
  try {
    let outline = await call('outline', text, asked);
    const values = valuesInForce(asked, outline, before);
    if (values !== asked) outline = await call('outline', text, values);
    const now = store.state;
    if (now.opened !== opened) return;
    const check = outline.checks.find(({ name }) => name === now.check) ?? outline.checks.at(0);
    const model = { text, values, outline, example: exampleOf(text) };
    const pruned = now.values === asked && { values };
    store.set({
      model,
      ...pruned,
      check: check?.name ?? null,
      broken: false,
      problems,
      answers: {},
    });
  } catch (thrown) {
    if (!(thrown instanceof Failure)) throw thrown;
    if (before && !broken) await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
    if (signal.aborted || store.state.text !== text) return;
    store.set({ broken: true, problems: { text, diagnostics: thrown.diagnostics } });
  }
}

export function startReader(): void {
  const task = new Task(
    readerPool,
    read,
    (status) => status.phase === 'failed' && reportError(status.failure),
  );
  store.watch(['text', 'values', 'opened', 'model'], ({ model, text, values, broken }) => {
    if (broken || model?.text !== text || model.values !== values) task.restart();
  });
}
