// A pinned result, to compare before and after. Links carry it.
import { store } from '../core/store';
import type { Answer, Check } from '../core/types';
import { savedSettings, saveSettings } from '../session/workspace';
import { button, iconButton } from '../ui/controls';
import { h, setChildren } from '../ui/dom';
import { changeInWords, valueInWords } from './wording';

const ID = 'pinned';

interface Pinned {
  /** Each check's value. */
  answers: Record<string, unknown>;
  /** Each parameter's value. */
  values: Record<string, unknown>;
}

function pinned(): Pinned {
  return savedSettings<Pinned>(ID, { answers: {}, values: {} });
}

function pinnedValue(check: string | null): number | null {
  const value = check === null ? null : pinned().answers[check];
  return typeof value === 'number' ? value : null;
}

function toggle(): void {
  const { check, answers, model, views } = store.state;
  if (pinnedValue(check) !== null) {
    const { [ID]: _, ...others } = views;
    return store.set({ views: others });
  }
  saveSettings(ID, {
    answers: Object.fromEntries(Object.entries(answers).map(([name, { value }]) => [name, value])),
    values: Object.fromEntries(
      model?.outline.parameters.map(({ name, value }) => [name, value]) ?? [],
    ),
  });
}

/** The parameters that have moved since the pin, each with its value then and now. */
function differences(): [string, string, string][] {
  const { values } = pinned();
  return (store.state.model?.outline.parameters ?? []).flatMap(
    ({ name, value }): [string, string, string][] => {
      const then = values[name];
      return typeof then === 'string' && then !== value ? [[name, then, value]] : [];
    },
  );
}

export class Pin {
  readonly button = iconButton('pin', 'Pin this result, to compare', toggle);
  readonly #summary = h('p');
  readonly #details = h('p', { class: 'muted' });
  readonly #restore = button('Restore', () => store.setValues(Object.fromEntries(differences())), {
    kind: 'quiet',
  });
  readonly comparison = h(
    'div',
    { class: 'comparison small' },
    h('div', {}, this.#summary, this.#details),
    this.#restore,
  );

  show(check: Check, answer: Answer | null, fresh: boolean): void {
    const before = pinnedValue(check.name);
    this.button.ariaPressed = String(before !== null);
    this.button.disabled = before === null && !fresh;
    this.comparison.hidden = before === null;
    if (before === null) return;
    const change = answer && h('strong', {}, changeInWords(before, answer.value, check));
    setChildren(
      this.#summary,
      change,
      change ? ' from the pinned ' : 'Pinned: ',
      valueInWords(before, check),
    );
    const moved = differences();
    this.#details.textContent = moved
      .map(([name, then, now]) => `${name} ${then} → ${now}`)
      .join(', ');
    this.#restore.hidden = moved.length === 0;
  }
}
