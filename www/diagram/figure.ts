// The diagram without its behaviour: what the page and an exported picture both show.
import { timeAxis } from '../chart/series';
import type { Layout } from '../chart/sheet';
import type { Areas, Chart, Colouring, Key, Level, Runs } from '../generated/types';
import type { Diagram } from '../generated/polder';
import { type Attributes, type Child, svg } from '../ui/dom';
import { stroke } from '../ui/drawing';
import { formatNumber, formatPercent } from '../ui/format';
import type { Frame } from '../ui/frame';
import { type Viewport } from '../ui/frame';
import type { Scene } from './scene';

/** What a view has the figure show. */
export interface Look {
  colouring: Colouring;
  /** The strip with the density, and whether the answer is shaded in it. */
  density: 'none' | 'plain' | 'shaded';
  /** Whether the satisfying intervals are marked on the line at which the check is made. */
  projection: boolean;
  /** The level beside the diagram, in a view that has a chosen run. */
  aside?(): Level | undefined;
  /** More to draw on top of the diagram's frame. */
  overlay?(frame: Frame, layout: Layout): Child[];
}

/** A scene in a look, with the key to its colours. */
export interface Figure extends Scene {
  look: Look;
  key: Key;
}

/** What the bar on the line at which the check is made stands for, if there is one. */
export function projectionName({ summary: { sum }, look }: Figure): string {
  return sum && look.projection ? `formula holds at t = ${formatNumber(sum.at)}` : '';
}

/** All but the regions. A `bare` chart has no legend and no remarks. */
export function chartOf(figure: Figure, viewport: Viewport, bare: boolean): Chart<Runs> {
  const { summary, look, key } = figure;
  const { delay, sum, shares, samples, slice } = summary;
  const areas: Areas = {
    kinds: key.labels,
    shading: look.colouring.by,
    marked: [],
    marked_name: projectionName(figure),
    aside: look.aside?.(),
    tagged: look.aside !== undefined,
    bare,
  };
  if (sum && look.projection) {
    areas.marked = sum.terms.filter(({ shown }) => shown).map(({ from, to }) => [from, to]);
    areas.marked_at = sum.at;
  }
  if (delay && look.density !== 'none') {
    const shaded = look.density === 'shaded' && {
      shares,
      total: sum ? formatPercent(sum.total) : undefined,
    };
    areas.density = { ...delay, curve: delay.density, shares: [], ...shaded };
  }
  const [left, right, bottom, top] = viewport;
  const unit = summary.unit ?? 'time units';
  const remarks = bare ? [] : [samples && 'Sampled, not exact', slice && 'One slice'];
  return {
    title: remarks.filter(Boolean).join('. '),
    x: {
      ...timeAxis(unit, delay ? `Delay s of ${delay.transition}` : 'Delay s, unused'),
      range: [left, right],
    },
    y: { ...timeAxis(unit, 'Time t'), range: [bottom, top] },
    plot: { areas },
  };
}

/** The formula's set is painted on the colour of its complement. */
export function backdrop({ colouring }: Look, colours: string[]): string | null {
  return colouring.by === 'formula' ? colours[0] : null;
}

/** The regions as SVG, for pictures that do not move. */
export function regions(
  diagram: Diagram,
  frame: Frame,
  colours: string[],
  edge: Attributes,
): Child[] {
  const [outlines, slivers, ...areas] = diagram.paths(frame.packed());
  return [
    ...areas.map(
      (d, index) => d !== '' && svg('path', { d, fill: colours[index % colours.length] }),
    ),
    slivers !== '' && stroke(slivers, 'series-0', 2.5),
    stroke(outlines, 'ink', 0.8, edge),
  ];
}

/** An exported picture's layers, with the chart's own shapes among them. */
export function layers({ diagram, summary, look }: Figure, shapes: Child, layout: Layout): Child[] {
  const frame = layout.frames[0]!;
  const { left: x, top: y, ...size } = frame.box;
  const edge = { 'stroke-width': summary.regions > 500 ? 0.25 : 0.8, 'stroke-opacity': 0.6 };
  return [
    svg('rect', { x, y, ...size, fill: backdrop(look, layout.colours) ?? 'none' }),
    ...regions(diagram, frame, layout.colours, edge),
    shapes,
    ...(look.overlay?.(frame, layout) ?? []),
  ];
}
