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

export function answerInWords({ value, low, high }: Estimate, check: Check): string {
  return valueInWords(value, check, (high - low) / 2);
}

export function certaintyInWords(answer: Answer, check: Check): string {
  const { value, method, runs } = answer;
  if (isSampled(answer)) {
    const source = runs ? formatCount(runs, 'simulated run') : METHODS.simulation;
    return `Estimated from ${source}: ${boundsInWords(answer, check)}, with 99% confidence.`;
  }
  const margin = marginOf(answer);
  const number = formatNumber(value, 8);
  if (margin <= EXACT * Math.abs(value) || margin < 1e-11)
    return `Exact, by ${METHODS[method]}: ${number}`;
  return `By ${METHODS[method]}: ${number}, within ${formatNumber(margin, 1)}.`;
}

/** Such as `exact, by region analysis`, or `simulated, within ±0.01 with 99% confidence`. */
export function provenance(points: (Estimate & { method: Method })[]): string {
  const sampled = points.filter(isSampled);
  const widest = sampled.reduce((most, point) => Math.max(most, marginOf(point)), 0);
  const simulated = `simulated, within ±${formatNumber(widest, 2)} with 99% confidence`;
  return [...new Set(points.map(({ method }) => method))]
    .map((method) => (isSampled({ method }) ? simulated : `exact, by ${METHODS[method]}`))
    .join(' or ');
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
