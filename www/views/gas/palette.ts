import { token } from '../../ui/canvas';

export interface Palette {
  ink: string;
  muted: string;
  surface: string;
  faint: string;
  bad: string;
  chosen: string;
  font: string;
}

/** For exported pictures, whatever the theme. */
export const ON_WHITE: Palette = {
  ink: '#15232e',
  muted: '#566673',
  surface: '#ffffff',
  faint: '#c3cdd6',
  bad: '#b3361c',
  chosen: '#0b6aa8',
  font: 'sans-serif',
};

export function themePalette(): Palette {
  return {
    ink: token('ink'),
    muted: token('muted'),
    surface: token('surface'),
    faint: token('line-strong'),
    bad: token('bad'),
    chosen: token('accent'),
    font: 'inherit',
  };
}

/** Orange to blue, which colour-blind readers can tell apart and which shows in both themes. */
const RAMP = [
  [200, 72, 10],
  [232, 150, 30],
  [205, 198, 120],
  [92, 176, 200],
  [20, 112, 190],
] as const;
/** Few enough that a large map needs only one path for each. */
export const SHADES = 32;

/** The colour at `share` of the way from the lowest pressure to the highest. */
export function shade(share: number): string {
  const position =
    (Math.round(Math.min(1, Math.max(0, share)) * SHADES) / SHADES) * (RAMP.length - 1);
  const step = Math.min(Math.floor(position), RAMP.length - 2);
  const [low, high] = [RAMP[step]!, RAMP[step + 1]!];
  const channels = low.map((value, i) =>
    Math.round(value + (high[i]! - value) * (position - step)),
  );
  return `rgb(${channels.join(',')})`;
}
