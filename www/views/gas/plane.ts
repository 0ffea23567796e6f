import { clamp } from '../../ui/frame';

export interface Point {
  x: number;
  y: number;
}

export function distanceToSegment(at: Point, a: Point, b: Point): number {
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  const along = ((at.x - a.x) * dx + (at.y - a.y) * dy) / (dx * dx + dy * dy || 1);
  const share = clamp(along, 0, 1);
  return Math.sqrt((at.x - a.x - share * dx) ** 2 + (at.y - a.y - share * dy) ** 2);
}
