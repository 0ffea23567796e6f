import { type Child, setChildren } from '../../ui/dom';

/** Replaces the content, and hands the keyboard focus on to the control with the same `data-focus`. */
export function redraw(parent: HTMLElement, ...children: Child[]): void {
  const active = document.activeElement;
  const key = parent.contains(active) ? active?.getAttribute('data-focus') : null;
  setChildren(parent, ...children);
  if (!key) return;
  const controls = Array.from(parent.querySelectorAll<HTMLElement>('[data-focus]'));
  controls.find((control) => control.dataset.focus === key)?.focus({ preventScroll: true });
}
