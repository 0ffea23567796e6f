// What a study can run over, and at which values.
import { timeAxis } from '../chart/series';
import type { Axis, Check, Facts, Parameter } from '../generated/types';
import { formatNumber, labelOf, nameInWords } from '../ui/format';

/** The key of the time axis. No parameter has an empty name. */
export const TIME = '';

/** Sampling each point to the answer's own precision would take four times as long. */
export const SWEEP_PRECISION = 0.01;

/** A parameter with no more steps than this is drawn like a list of choices. */
const FEW = 9;

export interface Dimension {
  /** A parameter's name, or `TIME`. */
  key: string;
  axis: Axis;
  /** Its values as the core takes them, and where each is drawn. */
  values: string[];
  places: number[];
  /** Whether a rough picture can do with only some of the values. */
  gradual: boolean;
  /** Where the model stands now. */
  present: number;
}

export function parameterOption(parameter: Parameter): [string, string] {
  return [parameter.name, labelOf(parameter)];
}

export function hasRange({ range }: Parameter): boolean {
  return range !== null && range[0] < range[1];
}

export function isMovable(parameter: Parameter): boolean {
  return hasRange(parameter) || parameter.choices.length > 0;
}

/** At most about `most` round numbers from one end to the other, each a multiple of `grain` from the first. */
export function roundValues(
  [from, to]: [number, number],
  most: number,
  grain: number | null = null,
): number[] {
  const unit = grain ?? 1;
  const least = Math.max((to - from) / (most - 1) / unit, grain ? 1 : 0) * (1 - 1e-9);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = unit * power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
  const origin = grain ? from : Math.floor(from / step) * step;
  const inside = Array.from({ length: most }, (_, index) => origin + (index + 1) * step)
    .map((value) => (Math.abs(value) < step / 1e6 ? 0 : Number(value.toPrecision(14))))
    .filter((value) => value > from + step / 4 && value < to - step / 4);
  return [...new Set([from, ...inside, to])];
}

export function timeDimension({ horizon, at, unit }: Facts, most: number): Dimension {
  const places = roundValues([0, Math.max(horizon, at)], most);
  const axis = timeAxis(unit);
  // One analysis answers for all times at once.
  return { key: TIME, axis, values: places.map(String), places, gradual: false, present: at };
}

function categories(parameter: Parameter, values: string[], names: string[]): Dimension {
  const [axis, places] = [{ label: labelOf(parameter), names }, values.map((_, index) => index)];
  return {
    key: parameter.name,
    axis,
    values,
    places,
    gradual: false,
    present: values.indexOf(parameter.value),
  };
}

export function parameterDimension(parameter: Parameter, most: number): Dimension {
  const { name: key, choices, value, range, step } = parameter;
  const label = labelOf(parameter);
  if (!range) return categories(parameter, choices, choices.map(nameInWords));
  const places = roundValues(range, most, step);
  const values = places.map(String);
  if (step === null || places.length > FEW)
    return {
      key,
      axis: { label },
      values,
      places,
      gradual: places.length > FEW,
      present: Number(value),
    };
  return categories(parameter, values, values);
}

/** A value of a dimension, for a legend. */
export function placeInWords({ key, axis, values }: Dimension, index: number): string {
  const number = Number(values[index]);
  return Number.isNaN(number) ? (axis.names?.[index] ?? '') : `${key} = ${formatNumber(number)}`;
}

/** The axis for a check's answers. Probabilities get all of 0 to 1, unless they would look flat on it. */
export function answerAxis({ name, measure }: Check, values: number[]): Axis {
  if (measure === 'mean') return { label: `${nameInWords(name)} (mean)` };
  const known = values.filter(Number.isFinite);
  const spread =
    known.reduce((a, b) => Math.max(a, b), 0) - known.reduce((a, b) => Math.min(a, b), 1);
  const label = `${nameInWords(name)} (probability)`;
  return spread > 1e-9 && spread < 0.4 ? { label } : { label, range: [0, 1] };
}
