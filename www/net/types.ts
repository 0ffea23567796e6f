// The shapes of src/explain/graph.rs and src/explain/run.rs.
import type { Level } from '../chart/types';
import type { Choice } from '../diagram/types';

export type Symbol =
  'place' | 'tank' | 'immediate' | 'timed' | 'random' | 'flow' | 'dynamic' | 'overflow' | 'outlet';

export interface Node {
  name: string;
  symbol: Symbol;
  /** Its number among the places, tanks, transitions, flows or outlets. */
  index: number;
  caption: string;
  /** Its declaration. */
  source: string;
  /** A place's tokens or a tank's level at the start. */
  start: number;
  /** A tank's capacity, or a flow's constant nominal rate. */
  most: number | null;
}

export interface Arc {
  from: number;
  to: number;
  kind: 'token' | 'fluid' | 'guard' | 'other';
  label: string;
}

export interface Graph {
  nodes: Node[];
  arcs: Arc[];
}

/** Which run is wanted: the one with the delay s, or else the sampled one with a number. */
export interface Which {
  /** By default, the median. */
  delay: number | null;
  choice: Choice;
  sample?: number;
}

/** An instant at which something happens, and the state from then on. */
export interface Moment {
  time: number;
  words: string;
  elements: string[];
  /** The transitions that fire. */
  fired: number[];
  tokens: number[];
  rates: number[];
}

export interface Run {
  horizon: number;
  unit: string | null;
  delay: number | null;
  /** Whether other random delays are held at chosen values. */
  sliced: boolean;
  moments: Moment[];
  tanks: Level[];
  places: string[];
}
