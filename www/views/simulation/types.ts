// The shapes of src/web/simulation.rs.
import type { Estimate } from '../../core/types';

/** The numbers of some runs, without the end. */
export interface Batch {
  start: number;
  end: number;
}

/** A simulation under way. */
export interface Stage {
  times: number[];
  /** Which of the times is the check's own. */
  at: number;
  unit: string | null;
  /** The core's record of the runs so far, to be handed back as it is. */
  standing: unknown;
  /** What to run next, in order. Empty when the precision is met. */
  batches: Batch[];
  runs: number;
  done: number;
  /** Empty before the first run. */
  points: Estimate[];
}

/** How a tank's level or a place's tokens spread over the runs. */
export interface Fan {
  /** The names of all tanks and places. */
  signals: string[];
  chosen: string;
  isTank: boolean;
  unit: string | null;
  runs: number;
  times: number[];
  /** The quantiles at 5%, 25%, 50%, 75% and 95%, each over the times. */
  quantiles: [number[], number[], number[], number[], number[]];
  /** The first few runs, each over the times. */
  paths: number[][];
  /** The levels that guards and the check compare this tank with. */
  thresholds: number[];
}

export interface SingleRun {
  corners: [time: number, value: number][];
  /** Null unless the check asks for a probability. */
  holds: boolean | null;
  events: [time: number, words: string][];
  unit: string | null;
  /** How many more events there are. */
  omitted: number;
}
