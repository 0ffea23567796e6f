import type { Context } from '../core/view';
import { h, setChildren, svg } from '../ui/dom';
import { clipped, stroke } from '../ui/drawing';
import type { Frame } from '../ui/frame';
import { type Point } from '../ui/frame';
import { tooltip } from '../ui/tooltip';
import { detailsContent } from './details';
import type { Figure } from './figure';
import type { Details } from '../generated/types';

/** Shows the region at a point: its outline, its details, and the element behind a near edge. */
export class Probe {
  readonly outline = svg('g');
  readonly tooltip = tooltip({ class: 'tooltip diagram-details' });
  readonly spoken = h('div', { class: 'visually-hidden', 'aria-live': 'polite' });
  #highlighted: string | null = null;

  constructor(private readonly context: Context) {
    context.signal.addEventListener('abort', () => this.#highlight(null));
  }

  show({ diagram, summary, look }: Figure, frame: Frame, [s, t]: Point): void {
    const details: Details | null = diagram.details(frame.packed(), s, t);
    if (!details || details.number > (look.colouring.grown ?? Infinity)) return this.clear();
    setChildren(
      this.outline,
      clipped(frame.box, stroke(`${frame.path(details.outline)}z`, 'ink', 2)),
    );
    const content = detailsContent(details, [s, t], summary.samples !== null);
    this.tooltip.show([frame.x(s), frame.y(t)], ...content);
    this.#highlight(details.element);
  }

  /** Has screen readers read the details out. */
  speak(): void {
    this.spoken.textContent = this.tooltip.element.innerText;
  }

  clear(): void {
    this.outline.replaceChildren();
    this.tooltip.element.hidden = true;
    this.#highlight(null);
  }

  #highlight(name: string | null): void {
    if (name === this.#highlighted) return;
    this.#highlighted = name;
    this.context.store.set({ highlight: name });
  }
}
