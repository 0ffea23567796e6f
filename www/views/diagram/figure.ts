// The diagram without its behaviour: what the page and an exported picture both show.
import { type Child, svg } from '../../ui/dom';
import { formatNumber } from '../../ui/format';
import { axes, density, type Extras, type Layout, layOut, projection } from './axes';
import { fitted, ink, label, paperToken, stroke, svgDocument, textWidth } from './drawing';
import type { Viewport } from './frame';
import { palette, type Tokens } from './palette';
import type { Scene } from './scene';
import type { Colouring, Key, Summary } from './types';

/** What a view has the figure show. */
export interface Look {
  colouring: Colouring;
  /** The strip with the density, and whether the answer is shaded in it. */
  density: 'none' | 'plain' | 'shaded';
  /** Whether the satisfying intervals are marked on the line at which the check is made. */
  projection: boolean;
  /** Whether to leave room for the chosen run. */
  run?: boolean;
  /** More to draw on top. */
  overlay?(layout: Layout): Child[];
}

interface Entry {
  label: string;
  colour: string;
  isBar?: boolean;
}

const PICTURE = { width: 760, height: 600, em: 13, margin: 16 };

export function extras(look: Look, { law, tanks }: Summary): Extras {
  const tag = look.run ?? false;
  return { density: look.density !== 'none' && law !== null, tag, level: tag && tanks.length > 0 };
}

/** The legend's entries. The last explains the bar on the line at which the check is made. */
export function entries(look: Look, { sum }: Summary, key: Key, token: Tokens): Entry[] {
  const colours = palette(look.colouring.by, key.labels.length, token);
  const areas = key.labels.map((text, index) => ({ label: text, colour: colours[index] }));
  if (!sum || !look.projection) return areas;
  const text = `formula holds at t = ${formatNumber(sum.at)}`;
  return [...areas, { label: text, colour: token('series-0'), isBar: true }];
}

export function annotations(layout: Layout, summary: Summary, look: Look): Child[] {
  const { sum } = summary;
  return [
    ...axes(layout, summary),
    ...density(layout, summary, look.density === 'shaded'),
    ...(sum && look.projection ? projection(layout, sum) : []),
  ];
}

/** The formula's set is painted on the colour of its complement. */
export function backdrop(look: Look, colours: readonly string[], token: Tokens): string {
  return look.colouring.by === 'formula' ? colours[0] : token('surface');
}

function legendRows(all: Entry[], top: number): { marks: Child[]; bottom: number } {
  const { width, em } = PICTURE;
  let [x, y] = [0, top];
  const marks = all.flatMap(({ label: name, colour, isBar }) => {
    const text = fitted(name, em, width - 2 * em);
    const room = textWidth(text, em) + 3 * em;
    if (x > 0 && x + room > width) [x, y] = [0, y + 1.6 * em];
    const height = isBar ? 5 : em;
    const swatch = { x, y: y - height / 2, width: em, height, rx: 2, fill: colour };
    const entry = [svg('rect', swatch), label([x + 1.4 * em, y], text, { fill: ink('ink') })];
    x += room;
    return entry;
  });
  return { marks, bottom: y + em };
}

/** The figure as an SVG document, with its legend. */
export function picture(
  { summary, atlas }: Scene,
  look: Look,
  key: Key,
  viewport: Viewport,
): string {
  const { width, height, em, margin } = PICTURE;
  const layout = layOut(viewport, [width, height], em, extras(look, summary));
  const colours = palette(look.colouring.by, key.labels.length, paperToken);
  const [outlines, slivers, ...areas] = atlas.paths(layout.frame.packed());
  const { left: x, top: y, ...size } = layout.frame.box;
  const remarks = [summary.samples && 'Sampled, not exact', summary.slice && 'One slice'];
  const remark = remarks.filter(Boolean).join('. ');
  const { marks, bottom } = legendRows(
    entries(look, summary, key, paperToken),
    height + (remark ? 2.6 : 1) * em,
  );
  return svgDocument(
    width + 2 * margin,
    bottom + 2 * margin,
    svg(
      'g',
      { transform: `translate(${margin} ${margin})`, 'font-size': em },
      svg('rect', { x, y, ...size, fill: backdrop(look, colours, paperToken) }),
      ...areas.map((d, index) => d !== '' && svg('path', { d, fill: colours[index] })),
      slivers !== '' && stroke(slivers, 'series-0', 2.5),
      stroke(outlines, 'ink', summary.regions > 500 ? 0.25 : 0.8, { 'stroke-opacity': 0.6 }),
      ...annotations(layout, summary, look),
      ...(look.overlay?.(layout) ?? []),
      remark !== '' && label([0, height + em], remark),
      ...marks,
    ),
  );
}
