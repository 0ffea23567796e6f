// The legend of a drawing, on the page and in its export.
import { type Child, h, svg } from './dom';
import { label, shifted, svgDocument, textWidth } from './drawing';
import type { Point } from './frame';

/** A name, and its sample drawn about the origin. */
export interface Sample {
  name: string;
  shapes: Child[];
  width: number;
}

const ROW = 26;

export function legendItem({ name, shapes, width }: Sample): HTMLElement {
  const viewBox = `${-width / 2} ${-ROW / 2} ${width} ${ROW}`;
  const style = `width: ${width / 16}rem`;
  return h('li', {}, svg('svg', { viewBox, style, 'aria-hidden': true }, ...shapes), name);
}

/** A drawing as an SVG document, with its legend in rows under it. */
export function withLegend([width, height]: Point, drawing: Child[], samples: Sample[]): string {
  let [x, y] = [0, height + 20];
  const entries = samples.map(({ name, shapes, width: own }) => {
    const room = own + textWidth(name, 12) + 20;
    if (x + room > width) [x, y] = [0, y + ROW];
    const entry = shifted([x + own / 2, y], ...shapes, label([own / 2 + 4, 0], name));
    x += room;
    return entry;
  });
  return svgDocument(width + 24, y + 40, shifted([12, 12], ...drawing, ...entries));
}
