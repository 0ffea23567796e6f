// What the diagram, the level curves and the net share in drawing SVG and exporting it.
import { type Attributes, type Child, svg } from '../../ui/dom';
import { formatNumber } from '../../ui/format';
import type { Box } from './frame';

/** The tokens' values in exported pictures, which stand on white whatever the theme. */
const ON_PAPER: Record<string, string> = {
  surface: '#ffffff',
  sunken: '#eef2f5',
  line: '#e1e7ec',
  'line-strong': '#c3cdd6',
  ink: '#15232e',
  muted: '#566673',
  accent: '#0b6aa8',
  highlight: '#e69f00',
  water: '#56b4e9',
  'series-0': '#0072b2',
  'series-1': '#e69f00',
  'series-2': '#009e73',
  'series-3': '#cc79a7',
  'series-4': '#56b4e9',
  'series-5': '#d55e00',
  'series-6': '#b8a800',
  'series-7': '#6b7785',
};

export function paperToken(name: string): string {
  return ON_PAPER[name] ?? 'none';
}

/** A token as the value of `fill` or `stroke`. */
export function ink(name: string): string {
  return `var(--${name})`;
}

/** A whole SVG document on white. */
export function svgDocument(width: number, height: number, ...content: Child[]): string {
  const size = { width: Math.ceil(width), height: Math.ceil(height) };
  const root = svg(
    'svg',
    { ...size, viewBox: `0 0 ${size.width} ${size.height}`, 'font-size': 12 },
    svg('rect', { ...size, fill: ink('surface') }),
    ...content,
  );
  root.setAttribute('font-family', 'system-ui, sans-serif');
  for (const element of root.querySelectorAll('*')) {
    for (const paint of ['fill', 'stroke']) {
      const name = element.getAttribute(paint)?.match(/^var\(--(.+)\)$/)?.[1];
      if (name) element.setAttribute(paint, paperToken(name));
    }
  }
  // XML has no way to write most control characters.
  return new XMLSerializer().serializeToString(root).replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');
}

export function label(
  [x, y]: readonly [number, number],
  text: Child,
  attributes: Attributes = {},
): SVGTextElement {
  return svg('text', { x, y, dy: '0.35em', fill: ink('muted'), ...attributes }, text);
}

/** Keeps text readable over lines and colours. */
export const HALO: Attributes = {
  stroke: ink('surface'),
  'stroke-width': 3,
  'stroke-linejoin': 'round',
  'paint-order': 'stroke',
};

export function stroke(
  d: string,
  colour: string,
  width = 1,
  attributes: Attributes = {},
): SVGPathElement {
  const pen = { fill: 'none', stroke: ink(colour), 'stroke-width': width };
  return svg('path', { d, ...pen, 'stroke-linejoin': 'round', ...attributes });
}

/** Shows only what lies in the box. */
export function clipped({ left, top, width, height }: Box, ...content: Child[]): SVGSVGElement {
  const viewBox = `${left} ${top} ${width} ${height}`;
  return svg('svg', { x: left, y: top, width, height, viewBox }, ...content);
}

const ruler = document.createElement('canvas').getContext('2d');

export function textWidth(text: string, size: number): number {
  if (!ruler) return 0.6 * size * text.length;
  ruler.font = `${size}px Inter, system-ui, sans-serif`;
  return ruler.measureText(text).width;
}

/** The text, cut short with an ellipsis where it is wider than `room`. */
export function fitted(text: string, size: number, room: number): string {
  if (textWidth(text, size) <= room) return text;
  const letters = Array.from(text).slice(0, Math.ceil((4 * room) / size));
  while (letters.length > 1 && textWidth(`${letters.join('')}…`, size) > room) letters.pop();
  return `${letters.join('')}…`;
}

export interface Tick {
  value: number;
  text: string;
}

/** Round values between `low` and `high`, at most about `most` of them. */
export function ticks(low: number, high: number, most: number): Tick[] {
  const least = (high - low) / Math.max(most, 2);
  if (!(least > 0 && least < Infinity)) return [];
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, index) => {
    const value = (first + index) * step;
    return { value, text: formatNumber(value, 12) };
  });
}

/** `3.5 h`, or the bare number where the model names no unit. */
export function withUnit(value: number, unit: string | null, digits = 4): string {
  return unit ? `${formatNumber(value, digits)} ${unit}` : formatNumber(value, digits);
}

export function axisName(name: string, unit: string | null): string {
  return `${name} (${unit ?? 'time units'})`;
}
