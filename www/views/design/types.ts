// The shapes of src/study/design.
import type { Point } from '../../study/types';

export interface Crossing {
  value: number;
  low: number;
  high: number;
  rising: boolean;
  jump: boolean;
  answer: Point;
}

export interface Solutions {
  crossings: Crossing[];
  range: [number, number];
  tried: [number, Point][];
  notes: string[];
}

export interface Extreme {
  at: number | string;
  answer: Point;
}

export interface Influence {
  parameter: string;
  least: Extreme;
  greatest: Extreme;
  notes: string[];
}

export interface Witness {
  /** Why this run was picked, or why there is none. */
  summary: string;
  found: boolean;
  /** The run's one random delay. */
  delay: number | null;
  branch: number;
  unit: string | null;
  events: { time: number; words: string; decisive: boolean }[];
  levels: { tank: string; points: [number, number][] }[];
}
