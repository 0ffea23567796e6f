import { h } from '../../ui/dom';

export interface NumberField {
  element: HTMLInputElement;
  show(value: number): void;
}

/** A field for a number above 0. Anything else is marked, and changes nothing. */
export function numberField(choose: (value: number) => void, whole = false): NumberField {
  const element = h('input', { type: 'number', min: whole ? 1 : 0, step: whole ? 1 : 'any' });
  element.addEventListener('input', () => {
    const valid = element.validity.valid && element.valueAsNumber > 0;
    element.setAttribute('aria-invalid', String(!valid));
    if (valid) choose(element.valueAsNumber);
  });
  function show(value: number): void {
    if (document.activeElement === element) return;
    element.value = String(value);
    element.removeAttribute('aria-invalid');
  }
  return { element, show };
}
