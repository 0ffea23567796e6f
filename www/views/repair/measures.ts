// Asks the core for measures, and remembers them: most do not change when a slider moves.
import type { Store } from '../../core/store';
import type { Run } from '../../core/task';
import type { Candidate, Measure, Measured, Overview, Scenario } from '../../generated/types';

export interface Question {
  measure: Measure;
  candidate: Candidate;
  times?: number[];
  /** In place of the scenario's system. */
  system?: string;
  check?: string;
}

export type Ask = (question: Question) => Promise<Measured>;

/** A table has dozens of chains to solve, so it turns to simulation sooner than a check does. */
const MOST_STATES = { figure: 400_000, curve: 150_000 };
const MOST_KEPT = 500;
const kept = new Map<string, Measured>();

export function asker(store: Store, overview: Overview, { call }: Run): Ask {
  const request = store.request();

  return async ({ measure, candidate: { policy }, times = [0], system, check }) => {
    const { level, failures } = overview.scenario;
    const fromDisaster = ['recovery', 'cost_rate', 'total_cost'].includes(measure);
    const scenario: Scenario = {
      system: system ?? overview.scenario.system,
      failures: fromDisaster ? failures : [],
      level: measure === 'recovery' ? level : 1,
    };
    const question = { scenario, policy, measure, times, check };
    const model = check || !policy ? request : [overview.fingerprint, request.options];
    const key = JSON.stringify([model, question]);
    const states = MOST_STATES[times.length > 1 ? 'curve' : 'figure'];
    const options = { ...request.options, limits: { states } };
    // Queues in order of arrival have by far the most states, so all other questions go first.
    if (policy?.strategy === 'first_come') await Promise.resolve();
    const measured =
      kept.get(key) ?? (await call('plantMeasure', { ...request, options }, question));
    kept.delete(key);
    kept.set(key, measured);
    if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value ?? '');
    return measured;
  };
}

const STRATEGIES = ['dedicated', 'fastest_repair', 'fastest_failure', 'first_come', 'by_priority'];

/** A strategy keeps its colour in the table and in every chart. */
export function colourOf({ policy }: Candidate): number {
  return !policy ? 5 : policy.strategy === 'none' ? 7 : STRATEGIES.indexOf(policy.strategy);
}
