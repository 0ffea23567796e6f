// What the map shows at one moment, and the same in words.
import type { Cell } from '../../core/view';
import { formatNumber, formatPercent } from '../../ui/format';
import type { Found } from './geometry';
import type { Report, Situation, Status, Topology } from '../../generated/types';

export interface Scene {
  topology: Topology;
  /** Null while there is no steady state to show. */
  situation: Situation | null;
  shut: ReadonlySet<number>;
  /** Each load's probability of being unserved. */
  risks: ReadonlyMap<number, number>;
  /** The pressures at the ends of the colour scale. */
  range: [number, number];
}

/** Below this a probability is the engine's rounding. */
export const NEGLIGIBLE = 1e-9;

const STATUS: Record<Status, string> = {
  served: 'served',
  short: 'short of pressure',
  offline: 'offline',
  idle: 'no demand',
};

export function bareScene(topology: Topology): Scene {
  return { topology, situation: null, shut: new Set(), risks: new Map(), range: [0, 1] };
}

/** Spans every situation that the net reaches, so that a colour means the same at all times. */
export function pressureRange({ situations }: Report): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const { state } of situations.filter(({ probability }) => probability.length > 0)) {
    for (const pressure of state.pressures) {
      if (pressure !== null) [low, high] = [Math.min(low, pressure), Math.max(high, pressure)];
    }
  }
  return low > high ? [0, 1] : [Math.min(Math.floor(low), Math.ceil(high) - 1), Math.ceil(high)];
}

export function formatPressure(pressure: number): string {
  return pressure.toFixed(Math.abs(pressure) < 1000 ? 1 : 0).replace('-', '−');
}

/** A name, then what there is to say about it. */
export function describe({ topology, situation, shut, risks }: Scene, found: Found): string[] {
  if ('pipe' in found) {
    const { name, from, to } = topology.pipes[found.pipe];
    const rate = situation?.state.rates[found.pipe];
    const [source, sink] = ((rate ?? 0) < 0 ? [to, from] : [from, to]).map(
      (n) => topology.nodes[n].name,
    );
    if (shut.has(found.pipe)) return [`Pipe ${name}`, 'shut'];
    if (!rate)
      return [`Pipe ${name}`, `${rate === 0 ? 'no flow ' : ''}between ${source} and ${sink}`];
    return [`Pipe ${name}`, `${formatNumber(Math.abs(rate))} Sm³/h from ${source} to ${sink}`];
  }
  const { name, role } = topology.nodes[found.node];
  const lines = [`${role === 'supply' ? 'Supply' : 'Node'} ${name}`];
  if (!situation) return lines;
  const [pressure, risk] = [situation.state.pressures[found.node], risks.get(found.node)];
  lines.push(pressure == null ? 'cut off from every supply' : `${formatNumber(pressure, 5)} mbar`);
  if (role === 'load') lines.push(STATUS[situation.state.status[found.node]]);
  if (risk !== undefined)
    lines.push(`${formatPercent(risk, 3)} likely to be unserved at this time`);
  return lines;
}

export function sceneRows({ topology, situation, shut, risks }: Scene): Cell[][] {
  const nodes = topology.nodes.map(({ name, role }, i): Cell[] => {
    const state = situation && role === 'load' ? STATUS[situation.state.status[i]] : '';
    return [name, role, state, situation?.state.pressures[i] ?? NaN, risks.get(i) ?? NaN, NaN];
  });
  const pipes = topology.pipes.map(({ name, from, to }, i): Cell[] => {
    const kind = `pipe from ${topology.nodes[from].name} to ${topology.nodes[to].name}`;
    return [name, kind, shut.has(i) ? 'shut' : 'open', NaN, NaN, situation?.state.rates[i] ?? NaN];
  });
  const header = [
    'Name',
    'Kind',
    'State',
    'Pressure (mbar)',
    'Probability unserved',
    'Rate (Sm³/h)',
  ];
  return [header, ...nodes, ...pipes];
}
