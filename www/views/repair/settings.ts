// What the user has chosen in the repair view. Links carry it, so nothing in it is trusted.
import type { Context } from '../../core/view';
import type { Overview, Scenario } from '../../generated/types';

export const CURVES = {
  recovery: 'Recovery',
  cost_rate: 'Cost rate',
  total_cost: 'Total cost',
  reliability: 'Reliability',
} as const;

export type Curve = keyof typeof CURVES;

/** One copy of a component. */
export type Copy = [component: string, index: number];

/** An empty name or a 0 leaves the choice to the model and its chosen check. */
export interface Settings {
  system: string;
  level: number;
  disaster: string;
  /** Whether `failed` stands in for a declared disaster. */
  custom: boolean;
  failed: Copy[];
  deadline: number;
  crews: number;
  table: 'scenario' | 'checks';
  curve: Curve;
  span: number;
  /** The codes of the strategies that the charts leave out. */
  hidden: string[];
  /** The paper's table or figure that is showing. */
  figure: string;
}

export const DEFAULTS: Settings = {
  system: '',
  level: 0,
  disaster: '',
  custom: false,
  failed: [],
  deadline: 0,
  crews: 0,
  table: 'scenario',
  curve: 'recovery',
  span: 0,
  hidden: ['None'],
  figure: '',
};

/** Changes some settings, and brings the view up to date. */
export type Change = (settings: Partial<Settings>) => void;

export function readSettings(context: Context): Settings {
  const saved = context.settings(DEFAULTS);
  const isCopy = (copy: unknown): boolean =>
    Array.isArray(copy) && typeof copy[0] === 'string' && Number.isInteger(copy[1]) && copy[1] >= 0;
  const positive = (value: number): number => (Number.isFinite(value) && value > 0 ? value : 0);
  return {
    ...saved,
    failed: Array.isArray(saved.failed) ? saved.failed.filter(isCopy) : [],
    hidden: Array.isArray(saved.hidden) ? saved.hidden : [],
    curve: Object.hasOwn(CURVES, saved.curve) ? saved.curve : 'recovery',
    level: positive(saved.level),
    deadline: positive(saved.deadline),
    span: positive(saved.span),
    crews: Math.min(Math.round(positive(saved.crews)), 1000),
  };
}

export function counted(copies: Copy[]): Scenario['failures'] {
  const failures: Scenario['failures'] = [];
  for (const [name] of copies) {
    const last = failures.at(-1);
    if (last?.[0] === name) last[1] += 1;
    else failures.push([name, 1]);
  }
  return failures;
}

/** The scenario's failures copy by copy: those that were clicked, and otherwise the first ones. */
export function failedCopies({ scenario, components }: Overview, settings: Settings): Copy[] {
  const free = new Map(
    components.map(({ name, copies }) => {
      const clicked = settings.failed.filter(([of, index]) => of === name && index < copies);
      const first = settings.custom ? clicked.map(([, index]) => index) : [];
      return [name, [...new Set([...first, ...Array(copies).keys()])].reverse()];
    }),
  );
  return scenario.failures.flatMap(([name, count]) =>
    Array.from({ length: count }, (): Copy => [name, free.get(name)?.pop() ?? 0]),
  );
}
