// Drawing SVG in the theme's colours, and exporting it.
import { type Attributes, type Child, h, svg } from './dom';
import type { Box, Point } from './frame';
import { token } from './theme';

/** A token's name, or a colour such as `rgb(0,0,0)`, as the value of `fill` or `stroke`. */
export function ink(name: string): string {
  return /^[\w-]+$/.test(name) && name !== 'none' ? `var(--${name})` : name;
}

/** A whole SVG document on white, whatever the theme. */
export function svgDocument(width: number, height: number, ...content: Child[]): string {
  const size = { width: Math.ceil(width), height: Math.ceil(height) };
  const root = svg(
    'svg',
    { ...size, viewBox: `0 0 ${size.width} ${size.height}`, 'font-size': 12 },
    svg('rect', { ...size, fill: ink('surface') }),
    ...content,
  );
  root.setAttribute('font-family', 'system-ui, sans-serif');
  const paper = document.body.appendChild(h('div', { class: 'paper', hidden: true }));
  for (const element of root.querySelectorAll('*')) {
    for (const paint of ['fill', 'stroke']) {
      const name = element.getAttribute(paint)?.match(/^var\(--(.+)\)$/)?.[1];
      if (name) element.setAttribute(paint, token(name, paper));
    }
  }
  paper.remove();
  // XML has no way to write most control characters.
  return new XMLSerializer().serializeToString(root).replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');
}

export function label([x, y]: Point, text: Child, attributes: Attributes = {}): SVGTextElement {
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

export function dot([cx, cy]: Point, r: number, colour: string, more: Attributes = {}): Child {
  return svg('circle', { cx, cy, r, fill: ink(colour), ...more });
}

export function shifted([x, y]: Point, ...content: Child[]): SVGGElement {
  return svg('g', { transform: `translate(${x} ${y})` }, ...content);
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
