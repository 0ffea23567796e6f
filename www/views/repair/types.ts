// The shapes of src/study/strategies.rs and its modules.
import type { Estimate, Method } from '../../core/types';

/** Components with how many of their copies fail, in order. */
export type Failures = [component: string, copies: number][];

/** What should recover, from what, and how far. */
export interface Scenario {
  system: string;
  failures: Failures;
  level: number;
}

export type Strategy =
  'dedicated' | 'first_come' | 'fastest_repair' | 'fastest_failure' | 'by_priority' | 'none';

/** One strategy and number of crews for every repair unit. */
export interface Policy {
  strategy: Strategy;
  crews: number;
}

export interface Candidate {
  /** Null for the units as the model has them, where they differ from each other. */
  policy: Policy | null;
  /** Such as `FRF-2`. */
  code: string;
  label: string;
  /** Whether it is what the model says. */
  current: boolean;
}

export interface Component {
  name: string;
  copies: number;
  need: number;
  mttf: number;
  mttr: number | null;
}

/** A gate of the fault tree. A system that was drawn before is a `reference`. */
export interface Node {
  kind: 'component' | 'or' | 'and' | 'reference';
  name: string | null;
  /** The service level just after the scenario's failures. */
  level: number;
  inputs: Node[];
}

export interface Overview {
  components: Component[];
  trees: Node[];
  systems: string[];
  disasters: { name: string; failures: Failures }[];
  scenario: Scenario;
  /** The levels above 0 that the scenario's system can have. */
  levels: number[];
  candidates: Candidate[];
  crews: number;
  deadline: number;
  /** Times that suit curves after the disaster, and curves of reliability. */
  span: number;
  mission: number;
  /** Changes with all that a policy's measures depend on. */
  fingerprint: string;
}

export type Measure =
  'availability' | 'recovery' | 'cost_rate' | 'total_cost' | 'reliability' | 'states' | 'check';

export interface Measured {
  points: Estimate[];
  method: Method;
  notes: string[];
}
