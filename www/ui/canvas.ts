import type { Point } from './frame';

/** iOS leaves a larger canvas blank, and other browsers refuse much longer sides. */
const MOST_PIXELS = 16_700_000;
const LONGEST_SIDE = 8192;

/** The pixels of a canvas that shows `width` by `height` at `scale`, or as near to it as is safe. */
export function canvasSize([width, height]: Point, scale: number): Point {
  const safe = Math.min(
    scale,
    LONGEST_SIDE / Math.max(width, height),
    Math.sqrt(MOST_PIXELS / (width * height)),
  );
  const pixels = (length: number): number => Math.max(Math.floor(length * safe), 1);
  return [pixels(width), pixels(height)];
}
