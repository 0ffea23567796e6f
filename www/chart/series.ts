// The usual parts of a chart, from what the core answers.
import type { Axis, Estimate, Series } from '../generated/types';
import type { Point } from '../ui/frame';

/** A curve through estimates, with their intervals as a band where they were sampled. */
export function estimated(
  x: number[],
  points: (Estimate | null | undefined)[],
  sampled: boolean,
  look: Partial<Series> = {},
): Series {
  const of = (end: keyof Estimate): number[] => points.map((point) => point?.[end] ?? NaN);
  return {
    name: '',
    x,
    y: of('value'),
    ...(sampled && { low: of('low'), high: of('high') }),
    ...look,
  };
}

export function through(name: string, corners: Point[]): Series {
  return { name, x: corners.map(([x]) => x), y: corners.map(([, y]) => y) };
}

export function timeAxis(unit: string | null, name = 'Time'): Axis {
  return { label: unit ? `${name} (${unit})` : name };
}

/** Line styles for curves that share a colour. */
export const LINE_STYLES = ['solid', 'dashed', 'thin'] as const;
