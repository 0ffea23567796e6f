// Studies that a paper has published, offered while the model is still the one that they are about.
import type { Outline } from '../../generated/types';

export interface Figure {
  name: string;
  summary: string;
  across: string;
  other: string;
  style: 'surface' | 'curves';
}

export const PAPER =
  'Ghasemieh, Remke and Haverkort: Analysis of a sewage treatment facility using hybrid Petri nets';

function rain(letter: string, other: string, summary: string): Figure {
  return { name: `Figure 10${letter}`, summary, across: 'mu', other, style: 'surface' };
}

const BY_TITLE = new Map<string | null, Figure[]>([
  [
    'Enschede sewage plant: heavy rain',
    [
      rain('a', 'buffer', 'Sewer capacity'),
      rain('b', 'fresh_pump', 'Fresh sludge pump'),
      rain('c', 'cleaning_pump', 'Cleaning pumps'),
      rain('d', 'surplus_pump', 'Surplus sludge pump'),
    ],
  ],
  [
    'Enschede sewage plant: the intake fails',
    [
      {
        name: 'Figure 11',
        summary: 'Inflow and time of failure',
        across: 'inflow',
        other: 'alpha',
        style: 'surface',
      },
      {
        name: 'Figure 12',
        summary: 'A curve for each inflow',
        across: 'alpha',
        other: 'inflow',
        style: 'curves',
      },
    ],
  ],
]);

export function figuresOf({ title, parameters }: Outline): Figure[] {
  const has = (name: string | null): boolean =>
    parameters.some((parameter) => parameter.name === name && parameter.range);
  return (BY_TITLE.get(title) ?? []).filter(({ across, other }) => has(across) && has(other));
}
