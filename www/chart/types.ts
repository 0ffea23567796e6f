// Charts as plain data. src/plot/chart.rs lays them out and says what each field means.

export interface Axis {
  label: string;
  range?: [number, number];
  names?: string[];
  log?: boolean;
}

export interface Series {
  name: string;
  x: number[];
  y: number[];
  low?: number[];
  high?: number[];
  style?: 'solid' | 'dashed' | 'steps' | 'dots' | 'thin';
  colour?: number;
}

export interface Rule {
  label: string;
  x?: number;
  y?: number;
}

export interface Lines {
  series: Series[];
  rules?: Rule[];
  ordered?: boolean;
}

export interface Grid {
  x: number[];
  y: number[];
  z: number[];
  value: Axis;
  mark?: [number, number];
}

export interface Bar {
  name: string;
  from: number;
  to: number;
  from_label?: string;
  to_label?: string;
}

export interface Dot {
  name: string;
  x: number;
  y: number;
  colour?: number;
}

export interface Level {
  name: string;
  capacity: number | null;
  curve: [number, number][];
}

export interface Density {
  distribution: string;
  curve: [number, number][];
  beyond: number;
  shares: { from: number; to: number; share: number }[];
  total?: string;
}

export interface Areas {
  kinds: string[];
  shading: 'marking' | 'level' | 'formula';
  marked: [number, number][];
  marked_at?: number;
  marked_name: string;
  density?: Density;
  aside?: Level;
  tagged: boolean;
  bare: boolean;
}

export type Plot =
  | { lines: Lines }
  | { heat: Grid }
  | { surface: Grid }
  | { bars: { bars: Bar[]; base?: number } }
  | { scatter: { dots: Dot[]; front?: number[] } };

export type Runs = { strips: { levels: Level[]; events: number[] } } | { areas: Areas };

export interface Chart<Kind extends Plot | Runs = Plot> {
  title?: string;
  x: Axis;
  y: Axis;
  plot: Kind;
}

/** Where a datum was drawn. */
export interface Spot {
  left: number;
  top: number;
  series: number;
  index: number;
}

/** A laid-out chart: see src/plot/picture.rs. */
export interface Picture {
  width: number;
  height: number;
  markup: string;
  spots: Spot[];
  windows: (number[] | null)[];
  colours: string[];
}

/**
 * One datum of a chart. `series` and `index` are a curve and its point, a grid's column and row, a
 * bar and its end (0 or 1), or 0 and a dot.
 */
export interface Hit {
  series: number;
  index: number;
  x: number;
  y: number;
}
