import { type Child, svg } from '../../ui/dom';
import { formatPercent } from '../../ui/format';
import { axisName, clipped, fitted, HALO, ink, label, stroke, textWidth, ticks } from './drawing';
import { type Box, Frame, type Viewport } from './frame';
import type { Point, Sum, Summary } from './types';

/** Where the parts of the figure stand. */
export interface Layout {
  frame: Frame;
  /** The strip for the density, under the same s axis. */
  strip: Box | null;
  /** The strip for a level of the chosen run, beside the same t axis. */
  aside: Box | null;
  /** The size of text. */
  em: number;
  width: number;
  height: number;
}

/** What stands round the diagram. */
export interface Extras {
  density: boolean;
  /** The tag of the chosen s above it. */
  tag: boolean;
  /** That run's level beside it, where there is room. */
  level: boolean;
}

export function layOut(
  viewport: Viewport,
  [width, height]: Point,
  em: number,
  extras: Extras,
): Layout {
  const marks = ticks(viewport[2], viewport[3], height / (5 * em));
  const widest = Math.max(2 * em, ...marks.map(({ text }) => textWidth(text, em)));
  const [left, top] = [Math.ceil(widest + 2.3 * em), Math.ceil((extras.tag ? 1.9 : 0.7) * em)];
  const hasAside = extras.level && width > 42 * em;
  const across = Math.max(width - left - Math.ceil((hasAside ? 7 : 1) * em), 1);
  const stripHeight = extras.density ? Math.round(Math.max(0.16 * height, 4 * em)) : 0;
  const below = stripHeight + Math.ceil((extras.density ? 4.2 : 3.6) * em);
  const frame = new Frame(viewport, {
    left,
    top,
    width: across,
    height: Math.max(height - top - below, 1),
  });
  const strip = {
    left,
    top: Math.round(frame.bottom + 2.1 * em),
    width: across,
    height: stripHeight,
  };
  const aside = {
    ...frame.box,
    left: Math.round(frame.right + 1.2 * em),
    width: Math.round(4 * em),
  };
  return {
    frame,
    strip: extras.density ? strip : null,
    aside: hasAside ? aside : null,
    em,
    width,
    height,
  };
}

export function upright(at: Point, text: string): SVGTextElement {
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
  // The caption goes to the side on which the curve is lower, and the curve stays under it.
  const highest = (from: number, to: number): number =>
    Math.max(0, ...law.density.filter(([s]) => s >= from && s <= to).map(([, value]) => value));
  const isNarrow = strip.width < 28 * em;
  const covered = ((right - left) * (isNarrow ? 5 : 19) * em) / strip.width;
  const [atLeft, atRight] = [highest(left, left + covered), highest(right - covered, right)];
  const onRight = atRight <= atLeft;
  const under = Math.min(atLeft, atRight) / (1 - ((isNarrow ? 1.4 : 2.7) * em) / strip.height);
  const curve = new Frame([left, right, 0, Math.max(1.08 * peak, under)], strip);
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
  const corner: Point = [onRight ? curve.right - 4 : strip.left + 6, strip.top + 0.6 * em];
  const goesOn = law.beyond > 0.002 && shares.at(-1)?.to === Infinity;
  const tail = goesOn ? ', with the tail →' : '';
  const percent = isShaded && sum ? formatPercent(sum.total) : null;
  const answer = percent && (isNarrow ? percent : `Shaded area: ${percent}${tail}`);
  const lines = [isNarrow ? null : `g(s): ${law.distribution}`, answer];
  const caption = { ...HALO, 'text-anchor': onRight ? 'end' : 'start' };
  return [
    clipped(strip, svg('path', { d: area(1), fill: ink('sunken') })),
    ...shaded,
    clipped(strip, stroke(curve.path(law.density), 'ink', 1.5)),
    stroke(`M${strip.left - 0.5} ${strip.top}V${curve.bottom + 0.5}H${curve.right}`, 'line-strong'),
    upright([0.7 * em, strip.top + strip.height / 2], 'Density'),
    label([strip.left - 7, curve.bottom], '0', { 'text-anchor': 'end' }),
    ...lines
      .filter((line) => line !== null)
      .map((line, index) =>
        label([corner[0], corner[1] + 1.35 * em * index], fitted(line, em, 0.7 * strip.width), {
          ...caption,
          ...(line === answer && { fill: ink('ink'), 'font-weight': 600 }),
        }),
      ),
  ];
}

/** Where the formula holds on the line t = `at`, with guides down to the density. */
export function projection({ frame, strip }: Layout, { at, terms }: Sum): Child[] {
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
  return [
    stroke(`M${frame.box.left} ${y}H${frame.right}`, 'ink', 1, { 'stroke-dasharray': '1 3' }),
    ends.length <= 24 && stroke(guides.join(''), 'ink', 1, { 'stroke-dasharray': '1 3' }),
    stroke(bars.join(''), 'surface', 8),
    stroke(bars.join(''), 'series-0', 5, { class: 'diagram-projection' }),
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
