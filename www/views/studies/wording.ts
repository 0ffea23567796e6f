// How a set of answers was obtained.
import type { Method } from '../../core/types';
import { formatNumber } from '../../ui/format';
import type { Point } from './types';

const MOST_NOTES = 4;

const METHODS: Record<Method, string> = {
  regions: 'exact, by region analysis',
  classes: 'exact, by state classes',
  markov: 'exact, by the Markov chain',
  simulation: 'simulated',
};

/** Such as `exact, by region analysis`, or `simulated, within ±0.01 with 99% confidence`. */
export function provenance(points: Point[]): string {
  const widest = points
    .filter(({ method }) => method === 'simulation')
    .reduce((most, { value, low, high }) => Math.max(most, value - low, high - value), 0);
  const margin = `, within ±${formatNumber(widest, 2)} with 99% confidence`;
  return [...new Set(points.map(({ method }) => method))]
    .map((method) => METHODS[method] + (method === 'simulation' ? margin : ''))
    .join(' or ');
}

/** One note of each kind: the pieces of a study bring notes that differ only in their details. */
export function distinctNotes(notes: Iterable<string>): string[] {
  const kinds = new Map<string, string>();
  for (const note of notes) {
    const kind = note
      .replaceAll(/ \d\S*/g, '')
      .split(' ', 5)
      .join(' ');
    if (!kinds.has(kind)) kinds.set(kind, note);
  }
  return [...kinds.values()].slice(0, MOST_NOTES);
}
