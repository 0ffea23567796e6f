// The shapes of src/web/study.rs.
import type { FailureData } from '../core/failure';
import type { Estimate, Method } from '../core/types';

export interface Point extends Estimate {
  method: Method;
}

export interface Swept {
  points: (Point | null)[];
  notes: string[];
  failure: FailureData | null;
}

/** What a check comes to with the parameters filled in. */
export interface Facts {
  horizon: number;
  at: number;
  unit: string | null;
  bound: number | null;
}
