// A slider, a number field or a list of choices for each parameter.
import { store } from '../core/store';
import type { Parameter } from '../generated/types';
import { card, iconButton, type Option, select, slider } from '../ui/controls';
import { type Child, type Display, h, setChildren, uniqueId } from '../ui/dom';
import { formatNumber, labelOf } from '../ui/format';
import { shareHighlight } from '../ui/highlight';

type Control = Display<[value: string]>;

/** A round step that gives at least a hundred positions. */
function sliderStep([low, high]: [number, number]): number {
  return high > low ? Number(`1e${Math.floor(Math.log10((high - low) / 100))}`) : 1;
}

function choiceControl({ name, choices }: Parameter, id: string): Control {
  const options = choices.map((choice): Option => [choice, choice.replaceAll('_', ' ')]);
  const list = select(null, (choice) => store.setValues({ [name]: choice }), { id });
  return { element: list.element, show: (choice) => list.show(options, choice) };
}

function numberControl({ name }: Parameter, id: string): Control {
  let shown = '';
  const input = h('input', {
    id,
    type: 'text',
    inputmode: 'decimal',
    autocomplete: 'off',
    class: 'number',
  });
  const show = (value: string): void => {
    shown = value;
    input.value = formatNumber(Number(value), 10).replace('−', '-');
    input.ariaInvalid = null;
  };
  input.addEventListener('input', () => input.setCustomValidity(''));
  input.addEventListener('change', () => {
    const typed = input.value.trim().replace('−', '-');
    if (typed === '') return show(shown);
    if (Number.isFinite(Number(typed))) return store.setValues({ [name]: Number(typed) });
    input.ariaInvalid = 'true';
    input.setCustomValidity(
      typed.includes(',')
        ? 'Write a decimal point, not a decimal comma.'
        : 'Write a number, such as 2.5.',
    );
    input.reportValidity();
  });
  return { element: input, show };
}

function sliderControl({ name, label, step }: Parameter, range: [number, number]): Control {
  const [min, max] = range;
  const attributes = {
    min,
    max,
    step: step ?? sliderStep(range),
    name,
    'aria-label': label ?? name,
  };
  const { element, show } = slider(attributes, () => store.setValues({ [name]: element.value }));
  return { element, show: (value) => show(Number(value)) };
}

/** Sets off a unit in parentheses at the end, and keeps it on one line. */
function labelWithUnit(label: string): Child[] {
  const [, words, unit] = /^(.+ )(\([^()]{1,16}\))$/.exec(label) ?? [];
  return unit ? [words, h('span', { class: 'unit' }, unit)] : [label];
}

function parameterRow(parameter: Parameter): Control {
  const { name, range, choices } = parameter;
  const id = uniqueId();
  const controls =
    choices.length > 0 ? [choiceControl(parameter, id)] : [numberControl(parameter, id)];
  if (range && choices.length === 0) controls.push(sliderControl(parameter, range));
  const element = h(
    'div',
    { class: 'parameter', 'data-parameter': name, 'data-name': name },
    h('label', { for: id, title: name }, ...labelWithUnit(labelOf(parameter))),
    ...controls.map((control) => control.element),
  );
  let shown: string | undefined;
  const show = (value: string): void => {
    // Showing it again would undo what is being typed.
    if (value !== shown) for (const control of controls) control.show(value);
    shown = value;
  };
  return { element, show };
}

/** `echo` repeats the answer, for narrow screens on which that is out of sight. */
export function parametersCard(echo: HTMLElement): HTMLElement {
  const reset = iconButton('reset', 'Reset the parameters', () => store.set({ values: {} }));
  const list = h('div', { class: 'parameter-list' });
  const fold = iconButton('down', 'Show or hide the parameters', () => {
    fold.ariaExpanded = String(!element.classList.toggle('folded'));
  });
  shareHighlight(list);
  fold.ariaExpanded = 'true';
  for (const part of [echo, fold]) part.classList.add('docked');
  const element = card('Parameters', [echo, reset, fold], list);
  element.classList.add('parameters');
  let rows: Control[] = [];
  let layout = '';

  store.watch(['model', 'values'], ({ values }) => {
    const { parameters } = store;
    // The controls stay while only values change, or a slider would go from under the pointer.
    const needed = JSON.stringify(parameters, ['name', 'label', 'range', 'step', 'choices']);
    if (needed !== layout) {
      layout = needed;
      rows = parameters.map(parameterRow);
      setChildren(list, ...rows.map((row) => row.element));
    }
    for (const [index, { name, value }] of parameters.entries()) {
      const moved = Object.hasOwn(values, name);
      rows[index].show(moved ? values[name] : value);
      rows[index].element.classList.toggle('moved', moved);
    }
    element.hidden = parameters.length === 0;
    reset.disabled = Object.keys(values).length === 0;
  });
  return element;
}
