// The map's symbols, drawn about the origin, and its legend.
import { type Child, svg } from '../../ui/dom';
import { HALO, ink, label, shifted, stroke, textWidth } from '../../ui/drawing';
import { formatNumber } from '../../ui/format';
import type { Point } from '../../ui/frame';
import type { Sample } from '../../ui/legend';
import type { Scene } from './scene';
import { shade, SHADES } from './strokes';
import type { GasNode, Status } from '../../generated/types';

export const RING = 14;
export const VALVE = 'M-8-6V6L8-6V6Z';

export function nodeSymbol(role: GasNode['role'], colour: string, status?: Status): Child[] {
  const unserved = status === 'short' || status === 'offline';
  const look = { fill: ink(unserved ? 'bad' : colour), ...HALO };
  return [
    role === 'supply'
      ? svg('rect', { x: -11, y: -11, width: 22, height: 22, rx: 4, ...look })
      : svg('circle', { r: role === 'load' ? 10 : 5, ...look }),
    status === 'short' && stroke('M0-5V1M0 5V5.1', 'surface', 2.5),
    status === 'offline' && stroke('M-4-4 4 4M-4 4 4-4', 'surface', 2.5),
  ];
}

/** The chance that a node is unserved, as a part of a ring round it. */
export function riskRing(risk: number): Child[] {
  const ring = { r: RING, fill: 'none', 'stroke-width': 3.5, 'stroke-linecap': 'butt' };
  const arc = { pathLength: 1, 'stroke-dasharray': `${risk} 1`, transform: 'rotate(-90)' };
  return [
    svg('circle', { ...ring, fill: ink('surface'), stroke: ink('line-strong') }),
    svg('circle', { ...ring, ...arc, stroke: ink('bad') }),
  ];
}

function pressureScale([low, high]: Point): Sample {
  const [lowest, start] = [formatNumber(low), -1.5 * SHADES];
  const room = textWidth(lowest, 12) + 8;
  const shades = Array.from({ length: SHADES + 1 }, (_, i) =>
    stroke(`M${start + 3 * i}-5v10`, shade(i / SHADES), 3.6),
  );
  const scale = shifted(
    [room / 2, 0],
    label([start - room, 0], lowest, { 'font-size': 12 }),
    ...shades,
  );
  return { name: `${formatNumber(high)} mbar`, shapes: [scale], width: 3 * SHADES + room + 6 };
}

export function samples({ range, risks, topology, situation }: Scene): Sample[] {
  const sample = (name: string, ...shapes: Child[]): Sample => {
    const small = svg('g', { transform: 'scale(0.7)', 'stroke-linecap': 'round' }, ...shapes);
    return { name, shapes: [small], width: 24 };
  };
  return [
    situation && pressureScale(range),
    sample('Supply', ...nodeSymbol('supply', 'line-strong')),
    sample('Short', ...nodeSymbol('load', 'bad', 'short')),
    sample('Offline', ...nodeSymbol('load', 'bad', 'offline')),
    risks.size > 0 && sample('Chance unserved', ...riskRing(0.65)),
    sample('Shut', svg('path', { d: VALVE, fill: ink('ink') })),
    topology.failing && sample('Fails', stroke('M-3 0H3', 'accent', 18, { opacity: 0.25 })),
  ].filter((shown) => !!shown);
}
