import { type Child, svg } from '../../ui/dom';
import { formatNumber, formatPercent } from '../../ui/format';
import { axisName, clipped, fitted, HALO, ink, label, stroke, textWidth, ticks } from './drawing';
import { type Box, clamp, Frame, type Viewport } from './frame';
import type { Point, Sum, Summary } from './types';

/** Where the parts of the figure stand. */
export interface Layout {
  frame: Frame;
  /** The strip for the density, under the same s axis. */
  strip: Box | null;
  /** The size of text. */
  em: number;
  width: number;
  height: number;
}

export function layOut(
  viewport: Viewport,
  [width, height]: Point,
  em: number,
  withDensity: boolean,
): Layout {
  const marks = ticks(viewport[2], viewport[3], height / (5 * em));
  const widest = Math.max(2 * em, ...marks.map(({ text }) => textWidth(text, em)));
  const [left, top] = [Math.ceil(widest + 2.3 * em), Math.ceil(0.7 * em)];
  const across = Math.max(width - left - Math.ceil(em), 1);
  const stripHeight = withDensity ? Math.round(Math.max(0.16 * height, 4 * em)) : 0;
  const down = Math.max(height - top - stripHeight - Math.ceil((withDensity ? 4.4 : 3.6) * em), 1);
  const frame = new Frame(viewport, { left, top, width: across, height: down });
  const strip = { left, top: Math.round(frame.bottom + 2.3 * em), width: across };
  return {
    frame,
    strip: withDensity ? { ...strip, height: stripHeight } : null,
    em,
    width,
    height,
  };
}

function upright(at: Point, text: string): SVGTextElement {
  const transform = `rotate(-90 ${at[0]} ${at[1]})`;
  return label(at, text, { 'text-anchor': 'middle', transform, fill: ink('ink') });
}

export function axes({ frame, em, width, height }: Layout, { unit, law }: Summary): Child[] {
  const [left, right, bottom, top] = frame.viewport;
  const { box } = frame;
  const longest = Math.max(...ticks(left, right, 8).map(({ text }) => textWidth(text, em)), 0);
  const across = ticks(left, right, box.width / Math.max(4 * em, longest + 2 * em));
  const up = ticks(bottom, top, height / (5 * em));
  const marks = [
    ...across.map(({ value }) => `M${frame.x(value)} ${frame.bottom}v4`),
    ...up.map(({ value }) => `M${box.left} ${frame.y(value)}h-4`),
  ];
  const border = `M${box.left - 0.5} ${box.top - 0.5}h${box.width + 1}v${box.height + 1}H${box.left - 0.5}z`;
  const delay = law ? `Delay s of ${fitted(law.transition, em, box.width / 2)}` : 'Delay s, unused';
  return [
    stroke(border + marks.join(''), 'line-strong'),
    ...across.map(({ value, text }) => {
      const x = Math.min(frame.x(value), width - textWidth(text, em) / 2);
      return label([x, frame.bottom + 1.1 * em], text, { 'text-anchor': 'middle' });
    }),
    ...up.map(({ value, text }) =>
      label([box.left - 7, frame.y(value)], text, { 'text-anchor': 'end' }),
    ),
    upright([0.7 * em, box.top + box.height / 2], axisName('Time t', unit)),
    label([box.left + box.width / 2, height - 0.8 * em], axisName(delay, unit), {
      'text-anchor': 'middle',
      fill: ink('ink'),
    }),
  ];
}

/** The density of s, shaded where the formula holds. */
export function density(
  { frame, strip, em }: Layout,
  { law, sum, shares }: Summary,
  isShaded: boolean,
): Child[] {
  if (!strip || !law) return [];
  const [left, right] = frame.viewport;
  const peak = Math.max(...law.density.map(([, value]) => value), Number.MIN_VALUE);
  const curve = new Frame([left, right, 0, 1.08 * peak], strip);
  const area = (share: number): string => {
    const scaled = law.density.map(([s, value]): Point => [s, value * share]);
    return `${curve.path(scaled)}V${curve.bottom}H${curve.x(0)}z`;
  };
  const shaded = (isShaded ? shares : []).flatMap(({ from, to, share }) => {
    const [start, end] = [curve.xWithin(from), curve.xWithin(to)];
    if (end - start < 0.05) return [];
    const shade = svg('path', { d: area(share), fill: ink('series-0'), 'fill-opacity': 0.55 });
    const part = clipped({ ...strip, left: start, width: end - start }, shade);
    part.classList.add('diagram-shade');
    return [part];
  });
  // The caption goes to the side on which the curve is lower.
  const middle = (left + right) / 2;
  const onRight = law.median < middle;
  const corner: Point = [onRight ? curve.right - 4 : strip.left + 6, strip.top + 0.6 * em];
  const goesOn = law.beyond > 0.002 && shares.at(-1)?.to === Infinity;
  const tail = goesOn ? ', with the tail →' : '';
  const caption = { ...HALO, 'text-anchor': onRight ? 'end' : 'start' };
  return [
    clipped(strip, svg('path', { d: area(1), fill: ink('sunken') })),
    ...shaded,
    clipped(strip, stroke(curve.path(law.density), 'ink', 1.5)),
    stroke(`M${strip.left - 0.5} ${strip.top}V${curve.bottom + 0.5}H${curve.right}`, 'line-strong'),
    upright([0.7 * em, strip.top + strip.height / 2], 'Density'),
    label([strip.left - 7, curve.bottom], '0', { 'text-anchor': 'end' }),
    label(corner, fitted(`g(s): ${law.distribution}`, em, 0.7 * strip.width), caption),
    isShaded &&
      sum &&
      label([corner[0], corner[1] + 1.35 * em], `Shaded area: ${formatPercent(sum.total)}${tail}`, {
        ...caption,
        fill: ink('ink'),
        'font-weight': 600,
      }),
  ];
}

