// Reading a run at a time.
import type { Level, NetRun } from '../generated/types';
import type { Point } from '../ui/frame';

/** The last index whose key is at most `time`, or 0. Keys ascend. */
function lastUpTo<Item>(items: readonly Item[], key: (item: Item) => number, time: number): number {
  let [low, high] = [0, items.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    // A cursor that was typed as 0.3 has reached an event at 0.1 + 0.2.
    if (key(items[middle]) <= time * (1 + 1e-12)) low = middle;
    else high = middle;
  }
  return low;
}

export function instantAt({ instants }: NetRun, time: number): number {
  return lastUpTo(instants, (instant) => instant.time, time);
}

export function levelAt({ curve }: Level, time: number): number {
  const index = lastUpTo(curve, ([t]) => t, time);
  const [from, level] = curve[index];
  const [to, next] = curve[index + 1] ?? [Infinity, level];
  return level + (next - level) * Math.max((time - from) / (to - from), 0);
}

/** The top of a tank's scale: its capacity, or else the most that it holds on this run. */
export function scaleOf({ capacity, curve }: Level): number {
  return capacity ?? curve.reduce((most, [, level]) => Math.max(most, level), 0);
}

/** The tanks' levels or, in a net without tanks, the tokens in each place. */
export function curvesOf({ tanks, places, instants, horizon }: NetRun): Level[] {
  if (tanks.length > 0) return tanks;
  return places.map((name, place) => {
    let held = instants[0].tokens[place];
    const curve: Point[] = [[0, held]];
    for (const { time, tokens } of instants) {
      if (tokens[place] !== held) curve.push([time, held], [time, (held = tokens[place])]);
    }
    return { name, capacity: null, curve: [...curve, [horizon, held]] };
  });
}
