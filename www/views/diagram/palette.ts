import type { Colouring } from './types';

/** Looks a token of styles/tokens.css up, as `#rrggbb`. */
export type Tokens = (name: string) => string;

/** How strong each series is drawn. Those of similar hue differ in lightness. */
const STRENGTHS = [0.45, 0.42, 0.42, 0.5, 0.2, 0.68, 0.8, 0.6];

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
  // On a dark page, a weak amber turns to mud.
  const isLight = token('surface') > token('ink');
  const bare = isLight ? tint('series-1', 0.18) : token('line');
  if (by === 'formula') return [bare, tint('series-0', 0.55)];
  // Ordered in lightness in both themes, so that it reads without hue.
  const ramp = [
    tint('series-2', 0.24),
    tint('water', 0.9),
    mix(token('series-0'), token('ink'), 0.35),
  ];
  return Array.from({ length: count }, (_, index) => {
    // The first class of a level is the empty tank.
    if (by === 'level')
      return index === 0 ? bare : along(ramp, (index - 1) / Math.max(count - 2, 1));
    const [series, isRepeat] = [index % STRENGTHS.length, index >= STRENGTHS.length];
    const strength = series === 1 && !isLight ? 0.78 : STRENGTHS[series];
    return tint(
      `series-${series}`,
      isRepeat ? strength + (strength < 0.55 ? 0.4 : -0.4) : strength,
    );
  });
}
