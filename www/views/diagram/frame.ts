import type { Point } from './types';

/** The part of the (s, t) plane that is in sight. */
export type Viewport = [left: number, right: number, bottom: number, top: number];

/** A rectangle in CSS pixels. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** Deeper than this, rounding would show. */
const DEEPEST_ZOOM = 1e7;

export function clamp(value: number, low: number, high: number): number {
  return Math.min(Math.max(value, low), high);
}

/** A viewport laid on a box. */
export class Frame {
  constructor(
    readonly viewport: Viewport,
    readonly box: Box,
  ) {}

  get right(): number {
    return this.box.left + this.box.width;
  }

  get bottom(): number {
    return this.box.top + this.box.height;
  }

  x(s: number): number {
    const [left, right] = this.viewport;
    return this.box.left + ((s - left) / (right - left)) * this.box.width;
  }

  y(t: number): number {
    const [, , bottom, top] = this.viewport;
    return this.bottom - ((t - bottom) / (top - bottom)) * this.box.height;
  }

  /** Like `x`, but never outside the box. */
  xWithin(s: number): number {
    return clamp(this.x(s), this.box.left, this.right);
  }

  /** The point of the viewport that is nearest to a pixel. */
  point([x, y]: Point): Point {
    const [left, right, bottom, top] = this.viewport;
    return [
      left + clamp((x - this.box.left) / this.box.width, 0, 1) * (right - left),
      bottom + clamp((this.bottom - y) / this.box.height, 0, 1) * (top - bottom),
    ];
  }

  contains([x, y]: Point): boolean {
    return x >= this.box.left && x <= this.right && y >= this.box.top && y <= this.bottom;
  }

  /** SVG path data for a line through the points. */
  path(points: readonly Point[]): string {
    const steps = points.map(([s, t]) => `${this.x(s).toFixed(2)} ${this.y(t).toFixed(2)}`);
    return steps.length > 0 ? `M${steps.join('L')}` : '';
  }

  /** As the core takes it. */
  packed(): Float64Array {
    const { left, top, width, height } = this.box;
    return Float64Array.of(...this.viewport, left, top, width, height);
  }
}

export function zoomed([left, right, bottom, top]: Viewport, [s, t]: Point, by: number): Viewport {
  return [s - (s - left) / by, s + (right - s) / by, t - (t - bottom) / by, t + (top - t) / by];
}

export function panned([left, right, bottom, top]: Viewport, [s, t]: Point): Viewport {
  return [left + s, right + s, bottom + t, top + t];
}

/** The viewport, moved and cut so that it lies between the origin and `corner`. */
export function confined([left, right, bottom, top]: Viewport, corner: Point): Viewport {
  const fit = (low: number, high: number, end: number): [number, number] => {
    const size = clamp(high - low, end / DEEPEST_ZOOM, end);
    const start = clamp((low + high - size) / 2, 0, end - size);
    return [start, start + size];
  };
  return [...fit(left, right, corner[0]), ...fit(bottom, top, corner[1])];
}

/** A viewport from a link, which may hold anything. */
export function readViewport(saved: unknown[]): Viewport | null {
  if (saved.length !== 4 || !saved.every(Number.isFinite)) return null;
  const viewport = saved as Viewport;
  return viewport[0] < viewport[1] && viewport[2] < viewport[3] ? viewport : null;
}

/** A value rounded to the power of ten below `resolution`, so that picked values read well. */
export function rounded(value: number, resolution: number): number {
  const step = 10 ** Math.floor(Math.log10(resolution));
  return Number((Math.round(value / step) * step).toPrecision(12));
}
