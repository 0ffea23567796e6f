// The shapes of src/explain/diagram.
import type { Point } from '../ui/frame';

/** Which diagram of a model is wanted. */
export interface Choice {
  branch: number;
  /** In a net with several delays: the transition whose delay is s, and the others' delays. */
  free: string | null;
  delays: Record<string, number>;
  /** The subformula whose set is wanted in place of the whole formula's. */
  part?: number;
  /** Whether to keep the events that compete in each region. */
  rivals?: boolean;
}

/** The random delay s. */
export interface Law {
  transition: string;
  distribution: string;
  median: number;
  /** The probability of a delay beyond the horizon. */
  beyond: number;
  density: Point[];
}

/** A delay that a slice holds still. */
export interface Fixed {
  transition: string;
  label: string;
  value: number;
  range: [number, number];
  step: number;
}

export interface Slice {
  free: string;
  /** The transitions that could be free. */
  candidates: string[];
  fixed: Fixed[];
}

/** An interval of s on which the formula holds, in one branch. */
export interface Term {
  from: number;
  to: number;
  /** With its open and closed ends, as in `0 ≤ s < 3.3`. */
  interval: string;
  branch: string;
  weight: number;
  probability: number;
  /** Whether it belongs to the branch that is drawn. */
  shown: boolean;
}

/** How much of the density counts between two values of s, over all branches. */
export interface Share {
  from: number;
  to: number;
  share: number;
}

export interface Sum {
  at: number;
  terms: Term[];
  total: number;
}

export interface Part {
  formula: string;
  sentence: string;
}

export interface Summary {
  horizon: number;
  /** The largest s that is drawn at first. Zooming out goes on to the horizon. */
  focus: number;
  unit: string | null;
  regions: number;
  /** How many runs the regions were estimated from, where they are not exact. */
  samples: number | null;
  tanks: string[];
  /** The first tank that reaches a bound or a threshold, and so is worth colouring by. */
  eventful: number | null;
  branches: { name: string; probability: number }[];
  branch: number;
  law: Law | null;
  slice: Slice | null;
  sum: Sum | null;
  shares: Share[];
  /** The formula's parts, innermost first. The last is the whole formula. */
  parts: Part[];
  notes: string[];
}

export interface Colouring {
  by: 'marking' | 'level' | 'formula';
  tank: number;
  /** Only this many regions are drawn. */
  grown?: number;
  /** The element whose edges and areas stand out. */
  highlight?: string | null;
}

/** What each colour stands for. */
export interface Key {
  labels: string[];
  /** The markings that have no entry of their own. */
  more: number;
  /** What the highlight shows, if it shows anything. */
  highlight: string | null;
}

export interface Details {
  number: number;
  outline: Point[];
  marking: string;
  tanks: { name: string; level: string; value: number; drift: number }[];
  entry: string;
  exits: { words: string; line: string | null }[];
  holds: boolean | null;
  /** The element behind the edge that the point is close to. */
  element: string | null;
}

/** An event that could end a region. */
export interface Rival {
  words: string;
  element: string | null;
  equation: string | null;
  line: Point[];
  /** The part of the line on which it comes first. */
  won: Point[];
  sentence: string;
}

/** One region's turn in building the diagram. */
export interface Step {
  outline: Point[];
  bottom: Point[];
  start: string;
  rivals: Rival[];
  outcome: string;
}
