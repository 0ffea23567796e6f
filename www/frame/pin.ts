// The pin on the answer, and the comparison with the pinned result.
import { store } from '../core/store';
import type { Answer, Check } from '../generated/types';
import { movedSincePin, pinnedRequest, pinnedValue, togglePin } from '../session/pin';
import { button, iconButton } from '../ui/controls';
import { h, setChildren } from '../ui/dom';
import { changeInWords, valueInWords } from '../ui/wording';

function restore(): void {
  store.setValues(Object.fromEntries(movedSincePin().map(({ name, before }) => [name, before])));
}

export class Pin {
  readonly button = iconButton('pin', 'Pin this result, to compare', togglePin);
  readonly #summary = h('p');
  readonly #details = h('p', { class: 'muted' });
  readonly #restore = button('Restore', restore, { kind: 'quiet' });
  readonly comparison = h(
    'div',
    { class: 'comparison spread small' },
    h('div', {}, this.#summary, this.#details),
    this.#restore,
  );

  show(check: Check, answer: Answer | null, fresh: boolean): void {
    const [pinned, before] = [pinnedRequest(), pinnedValue(check.name)];
    this.button.ariaPressed = String(pinned !== null);
    this.button.disabled = !pinned && !fresh;
    this.comparison.hidden = before === null;
    if (before === null) return;
    const change = answer && h('strong', {}, changeInWords(before, answer.value, check));
    setChildren(
      this.#summary,
      change,
      change ? ' from the pinned ' : 'Pinned: ',
      valueInWords(before, check),
    );
    const moved = movedSincePin().map((each) => `${each.name} ${each.before} → ${each.now}`);
    const edited = pinned?.text === store.state.model?.text ? [] : ['text edited'];
    this.#details.textContent = [...moved, ...edited].join(', ');
    this.#restore.hidden = moved.length === 0;
  }
}
