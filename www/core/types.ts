// The shapes that the Rust core sends and takes.

/** A range of bytes in the model's text as UTF-8. */
export interface Span {
  start: number;
  end: number;
}

/** Replaces a span of the source. */
export interface Fix {
  label: string;
  span: Span;
  replacement: string;
}

export interface Diagnostic {
  severity: 'error' | 'note';
  message: string;
  hint?: string | null;
  span?: Span | null;
  location?: { origin: string | null; line: number; column: number; text: string } | null;
  fixes: Fix[];
}

/** A model with its parameter values and one of its checks: what most exports take. */
export interface Request {
  text: string;
  values: Record<string, string>;
  check?: string;
  options: { seed: number };
}

export type Method = 'regions' | 'simulation' | 'classes' | 'markov';

export interface Estimate {
  value: number;
  low: number;
  high: number;
}

export interface Answer extends Estimate {
  name: string;
  method: Method;
  holds?: boolean | null;
  bounded: boolean;
  runs?: number | null;
  notes: string[];
}

export interface Parameter {
  name: string;
  label: string | null;
  /** The value in force, as `--set` would take it. */
  value: string;
  /** The value that the text gives it. */
  initial: string;
  /** Whether it took the value that the request gave it. */
  moved: boolean;
  range: [number, number] | null;
  step: number | null;
  /** Empty for a number. */
  choices: string[];
}

export interface Check {
  name: string;
  measure: 'probability' | 'mean' | 'long_run';
  /** The query as it is written. */
  source: string;
  /** The query in plain words. */
  question: string;
}

export interface Declaration {
  /** The word that starts it: `tank`, `random`, `component`, `pipe` and so on. */
  kind: string;
  name: string;
  span: Span;
}

/** What a model without errors declares. */
export interface Outline {
  title: string | null;
  about: string | null;
  parameters: Parameter[];
  checks: Check[];
  declarations: Declaration[];
}
