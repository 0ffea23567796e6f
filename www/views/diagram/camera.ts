import type { Context } from '../../core/view';
import { confined, panned, readViewport, type Viewport, zoomed } from './frame';
import type { Point, Summary } from './types';

/** The link is rewritten once a gesture has rested this long. */
const SAVE_AFTER_MS = 200;
/** Something that spans less of the viewport than this is too small to see. */
const SMALLEST_SHARE = 1 / 60;

/** Which part of the diagram is in sight. Links carry it. */
export class Camera {
  #corner: Point = [1, 1];
  #home: Viewport = [0, 1, 0, 1];
  #moved: Viewport | null;
  #saving?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly context: Context,
    private readonly changed: () => void,
  ) {
    this.#moved = readViewport(context.settings({ viewport: [] }).viewport);
    context.signal.addEventListener('abort', () => clearTimeout(this.#saving));
  }

  get viewport(): Viewport {
    return this.#moved ? confined(this.#moved, this.#corner) : this.#home;
  }

  /** Whether less is in sight than at first. */
  get isZoomed(): boolean {
    const [left, right, bottom, top] = this.viewport;
    return right - left < 0.999 * this.#home[1] || top - bottom < 0.999 * this.#home[3];
  }

  fit({ focus, horizon }: Summary): void {
    this.#corner = [horizon, horizon];
    this.#home = [0, focus, 0, horizon];
  }

  reset(): void {
    this.#move(null);
  }

  /** Zooms about a point, or about the middle where that point is not in sight. */
  zoom(about: Point | null, by: number): void {
    const [left, right, bottom, top] = this.viewport;
    const middle: Point = [(left + right) / 2, (bottom + top) / 2];
    const wasZoomed = this.isZoomed;
    this.#move(zoomed(this.viewport, about && this.#sees(about) ? about : middle, by));
    if (wasZoomed && !this.isZoomed) this.reset();
  }

  /** Moves by shares of the viewport's width and height. */
  pan([across, up]: Point): void {
    const [left, right, bottom, top] = this.viewport;
    this.#move(panned(this.viewport, [across * (right - left), up * (top - bottom)]));
  }

  /** Goes to the first viewport, or closer along an axis on which the shape would not show there. */
  include(points: readonly Point[]): void {
    const ranges = [0, 1].map((axis) => {
      const values = points.map((point) => point[axis]);
      const [low, high, end] = [Math.min(...values), Math.max(...values), this.#home[2 * axis + 1]];
      if (Math.min(high, end) - low >= SMALLEST_SHARE * end) return null;
      return [low - 2 * (high - low), high + 2 * (high - low)];
    });
    if (ranges.every((range) => range === null)) return this.reset();
    const [across, up] = ranges.map((range, axis) => range ?? [0, this.#home[2 * axis + 1]]);
    this.#move([across[0], across[1], up[0], up[1]]);
  }

  #sees([s, t]: Point): boolean {
    const [left, right, bottom, top] = this.viewport;
    return s >= left && s <= right && t >= bottom && t <= top;
  }

  #move(viewport: Viewport | null): void {
    this.#moved = viewport && confined(viewport, this.#corner);
    this.changed();
    clearTimeout(this.#saving);
    this.#saving = setTimeout(() => {
      const saved = this.#moved?.map((value) => Number(value.toPrecision(10)));
      this.context.save({ viewport: saved ?? [] });
    }, SAVE_AFTER_MS);
  }
}
