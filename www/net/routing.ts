import { type Folded, type Stop, TURN_ROOM } from './fold';
import { edgeAt, portSpread, type Route } from './symbols';
import type { Graph } from '../generated/types';

/** The line stops this far short of a symbol, to leave room for an arrowhead. */
const HEAD_ROOM = 6;
const PORT_GAP = 11;

/** How far above or below its node's centre each end of each arc lies, so that none overlap. */
function ports(graph: Graph, { arcs }: Folded): [number, number][] {
  const offsets = arcs.map((): [number, number] => [0, 0]);
  const sides = new Map<string, { node: number; arc: number; end: number; order: number }[]>();
  arcs.forEach(({ stops }, arc) => {
    const { from, to } = graph.arcs[arc];
    const ends = [
      { node: from, own: stops[0], next: stops[1], side: stops[0].heading },
      { node: to, own: stops.at(-1)!, next: stops.at(-2)!, side: -stops.at(-1)!.heading },
    ];
    ends.forEach(({ node, own, next, side }, end) => {
      // Round a fold, the arc that goes farthest takes the outside.
      const order = own.row === next.row ? next.y : -next.y;
      const key = `${node} ${side}`;
      const tie = own.row === next.row || end === 0 ? arc : -arc;
      sides.set(key, [...(sides.get(key) ?? []), { node, arc, end, order: order + tie * 1e-6 }]);
    });
  });
  for (const side of sides.values()) {
    const spread = portSpread(graph.nodes[side[0].node].symbol);
    const gap = Math.min(PORT_GAP, spread / Math.max(side.length - 1, 1));
    side.sort((a, b) => a.order - b.order);
    side.forEach(
      ({ arc, end }, rank) => (offsets[arc][end] = (rank - (side.length - 1) / 2) * gap),
    );
  }
  return offsets;
}

function bend(from: Stop, to: Stop): string {
  const [start, end] = [from.x + from.heading * from.reach, to.x - to.heading * to.reach];
  const middle = (start + end) / 2;
  return `H${start}C${middle} ${from.y} ${middle} ${to.y} ${end} ${to.y}`;
}

/** Round a fold, on the lane that lies `out` beyond the rows' ends. */
function turn(from: Stop, to: Stop, edge: number, out: number): string {
  const lane = edge + from.heading * out;
  const radius = Math.min(out + 6, Math.abs(to.y - from.y) / 2);
  const [inner, down] = [lane - from.heading * radius, Math.sign(to.y - from.y) * radius];
  return `H${inner}Q${lane} ${from.y} ${lane} ${from.y + down}V${to.y - down}Q${lane} ${to.y} ${inner} ${to.y}`;
}

export function route(graph: Graph, folded: Folded): Route[] {
  const offsets = ports(graph, folded);
  const paths = folded.arcs.map(({ stops }, arc) =>
    stops.map((stop, index) => {
      const offset =
        index === 0 ? offsets[arc][0] : index === stops.length - 1 ? offsets[arc][1] : 0;
      return { ...stop, y: stop.y + offset };
    }),
  );
  // At each fold, the shortest turn takes the innermost lane.
  const spans = folded.folds.map((): number[] => []);
  for (const stops of paths) {
    stops.slice(1).forEach((to, index) => {
      const from = stops[index];
      if (from.row !== to.row) spans[Math.min(from.row, to.row)].push(Math.abs(to.y - from.y));
    });
  }

  function leg(from: Stop, to: Stop): string {
    if (from.row === to.row) return bend(from, to);
    const row = Math.min(from.row, to.row);
    const inside = spans[row].filter((span) => span < Math.abs(to.y - from.y)).length;
    const lane = Math.min(PORT_GAP, (TURN_ROOM - 16) / Math.max(spans[row].length - 1, 1));
    return turn(from, to, folded.folds[row][0], 14 + inside * lane);
  }

  return paths.map((stops, arc) => {
    const { from, to, kind } = graph.arcs[arc];
    const [first, last] = [stops[0], stops[stops.length - 1]];
    const leaves = first.x + first.heading * edgeAt(graph.nodes[from].symbol, offsets[arc][0]);
    const arrives = last.x - last.heading * edgeAt(graph.nodes[to].symbol, offsets[arc][1]);
    const lead = kind === 'guard' ? first.heading * HEAD_ROOM : 0;
    const legs = stops.slice(1).map((stop, index) => leg(stops[index], stop));
    return {
      path: `M${leaves + lead} ${first.y}${legs.join('')}H${arrives - last.heading * HEAD_ROOM}`,
      start: { at: [leaves, first.y], heading: -first.heading },
      end: { at: [arrives, last.y], heading: last.heading },
    };
  });
}
