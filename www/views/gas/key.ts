// The map's legend, as SVG so that an exported map has it too.
import { svg } from '../../ui/dom';
import { formatNumber } from '../../ui/format';
import { type Palette, shade, SHADES } from './palette';
import type { Scene } from './scene';

const HEIGHT = 22;
/** About the width of a letter, as text cannot be measured before it is on the page. */
const LETTER = 6.6;

export function key(
  { range, risks, topology, situation }: Scene,
  palette: Palette,
): SVGSVGElement[] {
  const { ink, muted, bad, faint, chosen, surface, font } = palette;
  const text = (x: number, words: string): SVGElement =>
    svg('text', { x, y: 15, fill: muted, 'font-size': 12, 'font-family': font }, words);
  const entry = (words: string, ...shapes: SVGElement[]): SVGSVGElement =>
    svg(
      'svg',
      { width: 22 + Math.ceil(LETTER * words.length), height: HEIGHT, overflow: 'visible' },
      svg(
        'g',
        { transform: 'translate(8 11)', fill: 'none', 'stroke-linecap': 'round' },
        ...shapes,
      ),
      text(22, words),
    );
  const marked = (d: string): SVGElement[] => [
    svg('circle', { r: 7.5, fill: bad }),
    svg('path', { d, stroke: surface, 'stroke-width': 1.8 }),
  ];
  const ring = { r: 6.5, 'stroke-width': 3, 'stroke-linecap': 'butt' };

  const [low, high] = [formatNumber(range[0]), `${formatNumber(range[1])} mbar`];
  const start = LETTER * low.length + 7;
  const end = start + 3 * (SHADES + 1);
  const scale = svg(
    'svg',
    { width: Math.ceil(end + 8 + LETTER * high.length), height: HEIGHT, overflow: 'visible' },
    text(0, low),
    ...Array.from({ length: SHADES + 1 }, (_, i) =>
      svg('rect', { x: start + 3 * i, y: 6, width: 3.6, height: 10, fill: shade(i / SHADES) }),
    ),
    text(end + 6, high),
  );
  const entries = [
    situation && scale,
    entry('Supply', svg('rect', { x: -7, y: -7, width: 14, height: 14, rx: 3, fill: faint })),
    entry('Short', ...marked('M0-3.5V.5M0 3.5v.1')),
    entry('Offline', ...marked('M-2.6-2.6 2.6 2.6M-2.6 2.6 2.6-2.6')),
    risks.size > 0 &&
      entry(
        'Chance unserved',
        svg('circle', { ...ring, stroke: faint }),
        svg('circle', {
          ...ring,
          stroke: bad,
          'stroke-dasharray': '26 41',
          transform: 'rotate(-90)',
        }),
      ),
    entry('Shut', svg('path', { d: 'M-7-5V5L7-5V5Z', fill: ink })),
    topology.failing &&
      entry(
        'Fails',
        svg('path', { d: 'M-2 0H2', stroke: chosen, 'stroke-width': 12, opacity: 0.25 }),
      ),
  ];
  return entries.filter((shown) => !!shown);
}
