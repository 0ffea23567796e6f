import { formatNumber } from '../../ui/format';
import type { Scenario } from '../../generated/types';

/** A service level as the fraction that it is, such as `2/3`. */
export function fraction(level: number): string {
  for (let below = 1; below <= 120; below++) {
    const above = Math.round(level * below);
    if (Math.abs(level * below - above) < 1e-9)
      return below === 1 ? String(above) : `${above}/${below}`;
  }
  return formatNumber(level);
}

/** A name as a model has to write it. */
function quoted(name: string): string {
  return /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `\`${name}\``;
}

/** The body of a `disaster` line. */
export function arcs(failures: Scenario['failures']): string {
  return failures
    .map(([name, copies]) => (copies === 1 ? quoted(name) : `${copies}*${quoted(name)}`))
    .join(' + ');
}

/** Strategies' codes as a phrase, with hyphens at which no line breaks. */
export function listed(codes: string[]): string {
  return new Intl.ListFormat('en-GB').format(codes).replaceAll('-', '\u2011');
}