/** Where the formula holds on the line t = `at`, with guides down to the density. */
export function projection({ frame, strip, em }: Layout, { at, terms }: Sum): Child[] {
  const y = frame.y(at);
  if (y < frame.box.top - 0.5 || y > frame.bottom + 0.5) return [];
  const [left, right] = frame.viewport;
  const shown = terms.filter((term) => term.shown && term.to >= left && term.from <= right);
  const bars = shown.map(({ from, to }) => {
    const start = frame.xWithin(from);
    return `M${start} ${y}H${Math.max(frame.xWithin(to), start + 1.5)}`;
  });
  const ends = shown.flatMap(({ from, to }) => [from, to]).filter((s) => s > left && s < right);
  const guides = ends.map((s) =>
    strip ? `M${frame.x(s)} ${y}V${frame.bottom}M${frame.x(s)} ${strip.top}v${strip.height}` : '',
  );
  const name: Point = [frame.right - 6, clamp(y - em, frame.box.top + em, frame.bottom - em)];
  return [
    stroke(`M${frame.box.left} ${y}H${frame.right}`, 'ink', 1, { 'stroke-dasharray': '1 3' }),
    ends.length <= 24 && stroke(guides.join(''), 'ink', 1, { 'stroke-dasharray': '1 3' }),
    stroke(bars.join(''), 'surface', 8),
    stroke(bars.join(''), 'series-0', 5, { class: 'diagram-projection' }),
    at > 0 &&
      label(name, `checked at t = ${formatNumber(at)}`, {
        ...HALO,
        'text-anchor': 'end',
        fill: ink('ink'),
      }),
  ];
}

/** The vertical line of the chosen s, with a dot at the time cursor. */
export function cursor({ frame, strip, em }: Layout, [s, t]: Point): Child[] {
  const [x, y] = [frame.x(s), frame.y(t)];
  if (x < frame.box.left - 0.5 || x > frame.right + 0.5) return [];
  const text = `s = ${formatNumber(s, 8)}`;
  const width = textWidth(text, em) + em;
  const tag = { x: clamp(x - width / 2, frame.box.left - em, frame.right + em - width), width };
  const line = `M${x} ${frame.box.top}V${strip ? strip.top + strip.height : frame.bottom + em}`;
  const height = 1.6 * em;
  return [
    stroke(line, 'surface', 3.5, { 'stroke-opacity': 0.7 }),
    stroke(line, 'ink', 1.5, { class: 'diagram-cursor' }),
    svg('rect', { ...tag, y: frame.bottom + 0.3 * em, height, rx: height / 2, fill: ink('ink') }),
    label([tag.x + width / 2, frame.bottom + 1.1 * em], text, {
      'text-anchor': 'middle',
      fill: ink('surface'),
    }),
    y >= frame.box.top - 0.5 &&
      y <= frame.bottom + 0.5 &&
      svg('circle', {
        cx: x,
        cy: y,
        r: 0.42 * em,
        fill: ink('ink'),
        stroke: ink('surface'),
        'stroke-width': 2,
      }),
  ];
}

/** Says what the highlighted edges or areas are. */
export function highlightNote({ frame, em }: Layout, meaning: string): Child {
  const text = fitted(meaning, em, frame.box.width - 3 * em);
  const width = textWidth(text, em) + 1.2 * em;
  const [x, y] = [frame.right - width - 6, frame.box.top + 6];
  const paint = { fill: ink('surface'), stroke: ink('highlight'), 'stroke-width': 2 };
  return svg(
    'g',
    { class: 'diagram-highlight' },
    svg('rect', { x, y, width, height: 1.8 * em, rx: 5, ...paint }),
    label([x + 0.6 * em, y + 0.9 * em], text, { fill: ink('ink') }),
  );
}
