import type { Cell } from '../core/view';
import { button } from './controls';
import { type Child, h, setChildren } from './dom';
import { formatCount, formatNumber } from './format';

const PAGE = 200;

/** A cell of a table, whose numbers stand to the right. */
export function tableCell(tag: 'th' | 'td', isNumber: boolean, ...content: Child[]): HTMLElement {
  return h(tag, { class: isNumber && 'number' }, ...content);
}

/** Holds a table, and scrolls also by keyboard. */
export function tableBox(label: string, kind: string, ...content: Child[]): HTMLElement {
  return h(
    'div',
    { class: `table ${kind}`, tabindex: 0, role: 'group', 'aria-label': label },
    ...content,
  );
}

export function headed(heads: Child[], body: HTMLElement): HTMLElement {
  return h('table', {}, h('thead', {}, h('tr', {}, ...heads)), body);
}

/** A table whose first row is the header. It scrolls, and shows long data a page at a time. */
export function table(label: string, [header = [], ...rows]: Cell[][]): HTMLElement {
  const numeric = header.map((_, column) => typeof rows[0]?.[column] === 'number');
  const line = (tag: 'th' | 'td', cells: Cell[]): HTMLElement[] =>
    cells.map((cell, column) =>
      tableCell(tag, numeric[column], typeof cell === 'number' ? formatNumber(cell, 6) : cell),
    );
  const body = h('tbody');
  const more = button('', showMore, { kind: 'quiet' });
  function showMore(): void {
    const shown = body.rows.length;
    body.append(
      ...rows.slice(shown, shown + PAGE).map((cells) => h('tr', {}, ...line('td', cells))),
    );
    more.hidden = body.rows.length === rows.length;
    more.textContent = `Show more (${formatCount(rows.length - body.rows.length, 'row')} left)`;
  }
  showMore();
  return tableBox(label, '', headed(line('th', header), body), more);
}

export interface TableAlternative {
  element: HTMLElement;
  /** Call this when the data has changed. */
  refresh(): void;
}

/** The folded table that stands under every picture. Its rows are only made while it is open. */
export function tableAlternative(label: string, rows: () => Cell[][]): TableAlternative {
  const content = h('div');
  const summary = h('summary', {}, `${label} as a table`);
  const element = h('details', { class: 'alternative', ontoggle: refresh }, summary, content);
  function refresh(): void {
    setChildren(content, element.open && table(label, rows()));
  }
  return { element, refresh };
}
