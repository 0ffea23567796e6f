// A check's answers over one or two dimensions, worked out coarse to fine on the pool of workers.
import { Failure } from '../../core/failure';
import { chunks, pool } from '../../core/pool';
import type { Run } from '../../core/task';
import type { Answers, Note, Request, StudyPoint } from '../../generated/types';
import { type Dimension, TIME } from '../../study/axes';

/** The values of each dimension that belong to a level of detail, or to a piece of work. */
export type Indices = [across: number[], other: number[]];

/** The roughest picture has about this many steps along a dimension. */
const FIRST_STEPS = 3;
/** Pieces this short keep the progress bar moving and Stop quick. */
const PIECE_MS = 100;

export class Field {
  readonly notes: Note[] = [];
  /** Why some point has no answer. */
  failure: Failure | null = null;
  /** How many levels of detail are complete. */
  done = 0;
  readonly levels: Indices[];
  /** Null where there is no answer, and empty where none has been sought yet. */
  readonly #points: (StudyPoint | null | undefined)[];
  #spent = { milliseconds: 0, points: 0 };

  constructor(
    readonly request: Request & { options: { precision?: number } },
    readonly across: Dimension,
    readonly other: Dimension | null,
  ) {
    const depth = (dimension: Dimension | null): number =>
      dimension?.gradual ? Math.floor(Math.log2((dimension.values.length - 1) / FIRST_STEPS)) : 0;
    const indices = (dimension: Dimension | null, level: number): number[] => {
      const stride = 2 ** Math.max(depth(dimension) - level, 0);
      const last = (dimension?.values.length ?? 1) - 1;
      const all = Array.from({ length: last + 1 }, (_, index) => index);
      return all.filter((index) => index % stride === 0 || index === last);
    };
    this.levels = Array.from({ length: Math.max(depth(across), depth(other)) + 1 }, (_, level) => [
      indices(across, level),
      indices(other, level),
    ]);
    this.#points = Array.from({ length: across.values.length * (other?.values.length ?? 1) });
  }

  at(column: number, row: number): StudyPoint | null | undefined {
    return this.#points[row * this.across.values.length + column];
  }

  get points(): StudyPoint[] {
    return this.#points.filter((point) => point != null);
  }

  get complete(): boolean {
    return this.done === this.levels.length;
  }

  /** The share of the next level's points that are known. */
  get progress(): number {
    const [columns, rows] = this.levels[this.done] ?? [[], []];
    return 1 - this.#missing().length / Math.max(columns.length * rows.length, 1);
  }

  /** How long the next level would take on the whole pool, going by the work so far. */
  get forecast(): number {
    const { milliseconds, points } = this.#spent;
    return points === 0 ? 0 : (milliseconds / points) * this.#missing().length;
  }

  #missing(): [number, number][] {
    const [columns, rows] = this.levels[this.done] ?? [[], []];
    return rows.flatMap((row) =>
      columns.flatMap((column): [number, number][] =>
        this.at(column, row) === undefined ? [[column, row]] : [],
      ),
    );
  }

  /** Works out the next level of detail, calling `arrived` after each piece of it. */
  async refine({ call }: Run, arrived: () => void): Promise<void> {
    const [started, wanted] = [performance.now(), this.#missing().length];
    const work = async (piece: Indices): Promise<void> => {
      this.#take(piece, await call('sweep', this.request, ...this.#ask(piece)));
      arrived();
    };
    await Promise.all(this.#pieces().map(work));
    // The latest level tells most, since the first also pays for starting the workers.
    if (wanted > 0) this.#spent = { milliseconds: performance.now() - started, points: wanted };
    if (this.failure && this.points.length === 0) throw this.failure;
    this.done += 1;
  }

  /** The missing points as small grids. Times are never split, as they share one analysis. */
  #pieces(): Indices[] {
    const missing = this.#missing();
    const count = Math.max(
      pool.size * (this.done === 0 ? 4 : 1),
      (this.forecast * pool.size) / PIECE_MS,
    );
    const most = Math.ceil(missing.length / count);
    const byRow = new Map<number, number[]>();
    for (const [column, row] of missing) byRow.set(row, [...(byRow.get(row) ?? []), column]);
    // Rows that lack the same columns form a grid.
    const grids = new Map<string, Indices>();
    for (const [row, columns] of byRow)
      grids.set(columns.join(), [columns, [...(grids.get(columns.join())?.[1] ?? []), row]]);
    return [...grids.values()].flatMap(([columns, rows]) => {
      const wide = this.across.key === TIME ? columns.length : Math.min(most, columns.length);
      const tall = Math.max(Math.floor(most / wide), 1);
      return chunks(rows, tall).flatMap((some) =>
        chunks(columns, wide).map((part): Indices => [part, some]),
      );
    });
  }

  /** The dimension across changes fastest in the reply. Only it can be the time. */
  #ask([columns, rows]: Indices): [over: [string, string[]][], times: number[]] {
    const pick = ({ key, values }: Dimension, indices: number[]): [string, string[]] => [
      key,
      indices.map((index) => values[index] ?? ''),
    ];
    const across = pick(this.across, columns);
    const over = this.other ? [pick(this.other, rows)] : [];
    return this.across.key === TIME ? [over, across[1].map(Number)] : [[...over, across], []];
  }

  #take([columns, rows]: Indices, { points, notes, failure }: Answers): void {
    const places = rows.flatMap((row) =>
      columns.map((column) => row * this.across.values.length + column),
    );
    places.forEach((place, index) => (this.#points[place] = points[index] ?? null));
    this.notes.push(...notes);
    if (failure) this.failure ??= new Failure(failure);
  }
}
