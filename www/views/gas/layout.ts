// Places the nodes of a pipe network in the plane. A model has no coordinates, so distances on the map follow
// the number of pipes between two nodes: pivot MDS (Brandes and Pich), refined by stress majorisation.
import type { Point } from './plane';
import type { Topology } from '../../generated/types';
import { untangle } from './untangle';

/** Positions in units of one pipe, from (0, 0) to (width, height). */
export interface Layout {
  points: Point[];
  width: number;
  height: number;
}

const PIVOTS = 40;
/** Up to this many nodes, every pair's distance counts. Beyond, only those to neighbours and pivots. */
const ALL_PAIRS = 250;
/** Pair updates spent on refining one part. */
const EFFORT = 6e6;
const GAP = 1.5;
const UNTANGLED = 80;
/** By how much a pipe to a dead end is drawn shorter, so that one fits inside a loop. */
const STUB = 0.35;

export function layOut({ nodes, pipes }: Topology): Layout {
  const neighbours: number[][] = nodes.map(() => []);
  for (const { from, to } of pipes) {
    neighbours[from]?.push(to);
    neighbours[to]?.push(from);
  }
  const points: Point[] = neighbours.map(() => ({ x: 0, y: 0 }));
  const supplies = [...nodes.keys()].filter((node) => nodes[node].role === 'supply');
  const parts = split(neighbours, supplies).map(({ members, local }) => ({
    members,
    ...fit(place(local)),
  }));

  // Unconnected parts go on shelves, the largest first.
  parts.sort((a, b) => b.members.length - a.members.length);
  const area = parts.reduce((sum, part) => sum + (part.width + GAP) * (part.height + GAP), 0);
  const shelf = Math.max(parts[0]?.width ?? 0, 1.5 * Math.sqrt(area));
  let [left, top, width, height] = [0, 0, 0, 0];
  for (const part of parts) {
    if (left > 0 && left + part.width > shelf) [left, top] = [0, height + GAP];
    part.points.forEach(({ x, y }, i) => (points[part.members[i]] = { x: left + x, y: top + y }));
    width = Math.max(width, left + part.width);
    height = Math.max(height, top + part.height);
    left += part.width + GAP;
  }
  return { points, width, height };
}

/** The connected parts, each with its nodes and their neighbours numbered from 0. A supply comes first. */
function split(
  neighbours: number[][],
  supplies: number[],
): { members: number[]; local: number[][] }[] {
  const index = new Int32Array(neighbours.length).fill(-1);
  return [...supplies, ...neighbours.keys()].flatMap((first) => {
    if (index[first] >= 0) return [];
    const members = [first];
    index[first] = 0;
    for (const node of members) {
      for (const next of neighbours[node])
        if (index[next] < 0) index[next] = members.push(next) - 1;
    }
    return [
      {
        members,
        local: members.map((node) => [...new Set(neighbours[node])].map((n) => index[n])),
      },
    ];
  });
}

function distancesFrom(source: number, neighbours: number[][]): Float64Array {
  const distances = new Float64Array(neighbours.length).fill(-1);
  distances[source] = 0;
  const queue = [source];
  for (const node of queue) {
    for (const next of neighbours[node]) {
      if (distances[next] >= 0) continue;
      distances[next] = distances[node] + 1;
      queue.push(next);
    }
  }
  return distances;
}

interface Pivot {
  node: number;
  distances: Float64Array;
}

/** Each pivot is the node farthest from those before it. */
function choosePivots(neighbours: number[][]): Pivot[] {
  const nearest = new Float64Array(neighbours.length).fill(Infinity);
  const pivots: Pivot[] = [];
  const wanted = neighbours.length <= ALL_PAIRS ? neighbours.length : PIVOTS;
  for (let node = 0; pivots.length < wanted;) {
    const distances = distancesFrom(node, neighbours);
    const stub = (i: number): number => (neighbours[i].length === 1 ? STUB : 0);
    pivots.push({
      node,
      distances: distances.map((hops, i) => hops && hops - stub(i) - stub(node)),
    });
    distances.forEach((distance, i) => (nearest[i] = Math.min(nearest[i], distance)));
    node = nearest.reduce((best, distance, i) => (distance > nearest[best] ? i : best), 0);
  }
  return pivots;
}

function place(neighbours: number[][]): Point[] {
  if (neighbours.length <= 2) return neighbours.map((_, x) => ({ x, y: 0 }));
  const pivots = choosePivots(neighbours);
  const points = project(pivots.slice(0, PIVOTS));
  relax(points, neighbours, pivots);
  if (points.length <= UNTANGLED) {
    const wanted = [...pivots].sort((a, b) => a.node - b.node).map(({ distances }) => distances);
    untangle(points, neighbours, wanted);
  }
  return points;
}

