import type { Context } from '../../core/view';
import { button } from '../../ui/controls';
import { h } from '../../ui/dom';
import { clamp } from '../diagram/frame';
import './teaching.css';

export interface Stepper {
  element: HTMLElement;
  /** From 0. */
  step(): number;
  /** The step that was asked for, which may lie beyond the last. */
  wanted(): number;
  setCount(count: number): void;
  go(step: number): void;
}

/** Back and Next with a slider between them. Links carry the step. */
export function stepper(context: Context, changed: () => void): Stepper {
  const saved = context.settings({ step: 0 }).step;
  let wanted = Number.isInteger(saved) ? clamp(saved, 0, 2 ** 31) : 0;
  let count = 1;
  const step = (): number => clamp(wanted, 0, count - 1);
  const back = button('Back', () => go(step() - 1), { icon: 'back' });
  const next = button('Next', () => go(step() + 1), { icon: 'forward', kind: 'primary' });
  const slider = h('input', { type: 'range', min: 1, 'aria-label': 'Step' });
  const position = h('span', { class: 'muted small number' });
  slider.addEventListener('input', () => go(slider.valueAsNumber - 1));

  function refresh(): void {
    // Not `disabled`, which would drop the keyboard's focus at either end.
    back.ariaDisabled = String(step() === 0);
    next.ariaDisabled = String(step() === count - 1);
    Object.assign(slider, { max: count, value: step() + 1 });
    slider.style.setProperty('--filled', `${(100 * step()) / Math.max(count - 1, 1)}%`);
    position.textContent = `Step ${step() + 1} of ${count}`;
  }

  function go(to: number): void {
    if (clamp(to, 0, count - 1) === step()) return;
    wanted = clamp(to, 0, count - 1);
    context.save({ step: wanted });
    refresh();
    changed();
  }

  function setCount(steps: number): void {
    count = Math.max(steps, 1);
    refresh();
  }

  context.onStep((by) => go(step() + by));
  const element = h('div', { class: 'teaching-stepper' }, back, slider, position, next);
  return { element, step, wanted: () => wanted, setCount, go };
}
