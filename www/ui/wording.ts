// Answers in words: a value, how it was obtained and how sure it is.
import type { Answer, Check, Estimate, Method } from '../generated/types';
import { formatCount, formatNumber, formatPercent } from './format';
import { clamp } from './frame';

const METHODS: Record<Method, string> = {
  regions: 'region analysis',
  classes: 'state classes',
  markov: 'the Markov chain',
  simulation: 'simulation',
};

/** Below this, relative to the value, the bounds agree in every digit that is shown. */
const EXACT = 1e-8;

/** Below this, relative to a chart's largest value, they would not show in it. */
const VISIBLE = 1e-4;

/** What a value is of. Anything but a mean is a probability. */
type Measured = Pick<Check, 'measure'>;

/** Whether a result's bounds are a confidence interval. */
export function isSampled(result: { method: Method | null } | null | undefined): boolean {
  return result?.method === 'simulation';
}

/** A value with no more digits than `margin` supports. */
export function valueInWords(value: number, { measure }: Measured, margin = 0, most = 4): string {
  const supported =
    margin > 0 && value !== 0
      ? Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(margin)) + 1
      : 4;
  const digits = clamp(supported, 2, most);
  return measure === 'mean' ? formatNumber(value, digits) : formatPercent(value, digits);
}

/** Such as `between 61.7% and 62.6%`, with the digits that tell the two apart. */
export function boundsInWords({ low, high }: Estimate, of: Measured = { measure: 'mean' }): string {
  const [from, to] = [low, high].map((end) => valueInWords(end, of, (high - low) / 20, 8));
  return `between ${from} and ${to}`;
}

export function marginOf({ value, low, high }: Estimate): number {
  return Math.max(value - low, high - value);
}

/** One digit, rounded up. */
function formatMargin(margin: number): string {
  const unit = 10 ** Math.floor(Math.log10(Math.max(margin, 1e-300)));
  return formatNumber(Math.max(1, Math.ceil(margin / unit)) * unit, 1);
}

export function answerInWords(
  { value, low, high, complement }: Estimate & { complement?: number | null },
  check: Check,
): string {
  // What sets it apart from 0 or 1 is all that there is to read.
  if (complement) return `1 − ${formatNumber(complement, 2)}`;
  if (low > 0 && high < 1e-12) return formatNumber(value, 2);
  return valueInWords(value, check, (high - low) / 2);
}

function isExact(estimate: Estimate): boolean {
  return marginOf(estimate) <= Math.max(EXACT * Math.abs(estimate.value), 1e-11);
}

export function certaintyInWords(answer: Answer, check: Check): string {
  const { value, method, runs, complement } = answer;
  if (isSampled(answer)) {
    const source = runs ? formatCount(runs, 'simulated run') : METHODS.simulation;
    return `Estimated from ${source}: ${boundsInWords(answer, check)}, with 99% confidence.`;
  }
  const margin = formatMargin(marginOf(answer));
  const number = complement ? `1 − ${formatNumber(complement)}` : formatNumber(value, 8);
  if (!isExact(answer)) return `By ${METHODS[method]}: ${number}, within ${margin}.`;
  // A bare 0 or 1 would read as a certainty.
  const isBare = answer.low < answer.high && check.measure !== 'mean' && /^[01]$/.test(number);
  const isSmall = !complement && marginOf(answer) > EXACT * Math.abs(value);
  return `Exact, by ${METHODS[method]}: ${number}${isBare || isSmall ? `, within ${margin}` : ''}`;
}

/** Such as `exact, by region analysis`, or `simulated, within ±0.01 with 99% confidence`. */
export function provenance(points: (Estimate & { method: Method })[]): string {
  const how = (method: Method): string => {
    const own = points.filter((point) => point.method === method);
    const widest = own.reduce((most, point) => Math.max(most, marginOf(point)), 0);
    const largest = own.reduce((most, point) => Math.max(most, Math.abs(point.value)), 0);
    if (isSampled({ method }))
      return `simulated, within ±${formatNumber(widest, 2)} with 99% confidence`;
    return widest <= Math.max(VISIBLE * largest, 1e-11)
      ? `exact, by ${METHODS[method]}`
      : `by ${METHODS[method]}, within ±${formatMargin(widest)}`;
  };
  return [...new Set(points.map(({ method }) => method))].map(how).join(' or ');
}

export function verdictInWords({ bounded, holds }: Answer): { label: string; tone: string } | null {
  if (!bounded) return null;
  if (holds == null) return { label: 'Undecided', tone: 'warn' };
  return holds ? { label: 'Holds', tone: 'good' } : { label: 'Fails', tone: 'bad' };
}

export function changeInWords(before: number, after: number, { measure }: Check): string {
  const change = after - before;
  if (Math.abs(change) <= 1e-12 * Math.max(1, Math.abs(before))) return 'No change';
  const size =
    measure === 'mean'
      ? formatNumber(Math.abs(change), 3)
      : `${formatNumber(100 * Math.abs(change), 3)} points`;
  return `${change > 0 ? 'Up' : 'Down'} ${size}`;
}
