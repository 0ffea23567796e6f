/** A point of a plane, or a pixel. */
export type Point = [number, number];

/** The part of a plane that is in sight. */
export type Viewport = [left: number, right: number, bottom: number, top: number];

/** A rectangle in CSS pixels. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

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

  /** The point of the viewport that is nearest to a pixel. */
  point([x, y]: Point): Point {
    const [left, right, bottom, top] = this.viewport;
    return [
      left + clamp((x - this.box.left) / this.box.width, 0, 1) * (right - left),
      bottom + clamp((this.bottom - y) / this.box.height, 0, 1) * (top - bottom),
    ];
  }

  /** The same, with no more digits than a pixel can tell. */
  roundPoint(pixel: Point): Point {
    const [left, right, bottom, top] = this.viewport;
    const [s, t] = this.point(pixel);
    return [
      rounded(s, (2 * (right - left)) / this.box.width),
      rounded(t, (2 * (top - bottom)) / this.box.height),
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

/** A value rounded to the power of ten below `resolution`, so that picked values read well. */
export function rounded(value: number, resolution: number): number {
  const step = 10 ** Math.floor(Math.log10(resolution));
  return Number((Math.round(value / step) * step).toPrecision(12));
}
