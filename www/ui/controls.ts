import { type Attributes, type Child, type Display, h, redraw, uniqueId } from './dom';
import { icon, type IconName } from './icons';

export interface ButtonOptions {
  icon?: IconName;
  kind?: 'primary' | 'quiet';
  attributes?: Attributes;
}

export function button(
  label: string,
  onclick: (() => void) | null,
  options: ButtonOptions = {},
): HTMLButtonElement {
  const attributes = { type: 'button', class: `button ${options.kind ?? ''}`, onclick };
  return h(
    'button',
    { ...attributes, ...options.attributes },
    options.icon && icon(options.icon),
    h('span', {}, label),
  );
}

/** A button that shows only its icon. The label is its tooltip and its name for screen readers. */
export function iconButton(name: IconName, label: string, onclick: () => void): HTMLButtonElement {
  const attributes = { type: 'button', class: 'button quiet square', title: label, onclick };
  return h('button', { ...attributes, 'aria-label': label }, icon(name));
}

/** A value that is its own label, or a value and its label. */
export type Option<Value extends string = string> = Value | readonly [Value, string];

/** Its controls stay while the options do, so that an open list stays open. */
export type Chooser<Value extends string = string> = Display<[readonly Option<Value>[], Value]>;

/** Fills `parent` with an item for each option, whenever those have changed. */
function optionFiller(
  parent: HTMLElement,
  item: (value: string, label: string) => Child,
): (options: readonly Option[]) => void {
  let shown = '';
  return (options) => {
    const wanted = JSON.stringify(options);
    if (wanted === shown) return;
    shown = wanted;
    redraw(parent, ...options.map((it) => (typeof it === 'string' ? item(it, it) : item(...it))));
  };
}

/** A few options side by side, of which one is chosen. A label's second line is small print. */
export function segmented<Value extends string = string>(
  label: string,
  choose: (value: Value) => void,
): Chooser<Value> {
  const name = uniqueId();
  const element = h('div', {
    class: 'segmented',
    role: 'radiogroup',
    'aria-label': label,
    hidden: true,
  });
  const fill = optionFiller(element, (value, text) => {
    const onchange = (): void => choose(value as Value);
    const [title, remark] = text.split('\n');
    const input = h('input', { type: 'radio', name, value, onchange });
    return h('label', {}, input, title, remark && h('small', {}, remark));
  });
  function show(options: readonly Option[], chosen: string): void {
    element.hidden = options.length === 0;
    fill(options);
    for (const input of element.querySelectorAll('input')) input.checked = input.value === chosen;
  }
  return { element, show };
}

/** A drop-down list, with its label in front unless that is null. */
export function select(
  label: string | null,
  choose: (value: string) => void,
  attributes: Attributes = {},
): Chooser {
  const list = h('select', { ...attributes, onchange: () => choose(list.value) });
  const fill = optionFiller(list, (value, text) => h('option', { value }, text));
  function show(options: readonly Option[], chosen: string): void {
    fill(options);
    list.value = chosen;
  }
  return { element: label === null ? list : field(label, list), show };
}

export interface Slider {
  element: HTMLInputElement;
  show(value: number, bounds?: { max: number; step?: number }): void;
}

/** A slider whose track is coloured up to its value. */
export function slider(attributes: Attributes, move: (value: number) => void): Slider {
  const oninput = (): void => move(element.valueAsNumber);
  const element = h('input', { type: 'range', min: 0, ...attributes, oninput });
  function show(value: number, bounds = {}): void {
    const { min, max, valueAsNumber } = Object.assign(element, bounds, { value: String(value) });
    const share = (valueAsNumber - Number(min)) / (Number(max) - Number(min) || 1);
    element.style.setProperty('--filled', `${100 * share}%`);
  }
  return { element, show };
}

/** A field for a number of a kind. Anything else is marked, and changes nothing. */
export function numberField(
  label: string,
  kind: 'count' | 'positive' | 'time',
  choose: (value: number) => void,
): Display<[value: number | null]> {
  const input = h('input', {
    type: 'number',
    min: Number(kind === 'count'),
    step: kind === 'count' ? 1 : 'any',
  });
  input.addEventListener('input', () => {
    const value = input.valueAsNumber;
    const valid = input.validity.valid && (kind === 'time' ? value >= 0 : value > 0);
    input.ariaInvalid = String(!valid);
    if (valid) choose(value);
  });
  function show(value: number | null): void {
    if (document.activeElement !== input) Object.assign(input, { value, ariaInvalid: null });
  }
  return { element: field(label, input), show };
}

/** A control with its label in front. */
export function field(label: string, control: HTMLElement): HTMLElement {
  control.id ||= uniqueId();
  return h('div', { class: 'field' }, h('label', { for: control.id }, label), control);
}

/** A titled section of a view, with any controls at the right of its title. */
export function card(title: string, controls: Child[], ...content: Child[]): HTMLElement {
  const tools = controls.length > 0 && h('div', { class: 'toolbar' }, ...controls);
  return h('section', { class: 'card' }, h('header', {}, h('h2', {}, title), tools), ...content);
}

/** Small print under a picture or a control. */
export function smallPrint(...content: Child[]): HTMLElement {
  return h('p', { class: 'muted small' }, ...content);
}

/** A table or figure that a paper has published, and how to show it here. */
export interface PaperFigure {
  name: string;
  about: string;
  chosen: boolean;
  open(): void;
}

/** A row of buttons for a paper's figures, which is hidden while there are none. */
export function paperFigures(title?: string): Display<[PaperFigure[]]> {
  const name = 'From the paper';
  const element = h('div', {
    class: 'paper-figures',
    role: 'group',
    'aria-label': name,
    hidden: true,
  });
  function show(all: PaperFigure[]): void {
    const buttons = all.map(({ name: label, about, chosen, open }) =>
      button(label, open, { kind: 'quiet', attributes: { title: about, 'aria-pressed': chosen } }),
    );
    element.hidden = all.length === 0;
    redraw(element, h('span', { class: 'muted small', title }, name), ...buttons);
  }
  return { element, show };
}
