import type { Parameter } from '../generated/types';
import { type Child, h } from './dom';

/** A number with at most this many significant digits, and without trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  if (Number.isNaN(value)) return '–';
  const size = Math.abs(value);
  const sign = value < 0 ? '−' : '';
  if (size === Infinity) return `${sign}∞`;
  if (size !== 0 && (size < 1e-5 || size >= 1e9)) {
    return (
      sign +
      size
        .toExponential(digits - 1)
        .replace(/(\.\d*?[1-9])0+e|\.0+e/, '$1e')
        .replace('+', '')
    );
  }
  return sign + (size >= 10 ** digits ? Math.round(size) : Number(size.toPrecision(digits)));
}

/** `3.5 h`, or the bare number where the model names no unit. */
export function withUnit(value: number, unit: string | null, digits = 4): string {
  return unit ? `${formatNumber(value, digits)} ${unit}` : formatNumber(value, digits);
}

/** A probability in per cent. It reads 0% or 100% only where it is that, to twelve places. */
export function formatPercent(probability: number, digits = 4): string {
  if (Math.abs(probability) < 1e-12) return '0%';
  const rest = 1 - probability;
  const needed = rest > 1e-12 ? Math.ceil(-Math.log10(rest)) + 1 : 0;
  return `${formatNumber(100 * probability, Math.max(digits, needed))}%`;
}

/** A whole number with its thousands apart, and its noun: `12,000 runs`. */
export function formatCount(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

/** A name from a model as words: `fastest_repair` gives `Fastest repair`. */
export function nameInWords(name: string): string {
  return capitalised(name.replaceAll('_', ' '));
}

export function labelOf({ label, name }: Parameter): string {
  return label ?? nameInWords(name);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A sentence of the core's, with what stands between backticks set as code. */
export function withCode(sentence: string): Child[] {
  return sentence.split(/`([^`]+)`/).map((part, index) => (index % 2 ? h('code', {}, part) : part));
}

/** The same, with no line break inside a formula. */
export function prose(sentence: string): Child[] {
  return withCode(sentence.replace(/ ([=<>≤≥+−]) /g, '\u00a0$1\u00a0'));
}
