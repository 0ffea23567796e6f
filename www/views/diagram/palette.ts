import type { Colouring } from './types';

/** Looks a token of styles/tokens.css up, as `#rrggbb`. */
export type Tokens = (name: string) => string;

const SERIES = 8;
/** Viridis, from light to dark: ordered in lightness, so it reads without hue. */
const RAMP = ['#f4f1b4', '#a5db8f', '#4fbfa5', '#2f93b0', '#33629f', '#363a7e'];

function mix(from: string, to: string, share: number): string {
  const channel = (at: number): string => {
    const [a, b] = [from, to].map((colour) => parseInt(colour.slice(at, at + 2), 16));
    return Math.round(a + (b - a) * share)
      .toString(16)
      .padStart(2, '0');
  };
  return `#${channel(1)}${channel(3)}${channel(5)}`;
}

function along(ramp: readonly string[], position: number): string {
  const exact = position * (ramp.length - 1);
  const below = Math.min(Math.floor(exact), ramp.length - 2);
  return mix(ramp[below], ramp[below + 1], exact - below);
}

/** A colour for each of a key's `count` labels. */
export function palette(by: Colouring['by'], count: number, token: Tokens): string[] {
  const tint = (name: string, share: number): string => mix(token('surface'), token(name), share);
  if (by === 'formula') return [tint('series-1', 0.22), tint('series-0', 0.55)];
  return Array.from({ length: count }, (_, index) => {
    // The first class of a level is the empty tank.
    if (by === 'level')
      return index === 0 ? token('sunken') : along(RAMP, (index - 1) / Math.max(count - 2, 1));
    return tint(`series-${index % SERIES}`, index < SERIES ? 0.42 : 0.72);
  });
}
