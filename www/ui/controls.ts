import { type Attributes, type Child, h, setChildren, uniqueId } from './dom';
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

export interface Option<Value extends string = string> {
  value: Value;
  label: string;
}

/** A few options side by side, of which one is chosen. */
export function segmented<Value extends string>(
  label: string,
  options: readonly Option<Value>[],
  chosen: Value,
  choose: (value: Value) => void,
): HTMLElement {
  const name = uniqueId();
  const items = options.map(({ value, label: text }) => {
    const attributes = { type: 'radio', name, value, checked: value === chosen };
    return h('label', {}, h('input', { ...attributes, onchange: () => choose(value) }), text);
  });
  return h('div', { class: 'segmented', role: 'radiogroup', 'aria-label': label }, ...items);
}

/** A drop-down list. Give it a name with `field`. */
export function select<Value extends string>(
  options: readonly Option<Value>[],
  chosen: Value,
  choose: (value: Value) => void,
): HTMLSelectElement {
  const list = h('select', { onchange: () => choose(list.value as Value) });
  setOptions(list, options, chosen);
  return list;
}

export function setOptions(
  list: HTMLSelectElement,
  options: readonly Option[],
  chosen: string,
): void {
  setChildren(
    list,
    ...options.map(({ value, label }) => h('option', { value, selected: value === chosen }, label)),
  );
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

export interface LegendEntry {
  label: string;
  /** Any CSS background. */
  colour: string;
}

export function legend(entries: readonly LegendEntry[]): HTMLElement {
  const items = entries.map(({ label, colour }) =>
    h('li', {}, h('span', { class: 'swatch', style: `background: ${colour}` }), label),
  );
  return h('ul', { class: 'legend', 'aria-label': 'Legend' }, ...items);
}
