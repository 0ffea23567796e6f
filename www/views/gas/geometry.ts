// Where nodes and pipes are on the screen, and which of them is under the pointer.
import type { Frame } from '../../ui/frame';
import type { Layout } from './layout';
import { distanceToSegment, type Point } from './plane';
import type { Topology } from '../../generated/types';

/** A pipe runs straight from `from` to `middle` to `to`. Only parallel pipes bend there. */
export interface Course {
  from: Point;
  middle: Point;
  to: Point;
}

export interface Geometry {
  width: number;
  height: number;
  /** The usual length of a pipe, in pixels. */
  unit: number;
  points: Point[];
  courses: Course[];
}

export type Found = { node: number } | { pipe: number };

/** Room for the labels of the outermost nodes. */
const MARGIN = { x: 34, y: 46 };
const LONGEST_PIPE = 240;
/** A layout is stretched by up to this much to fill the picture. */
const STRETCH = 1.35;
const REACH = 16;

/** `frame` lays the part in sight on the picture. The whole map is the unit square. */
export function project({ pipes }: Topology, layout: Layout, frame: Frame): Geometry {
  const { width, height } = frame.box;
  const upright = height > 1.15 * width;
  const [across, down] = upright ? [layout.height, layout.width] : [layout.width, layout.height];
  const fitX = Math.min(LONGEST_PIPE, Math.max(1, width - 2 * MARGIN.x) / across);
  const fitY = Math.min(LONGEST_PIPE, Math.max(1, height - 2 * MARGIN.y) / down);
  const scaleX = Math.min(fitX, STRETCH * fitY);
  const scaleY = Math.min(fitY, STRETCH * fitX);
  const unit = Math.min(scaleX, scaleY) / (frame.viewport[1] - frame.viewport[0]);
  const points = layout.points.map(({ x, y }) => ({
    x: frame.x(0.5 + (((upright ? y : x) - across / 2) * scaleX) / width),
    y: frame.y(0.5 - (((upright ? x : y) - down / 2) * scaleY) / height),
  }));

  const keys = pipes.map(({ from, to }) => Math.min(from, to) * points.length + Math.max(from, to));
  const counts = new Map<number, number>();
  const ranks = keys.map((key) => counts.set(key, (counts.get(key) ?? 0) + 1).get(key)! - 1);
  const courses = pipes.map((pipe, i) => {
    const [from, to] = [points[pipe.from], points[pipe.to]];
    const count = counts.get(keys[i])!;
    const side = (ranks[i] - (count - 1) / 2) * (pipe.from < pipe.to ? 1 : -1);
    const bend = side * Math.min(0.36, 1 / count);
    const middle = {
      x: (from.x + to.x) / 2 - bend * (to.y - from.y),
      y: (from.y + to.y) / 2 + bend * (to.x - from.x),
    };
    return { from, middle, to };
  });
  return { width, height, unit, points, courses };
}

export function find({ points, courses, unit }: Geometry, at: Point): Found | null {
  const nearest = (distances: number[], within: number): number =>
    distances.reduce((best, d, i) => (d < (distances[best] ?? within) ? i : best), -1);
  const toNodes = points.map(({ x, y }) => Math.hypot(x - at.x, y - at.y));
  const node = nearest(toNodes, Math.min(REACH, unit / 4));
  if (node >= 0) return { node };
  const toPipes = courses.map(({ from, middle, to }) =>
    Math.min(distanceToSegment(at, from, middle), distanceToSegment(at, middle, to)),
  );
  const pipe = nearest(toPipes, REACH);
  return pipe >= 0 ? { pipe } : null;
}
