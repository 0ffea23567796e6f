// The time cursor, and the hour of the day where the model tells it.
import type { Outline, Parameter, Report } from '../../generated/types';
import { formatNumber } from '../../ui/format';

/** The parameter that gives the hour of the day at time 0. Its label says so with "o'clock". */
export function startParameter(outline: Outline): Parameter | undefined {
  return outline.parameters.find(({ label, range }) => range && /o['’]clock/i.test(label ?? ''));
}

/** Such as `8 h (18:00)`, or `20 h (06:00, day 2)`. */
export function timeInWords(time: number, outline: Outline): string {
  const elapsed = `${formatNumber(time)} h`;
  const start = Number(startParameter(outline)?.value);
  if (!(start >= 0)) return elapsed;
  const minutes = Math.round((start + time) * 60);
  const day = Math.floor(minutes / 1440);
  const clock = [Math.floor(minutes / 60) % 24, minutes % 60].map((n) => `${n}`.padStart(2, '0'));
  return `${elapsed} (${clock.join(':')}${day > 0 ? `, day ${day + 1}` : ''})`;
}

/** The report's time that is nearest to the cursor. Without a cursor it is the worst moment. */
export function cursorIndex({ times, unserved_demand }: Report, time: number | null): number {
  if (time === null) {
    const worst = Math.max(...unserved_demand.map(({ value }) => value));
    // On a plateau, its start.
    return unserved_demand.findIndex(({ value }) => value >= worst * (1 - 1e-9));
  }
  const misses = times.map((t) => Math.abs(t - time));
  return Math.max(0, misses.indexOf(Math.min(...misses)));
}
