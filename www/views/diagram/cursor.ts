// The chosen run in the diagram: its vertical line, and where its level stands.
import type { Layout } from '../../chart/sheet';
import { type Child, svg } from '../../ui/dom';
import { dot, ink, label, shifted, stroke, textWidth } from '../../ui/drawing';
import { formatNumber } from '../../ui/format';
import type { Frame } from '../../ui/frame';
import { clamp, type Point } from '../../ui/frame';

const RIM = { stroke: ink('surface'), 'stroke-width': 2 };

/** The vertical line of the chosen s, with a dot at the time cursor there and on the level beside it. */
export function cursor(frame: Frame, layout: Layout, [s, t]: Point, level?: number): Child[] {
  const {
    em,
    frames: [, strip, aside],
  } = layout;
  const [x, y] = [frame.x(s), frame.y(t)];
  const { left, top } = frame.box;
  const isTimely = y >= top - 0.5 && y <= frame.bottom + 0.5;
  const beside =
    isTimely && aside && level !== undefined && dot([aside.x(level), y], 0.35 * em, 'ink', RIM);
  if (x < left - 0.5 || x > frame.right + 0.5) return [beside];
  const text = `s = ${formatNumber(s, 8)}`;
  const [width, height] = [textWidth(text, em) + 1.2 * em, 1.6 * em];
  const tag: Point = [clamp(x - width / 2, left - em, frame.right + em - width), top - 1.9 * em];
  const under = strip ? `M${x} ${strip.box.top}V${strip.bottom}` : '';
  const line = `M${x} ${tag[1] + height}V${frame.bottom}${under}`;
  return [
    beside,
    stroke(line, 'surface', 3.5, { 'stroke-opacity': 0.7 }),
    stroke(line, 'ink', 1.5),
    shifted(
      tag,
      svg('rect', { width, height, rx: height / 2, fill: ink('ink') }),
      label([width / 2, height / 2], text, { 'text-anchor': 'middle', fill: ink('surface') }),
    ),
    isTimely && dot([x, y], 0.42 * em, 'ink', RIM),
  ];
}
