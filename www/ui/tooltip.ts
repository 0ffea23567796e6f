import { type Child, h, setChildren } from './dom';
import type { Point } from './frame';

/** A read-out that stands above a pixel of its parent, or under it where there is no room. */
export class Tooltip {
  readonly element = h('div', { class: 'tooltip', role: 'status', hidden: true });

  constructor(private readonly gap: number) {}

  show([x, y]: Point, ...content: Child[]): void {
    const { element, gap } = this;
    element.hidden = false;
    setChildren(element, ...content);
    const { offsetWidth: wide, offsetHeight: tall, parentElement: parent } = element;
    const left = Math.max(0, Math.min(x - wide / 2, (parent?.clientWidth ?? 0) - wide));
    element.style.translate = `${Math.round(left)}px ${Math.round(y < tall + gap ? y + gap : y - tall - gap)}px`;
  }

  hide(): void {
    this.element.hidden = true;
  }
}
