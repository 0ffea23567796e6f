import { type Attributes, type Child, type Display, h, setChildren } from './dom';
import type { Point } from './frame';

const GAP = 18;

/** A read-out that stands beside a pixel of its parent, or under it where the parent is too narrow. */
export function tooltip(attributes: Attributes = { role: 'status' }): Display<[Point, ...Child[]]> {
  const element = h('div', { class: 'tooltip', hidden: true, ...attributes });
  function show([x, y]: Point, ...content: Child[]): void {
    element.hidden = false;
    setChildren(element, ...content);
    const { offsetWidth: width, offsetHeight: height, parentElement: parent } = element;
    if (!parent) return;
    const { left, top } = parent.getBoundingClientRect();
    const fitsRight = left + x + GAP + width <= document.documentElement.clientWidth;
    const fitsLeft = x - GAP - width >= 0;
    const across = fitsRight
      ? x + GAP
      : fitsLeft
        ? x - GAP - width
        : (parent.clientWidth - width) / 2;
    const beside = Math.max(Math.min(y - height / 3, innerHeight - top - height - 8), 0);
    const down = fitsRight || fitsLeft ? beside : y + 2 * GAP;
    element.style.translate = `${Math.round(across)}px ${Math.round(down)}px`;
  }
  return { element, show };
}
