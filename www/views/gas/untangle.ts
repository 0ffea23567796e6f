// Mends what distances alone get wrong on a small map: pipes that cross, and nodes that crowd a pipe.
import { distanceToSegment, type Point } from './plane';

const CROSSING = 3;
/** The room that a node wants around it, in pipe lengths. Labels go there. */
const ROOM = 0.55;
const CROWDING = 8;
const DIRECTIONS = 12;
const STRIDES = [1.2, 0.8, 0.5, 0.3, 0.15, 0.08, 0.04];
/** Distances worked out in all. */
const EFFORT = 3e6;

/**
 * Moves one node at a time to the nearby place that costs least, in ever smaller strides.
 * `wanted[i][j]` is the distance that the nodes i and j should have.
 */
export function untangle(points: Point[], neighbours: number[][], wanted: Float64Array[]): void {
  const links = neighbours.flatMap((all, a) =>
    all.filter((b) => a < b).map((b) => [a, b] as const),
  );
  const crowding = (at: Point, a: Point, b: Point): number =>
    CROWDING * Math.max(0, ROOM - distanceToSegment(at, a, b)) ** 2;

  function cost(node: number, at: Point): number {
    let sum = 0;
    points.forEach((other, i) => {
      if (i === node) return;
      sum += (Math.sqrt((at.x - other.x) ** 2 + (at.y - other.y) ** 2) / wanted[node][i] - 1) ** 2;
      for (const end of neighbours[node]) if (end !== i) sum += crowding(other, at, points[end]);
    });
    for (const [a, b] of links) {
      if (a === node || b === node) continue;
      sum += crowding(at, points[a], points[b]);
      for (const end of neighbours[node]) {
        if (end !== a && end !== b && cross(at, points[end], points[a], points[b])) sum += CROSSING;
      }
    }
    return sum;
  }

  const perRound = STRIDES.length * DIRECTIONS * 2 * links.length * (points.length + links.length);
  const rounds = Math.min(6, Math.ceil(EFFORT / perRound));
  for (const stride of STRIDES) {
    for (let round = 0; round < rounds; round++) {
      points.forEach((from, node) => {
        let least = cost(node, from);
        for (let i = 0; i < DIRECTIONS; i++) {
          const angle = (2 * Math.PI * (i + round / rounds)) / DIRECTIONS;
          const to = { x: from.x + stride * Math.cos(angle), y: from.y + stride * Math.sin(angle) };
          const there = cost(node, to);
          if (there < least) [least, points[node]] = [there, to];
        }
      });
    }
  }
}

function cross(a: Point, b: Point, c: Point, d: Point): boolean {
  return turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0;
}

function turn(a: Point, b: Point, c: Point): number {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}
