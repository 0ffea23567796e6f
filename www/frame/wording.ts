// An answer in words: its value, how it was obtained and how sure it is.
import type { Answer, Check, Method } from '../core/types';
import { formatCount, formatNumber, formatPercent } from '../ui/format';

const METHODS: Record<Method, string> = {
  regions: 'region analysis',
  classes: 'state classes',
  markov: 'the Markov chain',
  simulation: 'simulation',
};

/** Below this, relative to the value, the bounds agree in every digit that is shown. */
const EXACT = 1e-8;

/** A value with no more digits than `margin` supports. */
export function valueInWords(value: number, { measure }: Check, margin = 0): string {
  const supported =
    margin > 0 && value !== 0
      ? Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(margin)) + 1
      : 4;
  const digits = Math.min(Math.max(supported, 2), 4);
  return measure === 'mean' ? formatNumber(value, digits) : formatPercent(value, digits);
}

export function answerInWords({ value, low, high }: Answer, check: Check): string {
  return valueInWords(value, check, (high - low) / 2);
}

export function certaintyInWords({ value, low, high, method, runs }: Answer, check: Check): string {
  const [from, to] = [low, high].map((end) => valueInWords(end, check, (high - low) / 20));
  if (method === 'simulation') {
    const source = runs ? formatCount(runs, 'simulated run') : METHODS.simulation;
    return `Estimated from ${source}: between ${from} and ${to}, with 99% confidence.`;
  }
  const margin = Math.max(value - low, high - value);
  const number = formatNumber(value, 8);
  if (margin <= EXACT * Math.abs(value) || margin < 1e-11)
    return `Exact, by ${METHODS[method]}: ${number}`;
  return `By ${METHODS[method]}: ${number}, within ${formatNumber(margin, 1)}.`;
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

/** Sets the reasons why no exact engine applied apart from the notes that qualify the number. */
export function sortedNotes(notes: string[]): { reasons: string[]; others: string[] } {
  const reasons = notes.filter((note) => /^`\w+` does not apply/.test(note));
  return { reasons, others: notes.filter((note) => !reasons.includes(note)) };
}
