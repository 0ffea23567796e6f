// Finds room for labels on a coarse grid that knows what has been drawn.
import type { Point } from './plane';

const CELL = 4;
/** Being cut off at the edge is worse than covering a pipe. */
const OUTSIDE = 3;
/** The share of a label that may lie on something else. */
const CROWDED = 0.2;
/** Sixteen directions, from straight up and down to sideways. */
const DIRECTIONS = [-4, 4, 0, 8, -2, -6, 2, 6, -3, -5, 3, 5, -1, -7, 1, 7].map((sixteenths) => ({
  x: Math.cos((sixteenths * Math.PI) / 8),
  y: Math.sin((sixteenths * Math.PI) / 8),
}));

export class Room {
  readonly #columns: number;
  readonly #rows: number;
  readonly #taken: Uint8Array;

  constructor(width: number, height: number) {
    [this.#columns, this.#rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
    this.#taken = new Uint8Array(this.#columns * this.#rows);
  }

  take(centre: Point, width: number, height = width): void {
    this.#each(centre, width, height, (cell) => cell >= 0 && (this.#taken[cell] = 1));
  }

  takeLine(from: Point, to: Point): void {
    const steps = Math.min(200, Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / CELL));
    for (let i = 0; i <= steps; i++) {
      const share = i / (steps || 1);
      this.take({ x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) }, 4);
    }
  }

  /**
   * The centre for a label that stands `clearance` from `anchor` and covers least. It is then taken.
   * Null where the anchor is out of sight, or the label could not be read.
   */
  place(anchor: Point, clearance: number, width: number, height: number): Point | null {
    if (this.#covered(anchor, CELL, CELL) >= OUTSIDE) return null;
    let best = { centre: anchor, covered: Infinity };
    for (const { x, y } of DIRECTIONS) {
      const outward = (along: number): number => Math.max(-1, Math.min(1, 1.5 * along)) / 2;
      const centre = {
        x: anchor.x + x * clearance + outward(x) * width,
        y: anchor.y + y * clearance + outward(y) * height,
      };
      const covered = this.#covered(centre, width, height);
      if (covered < best.covered) best = { centre, covered };
      if (covered === 0) break;
    }
    if (best.covered * CELL * CELL > CROWDED * width * height) return null;
    this.take(best.centre, width, height);
    return best.centre;
  }

  #covered(centre: Point, width: number, height: number): number {
    let sum = 0;
    this.#each(centre, width, height, (cell) => (sum += cell < 0 ? OUTSIDE : this.#taken[cell]));
    return sum;
  }

  /** Visits the cells of a box, with -1 for those outside the picture. */
  #each({ x, y }: Point, width: number, height: number, visit: (cell: number) => unknown): void {
    const cell = (position: number): number => Math.round(position / CELL);
    for (let row = cell(y - height / 2); row < cell(y + height / 2); row++) {
      for (let column = cell(x - width / 2); column < cell(x + width / 2); column++) {
        const inside = row >= 0 && row < this.#rows && column >= 0 && column < this.#columns;
        visit(inside ? row * this.#columns + column : -1);
      }
    }
  }
}
