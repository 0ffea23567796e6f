import type { Cell } from '../core/view';
import { button } from './controls';
import { h, setChildren } from './dom';
import { formatCount, formatNumber } from './format';

const PAGE = 200;

/** A table whose first row is the header. It scrolls, and shows long data a page at a time. */
export function table(label: string, [header = [], ...rows]: Cell[][]): HTMLElement {
  const numeric = header.map((_, column) => typeof rows[0]?.[column] === 'number');
  const line = (tag: 'th' | 'td', cells: Cell[]): HTMLElement =>
    h(
      'tr',
      {},
      ...cells.map((cell, column) =>
        h(
          tag,
          { class: numeric[column] && 'number' },
          typeof cell === 'number' ? formatNumber(cell, 6) : cell,
        ),
      ),
    );
  const body = h('tbody');
  const more = button('', showMore, { kind: 'quiet' });
  function showMore(): void {
    const shown = body.rows.length;
    body.append(...rows.slice(shown, shown + PAGE).map((cells) => line('td', cells)));
    more.hidden = body.rows.length === rows.length;
    more.textContent = `Show more (${formatCount(rows.length - body.rows.length, 'row')} left)`;
  }
  showMore();
  const attributes = { class: 'table', tabindex: 0, role: 'group', 'aria-label': label };
  return h('div', attributes, h('table', {}, h('thead', {}, line('th', header)), body), more);
}

export interface TableAlternative {
  element: HTMLElement;
  /** Call this when the data has changed. */
  refresh(): void;
}

/** The folded table that stands under every canvas. Its rows are only made while it is open. */
export function tableAlternative(label: string, rows: () => Cell[][]): TableAlternative {
  const content = h('div');
  const summary = h('summary', {}, `${label} as a table`);
  const element = h('details', { class: 'alternative', ontoggle: refresh }, summary, content);
  function refresh(): void {
    setChildren(content, element.open && table(label, rows()));
  }
  return { element, refresh };
}
