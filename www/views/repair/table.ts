// The strategies side by side. Cells fill in as their answers come, and keep the old ones until then.
import type { Cell } from '../../core/view';
import { h, redraw } from '../../ui/dom';
import { formatNumber } from '../../ui/format';
import { noteInWords } from '../../ui/notes';
import { headed, tableBox } from '../../ui/table';
import { isSampled, marginOf } from '../../ui/wording';
import { colourOf, type Question } from './measures';
import type { Candidate, Measured } from '../../generated/types';

export interface Column {
  id: string;
  title: string;
  detail: string;
  question: Omit<Question, 'candidate'>;
  /** Figures to show beside ours, by the strategy's code. */
  published?: Record<string, number>;
}

export interface StrategyTable {
  element: HTMLElement;
  /** Starts on new rows and columns. All that it holds is out of date from then on. */
  layOut(candidates: Candidate[], columns: Column[], hidden: string[]): void;
  fill(candidate: Candidate, column: Column, measured: Measured): void;
  markBest(codes: string[]): void;
  rows(): Cell[][];
}

const key = ({ code }: Candidate, { id }: Column): string => `${code} ${id}`;

export function strategyTable(draw: (code: string, shown: boolean) => void): StrategyTable {
  const element = tableBox('Strategies', 'repair-table');
  const results = new Map<string, Measured>();
  const cells = new Map<string, HTMLElement>();
  const badges = new Map<string, HTMLElement>();
  let shape: { candidates: Candidate[]; columns: Column[] } = { candidates: [], columns: [] };

  function heading(candidate: Candidate, shown: boolean): HTMLElement {
    const { code, label, current } = candidate;
    const style = `accent-color: var(--series-${colourOf(candidate)})`;
    const box = h('input', { type: 'checkbox', checked: shown, style });
    box.addEventListener('change', () => draw(code, box.checked));
    const title = 'No other strategy is both cheaper and more likely to recover';
    const badge = h('span', { class: 'badge good', title }, 'unbeaten');
    badge.hidden = badges.get(code)?.hidden ?? true;
    badges.set(code, badge);
    const words = h('span', { class: 'repair-label muted' }, label);
    const own = current && h('span', { class: 'badge' }, 'in the model');
    const name = h('label', { title: label }, box, h('b', {}, code), words);
    return h('th', { scope: 'row' }, h('div', { class: 'repair-strategy' }, name, own, badge));
  }

  function cell(candidate: Candidate, column: Column): HTMLElement {
    const made = h('td', { class: 'number', 'data-column': column.id, 'data-stale': true });
    cells.set(key(candidate, column), made);
    write(candidate, column);
    return made;
  }

  function write(candidate: Candidate, column: Column): void {
    const target = cells.get(key(candidate, column));
    const measured = results.get(key(candidate, column));
    const point = measured?.points[0];
    if (!target || !point) return target?.replaceChildren('…');
    const sampled = isSampled(measured);
    const published = column.published?.[candidate.code];
    const margin = formatNumber(marginOf(point), 2);
    target.replaceChildren(
      (sampled ? '≈ ' : '') + written(point.value, column.question.measure, sampled),
      published === undefined ? '' : h('div', { class: 'muted' }, published.toFixed(7)),
    );
    target.dataset.value = String(point.value);
    const bound = column.question.measure === 'states' ? [] : [`± ${margin}`];
    target.title = [...bound, ...measured.notes.map(noteInWords)].join('; ');
  }

  function layOut(candidates: Candidate[], columns: Column[], hidden: string[]): void {
    shape = { candidates, columns };
    cells.clear();
    const titles = columns.map(({ id, title, detail }) =>
      h(
        'th',
        { class: 'number', scope: 'col', 'data-column': id },
        h('b', {}, title),
        h('div', {}, detail),
      ),
    );
    const rows = candidates.map((candidate) =>
      h(
        'tr',
        { 'data-strategy': candidate.code },
        heading(candidate, !hidden.includes(candidate.code)),
        ...columns.map((column) => cell(candidate, column)),
      ),
    );
    const corner = h('th', { scope: 'col' }, h('b', {}, 'Strategy'));
    redraw(element, headed([corner, ...titles], h('tbody', {}, ...rows)));
  }

  function fill(candidate: Candidate, column: Column, measured: Measured): void {
    results.set(key(candidate, column), measured);
    cells.get(key(candidate, column))?.removeAttribute('data-stale');
    write(candidate, column);
  }

  function rows(): Cell[][] {
    const { candidates, columns } = shape;
    const value = (candidate: Candidate, column: Column): Cell => {
      const stale = cells.get(key(candidate, column))?.hasAttribute('data-stale');
      return stale ? '' : (results.get(key(candidate, column))?.points[0]?.value ?? '');
    };
    return [
      ['strategy', ...columns.map(({ id }) => id)],
      ...candidates.map((each) => [each.code, ...columns.map((column) => value(each, column))]),
    ];
  }

  function markBest(codes: string[]): void {
    for (const [code, badge] of badges) badge.hidden = !codes.includes(code);
  }

  return { element, layOut, fill, markBest, rows };
}

function written(value: number, measure: Question['measure'], sampled: boolean): string {
  if (measure === 'states')
    return value < 1e6
      ? value.toLocaleString('en')
      : value.toExponential(1).replace('+', '').replace('Infinity', 'countless');
  if (measure === 'total_cost')
    return value >= 1 && value < 1e6 && !sampled ? value.toFixed(2) : formatNumber(value);
  if (value > 0 && value < 1e-5) return formatNumber(value, 3);
  // Enough places to tell a highly available plant from a perfect one.
  const nines = measure === 'recovery' || value > 1 - 1e-12 ? 0 : -Math.log10(1 - value);
  return value.toFixed(sampled ? 3 : Math.max(7, Math.ceil(nines) + 1));
}
