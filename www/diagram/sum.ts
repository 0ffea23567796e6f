import { type Child, h } from '../ui/dom';
import { formatCount, formatNumber } from '../ui/format';
import { tableAlternative } from '../ui/table';
import type { Sum, Summary, Term } from '../generated/types';

const MOST_TERMS = 5;
const DIGITS = 6;

function integral({ from, to, weight }: Term): Child {
  return h(
    'span',
    { class: 'diagram-term' },
    weight !== 1 && `${formatNumber(weight)} · `,
    h('span', { class: 'diagram-integral' }, '∫'),
    h(
      'span',
      { class: 'diagram-limits' },
      h('span', {}, formatNumber(to)),
      h('span', {}, formatNumber(from)),
    ),
    h('i', {}, 'g'),
    '(',
    h('i', {}, 's'),
    ') d',
    h('i', {}, 's'),
  );
}

function joined(terms: Term[], write: (term: Term) => Child): Child[] {
  const written = terms.slice(0, MOST_TERMS).flatMap((term) => [' + ', write(term)]);
  return [...written.slice(1), terms.length > MOST_TERMS && ' + …'];
}

/** The intervals of s on which the formula holds, as a sentence. */
export function intervalsInWords({ at, terms }: Sum, { branches }: Summary): string {
  const where = branches.length > 1 ? ' in this branch' : '';
  const intervals = terms.filter(({ shown }) => shown).map(({ interval }) => interval);
  const hidden = intervals.length - MOST_TERMS;
  const list = intervals.slice(0, MOST_TERMS).join(', for ') || 'no s';
  const rest = hidden > 0 ? `, and on ${formatCount(hidden, 'more interval')}` : '';
  return `At t = ${formatNumber(at)} the formula holds${where} for ${list}${rest}.`;
}

/** The answer as a sum of integrals of the density. */
export function writtenSum(sum: Sum, { delay, slice, samples, branches }: Summary): Child[] {
  const { terms, total } = sum;
  const result = formatNumber(total, samples ? 4 : DIGITS);
  const equals = samples ? ' ≈ ' : ' = ';
  const values = joined(terms, ({ probability }) => formatNumber(probability, DIGITS));
  const spoken = terms
    .slice(0, MOST_TERMS)
    .map(({ interval, probability }) => `${formatNumber(probability, DIGITS)} for ${interval}`);
  const formula = h(
    'p',
    {
      class: 'diagram-sum',
      role: 'math',
      'aria-label': `The probability is ${result}${spoken.length > 0 ? `: ${spoken.join(', ')}` : ''}`,
    },
    h('i', {}, 'P'),
    slice && ' (in this slice)',
    ...(delay && terms.length > 0 ? [equals, ...joined(terms, integral)] : []),
    ...(terms.length > 1 ? [equals, ...values] : []),
    // Being close to 1 is not being certain.
    result === '1' && total < 1 ? ' ≈ ' : equals,
    h('strong', { 'data-total': total }, result),
  );
  if (terms.length <= MOST_TERMS && branches.length <= 1) return [formula];
  const rows = terms.map((term) => [term.interval, term.branch, term.weight, term.probability]);
  const header = ['Interval', 'Branch', 'Weight', 'Probability'];
  return [
    formula,
    terms.length > 0 && tableAlternative('The sum', () => [header, ...rows]).element,
  ];
}