const mean = (values: Float64Array): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
const dot = (a: Float64Array, b: Float64Array): number =>
  a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The two main axes of the doubly centred squared distances, scaled to about the true extent. */
function project(pivots: Pivot[]): Point[] {
  const columns = pivots.map(({ distances }) => {
    const squares = distances.map((distance) => distance * distance);
    const centre = mean(squares);
    return squares.map((square) => centre - square);
  });
  const rowMeans = columns[0].map(
    (_, i) => columns.reduce((sum, c) => sum + c[i], 0) / columns.length,
  );
  for (const column of columns) column.forEach((value, i) => (column[i] = value - rowMeans[i]));
  const gram = columns.map((a) => Float64Array.from(columns, (b) => dot(a, b)));

  const axes: Float64Array[] = [];
  for (const seed of [1, 2]) {
    let axis: Float64Array = Float64Array.from(columns, (_, i) => Math.sin(seed * (i + 1)));
    for (let step = 0; step < 100; step++) {
      let next: Float64Array = Float64Array.from(gram, (row) => dot(row, axis));
      for (const earlier of axes) {
        const overlap = dot(next, earlier);
        next = next.map((value, i) => value - overlap * earlier[i]);
      }
      const norm = Math.sqrt(dot(next, next)) || 1;
      axis = next.map((value) => value / norm);
    }
    axes.push(axis);
  }
  const [xs, ys] = axes.map((axis) =>
    rowMeans.map((_, i) => columns.reduce((s, c, k) => s + c[i] * axis[k], 0)),
  );
  const radius = pivots[0].distances.reduce((a, b) => Math.max(a, b)) / 2;
  const scale = radius / (xs!.reduce((a, b) => Math.max(a, Math.abs(b)), 0) || 1);
  // Twins project on one point, from which the relaxation could not part them.
  return Array.from(xs!, (x, i) => ({
    x: x * scale + 0.05 * Math.cos(2.4 * i),
    y: ys![i] * scale + 0.05 * Math.sin(2.4 * i),
  }));
}

/** Moves each node in turn to where its distances to pivots and neighbours fit best. */
function relax(points: Point[], neighbours: number[][], pivots: Pivot[]): void {
  // A pivot stands for all the nodes around it.
  const share = points.length / pivots.length;
  const rounds = Math.min(300, Math.ceil(EFFORT / (points.length * pivots.length)));
  for (let round = 0; round < rounds; round++) {
    points.forEach((point, i) => {
      let [x, y, total] = [0, 0, 0];
      const pull = (other: Point, distance: number, weight: number): void => {
        const [dx, dy] = [point.x - other.x, point.y - other.y];
        const stretch = distance / (Math.sqrt(dx * dx + dy * dy) || 1);
        x += weight * (other.x + stretch * dx);
        y += weight * (other.y + stretch * dy);
        total += weight;
      };
      for (const { node, distances } of pivots) {
        const distance = distances[i];
        if (distance > 0)
          pull(points[node], distance, Math.min(share, Math.ceil(distance)) / distance ** 2);
      }
      if (share > 1) for (const next of neighbours[i]) pull(points[next], 1, 1);
      [point.x, point.y] = [x / total, y / total];
    });
  }
}

/** Turns a part so that it is as flat as can be, with its first node towards the upper left. */
function fit(points: Point[]): Layout {
  const turned = (angle: number): Layout => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const moved = points.map(({ x, y }) => ({ x: cos * x - sin * y, y: sin * x + cos * y }));
    const least = (value: (point: Point) => number): number =>
      moved.reduce((low, point) => Math.min(low, value(point)), Infinity);
    const [left, top] = [least(({ x }) => x), least(({ y }) => y)];
    return {
      points: moved.map(({ x, y }) => ({ x: x - left, y: y - top })),
      width: -least(({ x }) => -x) - left,
      height: -least(({ y }) => -y) - top,
    };
  };
  let best = turned(0);
  for (let degrees = 3; degrees < 180; degrees += 3) {
    const candidate = turned((degrees * Math.PI) / 180);
    if (candidate.height < best.height - 1e-9) best = candidate;
  }
  const { width, height } = best;
  const first = best.points[0];
  const [flipX, flipY] = [first.x > width / 2, first.y > height / 2];
  return {
    points: best.points.map(({ x, y }) => ({
      x: flipX ? width - x : x,
      y: flipY ? height - y : y,
    })),
    width,
    height,
  };
}
