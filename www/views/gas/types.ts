// The shapes of src/study/gas, which says what each field means.
import type { Estimate, Method } from '../../core/types';

export interface Node {
  name: string;
  role: 'supply' | 'load' | 'junction';
}

export interface Pipe {
  name: string;
  from: number;
  to: number;
}

/** The parameter that names the pipe that fails. */
export interface Failing {
  parameter: string;
  chosen: string;
  choices: string[];
}

export interface Topology {
  nodes: Node[];
  pipes: Pipe[];
  failing: Failing | null;
  horizon: number;
}

export type Status = 'served' | 'short' | 'offline' | 'idle';

export interface Setup {
  name: string;
  shut: number[];
}

export interface Situation {
  name: string;
  load: number;
  setup: number;
  /** At each time. Empty where the net never gets there. */
  probability: number[];
  duration: number;
  state: State;
}

export interface State {
  pressures: (number | null)[];
  status: Status[];
  rates: number[];
  unserved_nodes: number;
  unserved_demand: number;
}

/** What befalls all the nodes that are unserved in the same situations. */
export interface Fate {
  risk: number[];
  downtime: Estimate;
  availability: Estimate;
}

export interface Customer {
  node: number;
  fate: number;
  unsold: Estimate;
}

export interface Target {
  supply: number;
  load: number;
  setup: number;
  pressure: number;
}

export interface Impact {
  unsold: Estimate;
  downtime: Estimate;
}

export interface Report {
  topology: Topology;
  method: Method;
  runs: number | null;
  reason: string | null;
  notes: string[];
  times: number[];
  loads: string[];
  setups: Setup[];
  situations: Situation[];
  unserved_nodes: Estimate[];
  unserved_demand: Estimate[];
  customers: Customer[];
  fates: Fate[];
  targets: Target[];
  impact: Impact;
}

/** The outcome of one value of a parameter. */
export interface Variant {
  value: string;
  impact: Impact | null;
  method: Method | null;
  error: string | null;
}
