// Table 2 and the figures of Haverkort et al., "Evaluating Repair Strategies for a Water-Treatment
// Facility using Arcade", as settings of this view.
import type { Outline } from '../../generated/types';
import { type Curve, DEFAULTS, type Settings } from './settings';

export interface Figure {
  name: string;
  about: string;
  settings: Settings;
}

const OTHERS = ['FCFS-1', 'FCFS-2', 'PRI-1', 'PRI-2', 'None'];

function figure(name: string, about: string, settings: Partial<Settings>): Figure {
  return {
    name,
    about,
    settings: { ...DEFAULTS, crews: 2, hidden: OTHERS, ...settings, figure: name },
  };
}

function line1(curve: Curve, level: number, span: number): Partial<Settings> {
  const hidden = [...OTHERS, 'FFF-1', 'FFF-2'];
  return { system: 'line_1', disaster: 'all_pumps', hidden, curve, level, span };
}

function line2(curve: Curve, level: number, span: number): Partial<Settings> {
  return { system: 'line_2', disaster: 'line_2_hit', curve, level, span };
}

export const FIGURES = [
  figure('Table 2', 'Availability of each line, and of either', { table: 'checks' }),
  figure('Fig. 3', 'Reliability of the lines', { curve: 'reliability', span: 1000 }),
  figure('Fig. 4', 'Line 1 recovers to 1/3 after all pumps fail', line1('recovery', 1 / 3, 5)),
  figure('Fig. 5', 'Line 1 recovers to 2/3 after all pumps fail', line1('recovery', 2 / 3, 5)),
  figure('Fig. 6', 'Cost rate of line 1 after all pumps fail', line1('cost_rate', 1, 5)),
  figure('Fig. 7', 'Total cost of line 1 after all pumps fail', line1('total_cost', 1, 10)),
  figure('Fig. 8', 'Line 2 recovers to 1/3 after it is hit', line2('recovery', 1 / 3, 100)),
  figure('Fig. 9', 'Line 2 recovers to 2/3 after it is hit', line2('recovery', 2 / 3, 100)),
  figure('Fig. 10', 'Cost rate of line 2 after it is hit', line2('cost_rate', 1, 50)),
  figure('Fig. 11', 'Total cost of line 2 after it is hit', line2('total_cost', 1, 50)),
];

/** Whether the model is the paper's, edited or not. */
export function isPapersPlant({ declarations }: Outline): boolean {
  const names = new Set(declarations.map(({ name }) => name));
  return ['line_1', 'line_2', 'all_pumps', 'line_2_hit'].every((name) => names.has(name));
}

/** Table 2 as it was published, by check and strategy. */
export const PUBLISHED: Record<string, Record<string, number> | undefined> = {
  available_1: {
    DED: 0.7442018,
    'FRF-1': 0.7225597,
    'FRF-2': 0.7439214,
    'FFF-1': 0.727354,
    'FFF-2': 0.7440022,
  },
  available_2: {
    DED: 0.8186317,
    'FRF-1': 0.8101931,
    'FRF-2': 0.8186312,
    'FFF-1': 0.8120302,
    'FFF-2': 0.8186662,
  },
  available: {
    DED: 0.9536063,
    'FRF-1': 0.9473399,
    'FRF-2': 0.9535554,
    'FFF-1': 0.9487508,
    'FFF-2': 0.953579,
  },
};
