// The notation of Ghasemieh, Remke and Haverkort, drawn about the origin.
import { type Attributes, type Child, svg } from '../ui/dom';
import { dot, ink, label, stroke } from '../ui/drawing';
import type { Point } from '../ui/frame';
import type { Sample } from '../ui/legend';
import type { Arc, Graph, NetSymbol } from '../generated/types';

/** Where an arc touches a symbol, and which way it points there. */
export interface End {
  at: Point;
  heading: number;
}

export interface Route {
  path: string;
  start: End;
  end: End;
}

const PLACE = 14;
const TANK = 19;
const BASIN = 15.5;
/** Half the width and half the height of a transition's box. */
const BOX = [9, 16];
const BAR = 3;

export const SYMBOL_NAMES: Record<NetSymbol, string> = {
  place: 'Place',
  tank: 'Tank',
  immediate: 'Immediate',
  timed: 'Timed',
  random: 'Random',
  flow: 'Flow',
  dynamic: 'Dynamic flow',
  overflow: 'Overflow',
  outlet: 'Outlet',
};

const ARC_NAMES: Record<Arc['kind'], string> = {
  token: 'Tokens',
  fluid: 'Fluid',
  guard: 'Guard',
  other: 'Sets or reads',
};

function radius(symbol: NetSymbol): number | null {
  return symbol === 'place' ? PLACE : symbol === 'tank' ? TANK : null;
}

/** How far the outline is from the centre line, at `offset` above or below the centre. */
export function edgeAt(symbol: NetSymbol, offset: number): number {
  const r = radius(symbol);
  if (r !== null) return Math.sqrt(r * r - offset * offset);
  return symbol === 'immediate' ? BAR : BOX[0];
}

export function halfHeight(symbol: NetSymbol): number {
  return radius(symbol) ?? BOX[1];
}

/** The height over which arcs may touch one side. */
export function portSpread(symbol: NetSymbol): number {
  return 1.45 * halfHeight(symbol);
}

function painted(fill: string): Attributes {
  return { fill: ink(fill), stroke: ink('ink'), 'stroke-width': 1.3 };
}

function box(fill: string, inset = 0): SVGRectElement {
  const [x, y] = [BOX[0] - inset, BOX[1] - inset];
  return svg('rect', { x: -x, y: -y, width: 2 * x, height: 2 * y, ...painted(fill) });
}

/** The outline and what never changes in it. */
export function drawSymbol(symbol: NetSymbol): Child[] {
  const doubled = (fill: string): Child[] => [box('surface'), box(fill, 3.2)];
  const circle = (r: number): Child => svg('circle', { r, ...painted('surface') });
  switch (symbol) {
    case 'place':
      return [circle(PLACE)];
    case 'tank':
      return [circle(TANK), circle(BASIN)];
    case 'immediate':
      return [
        svg('path', { d: `M${-BAR} ${-BOX[1]}H${BAR}V${BOX[1]}H${-BAR}z`, fill: ink('ink') }),
      ];
    case 'timed':
      return [box('line-strong')];
    case 'random':
      return [box('surface')];
    case 'flow':
      return doubled('surface');
    case 'dynamic':
      return doubled('ink');
    case 'overflow': {
      const hatches = [-12.8, -8.2, -3.6, 1, 5.6].map((y) => `M-5.8 ${y + 7.2}l11.6-7.2`);
      return [...doubled('surface'), stroke(hatches.join(''), 'ink', 1.1)];
    }
    case 'outlet': {
      const spout = svg('path', { d: 'M9 2h6q6 0 6 6v5h-6v-5h-6z', ...painted('surface') });
      return [...doubled('surface'), spout];
    }
  }
}

/** The water in a tank that is filled to `share` of its height. */
export function drawWater(share: number): Child[] {
  if (!(share > 0)) return [];
  const r = BASIN - 0.65;
  if (share >= 0.9999) return [svg('circle', { r, fill: ink('water') })];
  const y = r * (1 - 2 * share);
  const x = Math.sqrt(r * r - y * y);
  const d = `M${-x} ${y}A${r} ${r} 0 ${share > 0.5 ? 1 : 0} 0 ${x} ${y}z`;
  return [svg('path', { d, fill: ink('water') })];
}

export function drawTokens(count: number): Child[] {
  if (count > 4) return [label([0, 0], count, { 'text-anchor': 'middle', fill: ink('ink') })];
  return Array.from({ length: count }, (_, index) => {
    const [angle, out] = [(2 * Math.PI * (index + 0.5)) / count, count > 1 ? 6 : 0];
    return dot([out * Math.sin(angle), out * Math.cos(angle)], count > 1 ? 3.2 : 4.5, 'ink');
  });
}

function head({ at: [x, y], heading }: End, half: number, fill: string): Child {
  const d = `M${x - heading} ${y}l${-7 * heading} ${-half}v${2 * half}z`;
  return svg('path', { d, ...painted(fill), 'stroke-width': 1, 'stroke-linejoin': 'round' });
}

/** A fluid arc's second child is the pipe's inside. */
export function drawArc(kind: Arc['kind'], { path, start, end }: Route): Child[] {
  switch (kind) {
    case 'token':
      return [stroke(path, 'ink', 1.2), head(end, 3, 'ink')];
    case 'fluid':
      return [stroke(path, 'ink', 5), stroke(path, 'surface', 2.8), head(end, 5, 'ink')];
    case 'guard':
      return [stroke(path, 'muted', 1), head(start, 3.2, 'surface'), head(end, 3.2, 'surface')];
    case 'other':
      return [stroke(path, 'muted', 1, { 'stroke-dasharray': '3 3' }), head(end, 3, 'muted')];
  }
}

/** What the legend shows for each symbol and arc in use. */
export function samples({ nodes, arcs }: Graph): Sample[] {
  const line: Route = {
    path: 'M-11 0H11',
    start: { at: [-17, 0], heading: -1 },
    end: { at: [17, 0], heading: 1 },
  };
  const inside = (symbol: NetSymbol): Child[] =>
    symbol === 'tank' ? drawWater(0.5) : symbol === 'place' ? drawTokens(1) : [];
  const small = (symbol: NetSymbol): Child =>
    svg('g', { transform: 'scale(0.6)' }, ...drawSymbol(symbol), ...inside(symbol));
  const symbols = (Object.keys(SYMBOL_NAMES) as NetSymbol[])
    .filter((symbol) => nodes.some((node) => node.symbol === symbol))
    .map((symbol) => ({ name: SYMBOL_NAMES[symbol], shapes: [small(symbol)], width: 28 }));
  const kinds = (Object.keys(ARC_NAMES) as Arc['kind'][])
    .filter((kind) => arcs.some((arc) => arc.kind === kind))
    .map((kind) => ({ name: ARC_NAMES[kind], shapes: drawArc(kind, line), width: 36 }));
  return [...symbols, ...kinds];
}
