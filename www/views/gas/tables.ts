// The steady states side by side: pressures at one load, and the lack of service at every load.
import type { Cell } from '../../core/view';
import { type Option, select, smallPrint } from '../../ui/controls';
import { type Child, h, setChildren } from '../../ui/dom';
import { capitalised, formatNumber } from '../../ui/format';
import { headed, tableBox } from '../../ui/table';
import type { Figure } from './figure';
import { formatPressure } from './scene';
import type { Report, State } from '../../generated/types';

const MOST_ROWS = 200;
const MOST_COLUMNS = 40;

/** A text, and whether it tells of a lack of service. */
interface Entry {
  text: string;
  value: Cell;
  lacking: boolean;
}

interface Row {
  name: string;
  load: number;
  entry(state: State): Entry;
}

function cellsOf({ setups, situations }: Report, { load, entry }: Row): (Entry | null)[] {
  const bySetup = new Map(situations.filter((s) => s.load === load).map((s) => [s.setup, s]));
  return setups.map((_, setup) => (bySetup.has(setup) ? entry(bySetup.get(setup)!.state) : null));
}

/** A table with a column for each setup of the network. */
function grid(report: Report, label: string, corner: string, rows: Row[]): HTMLElement {
  const cell = (entry: Entry | null): HTMLElement =>
    h(
      'td',
      { class: entry?.lacking ? 'number gas-lacking' : 'number' },
      entry?.text ?? '',
      entry?.lacking && h('span', { class: 'visually-hidden' }, ' (unserved)'),
    );
  const heads = report.setups.slice(0, MOST_COLUMNS).map(({ name }) => {
    const parts = name.split(', ').map((part): Child => h('div', {}, part));
    return h('th', { class: 'number', scope: 'col' }, ...parts);
  });
  const lines = rows.slice(0, MOST_ROWS).map((row) => {
    const cells = cellsOf(report, row).slice(0, MOST_COLUMNS).map(cell);
    return h('tr', {}, h('th', { scope: 'row' }, row.name), ...cells);
  });
  const cut = rows.length > MOST_ROWS || report.setups.length > MOST_COLUMNS;
  return tableBox(
    label,
    'gas-table',
    headed([h('th', { scope: 'col' }, corner), ...heads], h('tbody', {}, ...lines)),
    cut && smallPrint('The table goes on. Export it to see all of it.'),
  );
}

function csv(report: Report, corner: string, rows: Row[]): Cell[][] {
  const lines = rows.map((row) => [
    row.name,
    ...cellsOf(report, row).map((entry) => entry?.value ?? ''),
  ]);
  return [[corner, ...report.setups.map(({ name }) => name)], ...lines];
}

export const pressures: Figure = (root, context) => {
  let again = (): void => {};
  const levels = select('Demand', (load) => [context.save({ load }), again()]);
  const content = h('div');
  root.append(levels.element, content, smallPrint('Pressures in mbar. A shaded node is unserved.'));

  function show(report: Report): void {
    again = () => show(report);
    const load = Math.max(0, report.loads.indexOf(context.settings({ load: '' }).load));
    const nodes = [...report.topology.nodes.entries()];
    nodes.sort(([, a], [, b]) => Number(b.role === 'supply') - Number(a.role === 'supply'));
    const rows = nodes.flatMap(([node, { name, role }]): Row[] => {
      const entry = ({ pressures: all, status }: State): Entry => ({
        text: all[node] == null ? 'offline' : formatPressure(all[node]),
        value: all[node] ?? 'offline',
        lacking: status[node] === 'short' || status[node] === 'offline',
      });
      return role === 'junction' ? [] : [{ name, load, entry }];
    });
    const options = report.loads.map((name): Option => [name, capitalised(name)]);
    levels.show(options, report.loads[load]);
    levels.element.hidden = options.length < 2;
    setChildren(content, grid(report, 'Pressures', 'Node', rows));
    context.offer({ title: 'Pressures', rows: () => csv(report, 'Node', rows) });
  }
  return show;
};

export const rewards: Figure = (root, context) => (report) => {
  const measures = [
    ['Nodes unserved', (state: State) => state.unserved_nodes],
    ['Demand unserved (Sm³/h)', (state: State) => state.unserved_demand],
  ] as const;
  const grids = measures.map(([title, measure]) => {
    const entry = (state: State): Entry => {
      const value = measure(state);
      return { text: formatNumber(value), value, lacking: value > 0 };
    };
    const rows = report.loads.map((name, load) => ({ name: capitalised(name), load, entry }));
    context.offer({ title: `${title} in each situation`, rows: () => csv(report, title, rows) });
    return h('div', {}, h('h3', {}, title), grid(report, title, 'Demand', rows));
  });
  const sentence =
    'The lack of service in each situation. An unserved node counts with its whole demand.';
  setChildren(root, ...grids, smallPrint(sentence));
};
