import type { Context } from '../../core/view';
import { button, slider } from '../../ui/controls';
import { h } from '../../ui/dom';
import { clamp } from '../../ui/frame';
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
  const track = slider({ min: 1, 'aria-label': 'Step' }, (to) => go(to - 1));
  const position = h('span', { class: 'muted small number' });

  function refresh(): void {
    // Not `disabled`, which would drop the keyboard's focus at either end.
    back.ariaDisabled = String(step() === 0);
    next.ariaDisabled = String(step() === count - 1);
    track.show(step() + 1, { max: count });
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
  const element = h('div', { class: 'teaching-stepper' }, back, track.element, position, next);
  return { element, step, wanted: () => wanted, setCount, go };
}
