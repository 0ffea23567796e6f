// The chosen run in the diagram: its vertical line, and one of its levels beside it.
import { type Child, svg } from '../../ui/dom';
import { formatNumber } from '../../ui/format';
import { levelAt, scaleOf } from '../net/run';
import type { Level } from '../net/types';
import { type Layout, upright } from './axes';
import { clipped, fitted, ink, label, stroke, textWidth } from './drawing';
import { clamp, Frame } from './frame';
import type { Point } from './types';

function dot([cx, cy]: Point, r: number): Child {
  return svg('circle', { cx, cy, r, fill: ink('ink'), stroke: ink('surface'), 'stroke-width': 2 });
}

/** The vertical line of the chosen s, with a dot at the time cursor. */
export function cursor({ frame, strip, em }: Layout, [s, t]: Point): Child[] {
  const [x, y] = [frame.x(s), frame.y(t)];
  const { left, top } = frame.box;
  if (x < left - 0.5 || x > frame.right + 0.5) return [];
  const text = `s = ${formatNumber(s, 8)}`;
  const [width, height] = [textWidth(text, em) + 1.2 * em, 1.6 * em];
  const tag = { x: clamp(x - width / 2, left - em, frame.right + em - width), y: 0, width, height };
  const line = `M${x} ${height}V${frame.bottom}${strip ? `M${x} ${strip.top}v${strip.height}` : ''}`;
  return [
    stroke(line, 'surface', 3.5, { 'stroke-opacity': 0.7 }),
    stroke(line, 'ink', 1.5),
    svg('rect', { ...tag, rx: height / 2, fill: ink('ink') }),
    label([tag.x + width / 2, height / 2], text, { 'text-anchor': 'middle', fill: ink('surface') }),
    y >= top - 0.5 && y <= frame.bottom + 0.5 && dot([x, y], 0.42 * em),
  ];
}

/** A tank's level along that line, growing to the right. */
export function levelAside({ frame, aside, em }: Layout, tank: Level, time: number): Child[] {
  if (!aside) return [];
  const [, , bottom, top] = frame.viewport;
  const scale = scaleOf(tank) || 1;
  const own = new Frame([0, scale, bottom, top], aside);
  const line = own.path(tank.curve.map(([t, level]) => [level, t]));
  const { left: x, top: y, ...size } = aside;
  const name = fitted(`${tank.name} on this run`, em, aside.height);
  const water = { fill: ink('water'), 'fill-opacity': 0.35 };
  return [
    svg('rect', { x, y, ...size, fill: ink('sunken'), opacity: 0.7 }),
    clipped(
      { ...aside, left: x - 2, width: aside.width + 4 },
      svg('path', { d: `${line}H${x}V${own.y(0)}z`, ...water }),
      stroke(line, 'series-0', 1.5),
    ),
    time >= bottom && time <= top && dot([own.x(levelAt(tank, time)), own.y(time)], 0.35 * em),
    label([own.right, y - 0.8 * em], formatNumber(scale, 3), { 'text-anchor': 'end' }),
    upright([own.right + 1.1 * em, y + aside.height / 2], name),
  ];
}
