// A pinned model with its results, to compare before and after. Links carry it.
import { store } from '../core/store';
import { savedSettings, saveSettings, toWorkspace } from './workspace';

const ID = 'pinned';

interface Pinned {
  text: string;
  /** The parameters that had been moved. */
  values: Record<string, unknown>;
  /** Every parameter's value. */
  parameters: Record<string, unknown>;
  /** Each check's value. */
  answers: Record<string, unknown>;
}

function pinned(): Pinned {
  return savedSettings<Pinned>(ID, { text: '', values: {}, parameters: {}, answers: {} });
}

/** The model as it was when it was pinned. */
export function pinnedRequest(): { text: string; values: Record<string, string> } | null {
  const then = toWorkspace(pinned());
  return then?.text ? { text: then.text, values: then.values } : null;
}

export function pinnedValue(check: string): number | null {
  const value = pinned().answers[check];
  return typeof value === 'number' ? value : null;
}

/** The parameters that have moved since the pin, each with its value then and now. */
export function movedSincePin(): { name: string; before: string; now: string }[] {
  const { parameters } = pinned();
  return store.parameters.flatMap(({ name, value: now }) => {
    const before = parameters[name];
    return typeof before === 'string' && before !== now ? { name, before, now } : [];
  });
}

export function togglePin(): void {
  const { answers, model, views } = store.state;
  if (pinnedRequest()) {
    const { [ID]: _, ...others } = views;
    store.set({ views: others });
  } else if (model) {
    saveSettings(ID, {
      text: model.text,
      values: model.values,
      parameters: Object.fromEntries(
        model.outline.parameters.map(({ name, value }) => [name, value]),
      ),
      answers: Object.fromEntries(
        Object.entries(answers).map(([name, { value }]) => [name, value]),
      ),
    } satisfies Pinned);
  }
}
