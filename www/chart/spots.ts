// Finding a datum by where it was drawn.
import type { Spot } from '../generated/types';

function least(spots: Spot[], cost: (spot: Spot) => number): Spot | undefined {
  let [best, lowest]: [Spot | undefined, number] = [undefined, Infinity];
  for (const spot of spots) {
    const own = cost(spot);
    if (own < lowest) [best, lowest] = [spot, own];
  }
  return best;
}

/** The spot nearest to a pointer, where a pixel up or down counts `weight` times one across. */
export function nearest(spots: Spot[], x: number, y: number, weight: number): Spot | undefined {
  return least(spots, ({ left, top }) => (left - x) ** 2 + (weight * (top - y)) ** 2);
}

/** The spot one series or one index further, or the same where there is none. */
export function neighbour(spots: Spot[], from: Spot, along: 'series' | 'index', by: number): Spot {
  const other = along === 'series' ? 'index' : 'series';
  const ahead = spots.filter(
    (spot) =>
      (spot[along] - from[along]) * by > 0 && (along === 'series' || spot.series === from.series),
  );
  const cost = (spot: Spot): number =>
    Math.abs(spot[along] - from[along]) * 1e6 + Math.abs(spot[other] - from[other]);
  return least(ahead, cost) ?? from;
}
