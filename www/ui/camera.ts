import type { Context } from '../core/view';
import { iconButton } from './controls';
import { h } from './dom';
import type { Frame } from './frame';
import { clamp, type Point, type Viewport } from './frame';
import { ARROWS, type Gestures } from './gestures';

/** The link is rewritten once a gesture has rested this long. */
const SAVE_AFTER_MS = 200;
/** Something that spans less of the viewport than this is too small to see. */
const SMALLEST_SHARE = 1 / 60;

const STEP = 1.6;

/** Which part of a plane is in sight. Links carry it. */
export class Camera {
  readonly buttons = h(
    'div',
    { class: 'zoom' },
    iconButton('minus', 'Zoom out', () => this.zoom(this.centre(), 1 / STEP)),
    iconButton('plus', 'Zoom in', () => this.zoom(this.centre(), STEP)),
    iconButton('fit', 'Reset the zoom', () => this.reset()),
  );
  #corner: Point = [1, 1];
  #home: Viewport = [0, 1, 0, 1];
  #moved: Viewport | null;
  #saving?: ReturnType<typeof setTimeout>;

  /** The buttons and keys zoom about `centre`, and nothing zooms in further than `deepest`. */
  constructor(
    private readonly context: Context,
    private readonly changed: () => void,
    private readonly deepest: number,
    private readonly centre: () => Point | null = () => null,
  ) {
    // A link may hold anything.
    const saved = context.settings({ viewport: [] as number[] }).viewport as Viewport;
    const fits = saved.length === 4 && saved.every(Number.isFinite);
    this.#moved = fits && saved[0] < saved[1] && saved[2] < saved[3] ? saved : null;
    context.signal.addEventListener('abort', () => clearTimeout(this.#saving));
  }

  get viewport(): Viewport {
    return this.#moved ? this.#confined(this.#moved) : this.#home;
  }

  /** Whether less is in sight than at first. */
  get isZoomed(): boolean {
    const [left, right, bottom, top] = this.viewport;
    return right - left < 0.999 * this.#home[1] || top - bottom < 0.999 * this.#home[3];
  }

  /** The plane reaches from the origin to `corner`, and is in sight up to `home` at first. */
  fit(home: Point, corner: Point): void {
    [this.#home, this.#corner] = [[0, home[0], 0, home[1]], corner];
  }

  reset(): void {
    this.#move(null);
  }

  /** Zooms about a point, or about the middle where that point is not in sight. */
  zoom(about: Point | null, wanted: number): void {
    const [left, right, bottom, top] = this.viewport;
    const middle: Point = [(left + right) / 2, (bottom + top) / 2];
    const wasZoomed = this.isZoomed;
    const [x, y] = about && this.#sees(about) ? about : middle;
    const by = Math.min(wanted, ((top - bottom) * this.deepest) / this.#corner[1]);
    this.#move([
      x - (x - left) / by,
      x + (right - x) / by,
      y - (y - bottom) / by,
      y + (top - y) / by,
    ]);
    if (wasZoomed && !this.isZoomed) this.reset();
  }

  /** Moves by shares of the viewport's width and height. */
  pan([across, up]: Point): void {
    const [left, right, bottom, top] = this.viewport;
    const [x, y] = [across * (right - left), up * (top - bottom)];
    this.#move([left + x, right + x, bottom + y, top + y]);
  }

  /** Dragging, pinching and the wheel, for a plane that was last drawn in `frame`. */
  gestures(frame: () => Frame | undefined): Pick<Gestures, 'pan' | 'zoom' | 'isZoomed'> {
    return {
      pan: ([x, y]) => {
        const { width = Infinity, height = Infinity } = frame()?.box ?? {};
        this.pan([-x / width, y / height]);
      },
      zoom: (pixel, by) => this.zoom(frame()?.point(pixel) ?? null, by),
      isZoomed: () => this.isZoomed,
    };
  }

  /** Plus and minus zoom, Shift with an arrow key pans, and 0 resets. False for any other key. */
  press({ key, shiftKey }: KeyboardEvent): boolean {
    const arrow = ARROWS[key];
    if (arrow && shiftKey) this.pan([arrow[0] / 8, arrow[1] / 8]);
    else if (['+', '=', '-'].includes(key)) this.zoom(this.centre(), key === '-' ? 1 / STEP : STEP);
    else if (key === '0') this.reset();
    else return false;
    return true;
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

  /** The viewport, moved and cut so that it lies within the plane. */
  #confined([left, right, bottom, top]: Viewport): Viewport {
    const fit = (low: number, high: number, end: number): Point => {
      const size = clamp(high - low, end / this.deepest, end);
      const start = clamp((low + high - size) / 2, 0, end - size);
      return [start, start + size];
    };
    return [...fit(left, right, this.#corner[0]), ...fit(bottom, top, this.#corner[1])];
  }

  #move(viewport: Viewport | null): void {
    this.#moved = viewport && this.#confined(viewport);
    this.changed();
    clearTimeout(this.#saving);
    this.#saving = setTimeout(() => {
      const saved = this.#moved?.map((value) => Number(value.toPrecision(10)));
      this.context.save({ viewport: saved ?? [] });
    }, SAVE_AFTER_MS);
  }
}
