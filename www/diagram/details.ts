import { type Child, h } from '../ui/dom';
import { formatNumber, withCode } from '../ui/format';
import type { Point } from '../ui/frame';
import { tableCell } from '../ui/table';
import type { Details } from '../generated/types';

const FEW_TANKS = 4;
const MOST_TANKS = 12;
const MOST_EXITS = 4;

function signed(value: number): string {
  return value > 0 ? `+${formatNumber(value)}` : formatNumber(value);
}

/** Among many tanks, those whose level is the same throughout the region only get a mention. */
function levels(all: Details['tanks'], sampled: boolean): Child[] {
  const isSteady = ({ level }: Details['tanks'][number]): boolean =>
    all.length > FEW_TANKS && !/[st]/.test(level);
  const tanks = all.filter((tank) => !isSteady(tank));
  const steady = all.filter(isSteady).map(({ name, level }) => `${name}\u00a0${level}`);
  const line = (tag: 'th' | 'td', name: string, formula: string, ...numbers: string[]): Child =>
    h(
      'tr',
      {},
      h(tag, {}, name),
      !sampled && h(tag, {}, formula),
      ...numbers.map((text) => tableCell(tag, true, text)),
    );
  const rows = tanks
    .slice(0, MOST_TANKS)
    .map(({ name, level, value, drift }) =>
      line(
        'td',
        name,
        level,
        sampled ? `≈ ${formatNumber(value, 3)}` : formatNumber(value),
        signed(drift),
      ),
    );
  const hidden = tanks.length - rows.length + Math.max(steady.length - MOST_TANKS, 0);
  return [
    rows.length > 0 &&
      h('table', {}, line('th', 'Tank', 'Level', sampled ? 'Level' : 'Here', 'Drift'), ...rows),
    steady.length > 0 &&
      h(
        'p',
        {},
        h('span', { class: 'muted' }, 'Drift 0: '),
        steady.slice(0, MOST_TANKS).join(', '),
      ),
    hidden > 0 && h('p', { class: 'muted' }, `and ${hidden} more in the table`),
  ];
}

/** What the tooltip says about the region at a point. */
export function detailsContent(details: Details, [s, t]: Point, sampled: boolean): Child[] {
  const fact = (name: string, ...content: Child[]): Child[] => [
    h('dt', {}, name),
    h('dd', {}, ...content),
  ];
  const exits = details.exits
    .slice(0, MOST_EXITS)
    .map(({ words, line }) => h('div', {}, ...withCode(words), line && ` at ${line}`));
  const hidden = details.exits.length - exits.length;
  return [
    h(
      'header',
      { class: 'spread' },
      h('strong', {}, `Region ${details.number}`),
      h('span', { class: 'muted number' }, ` s = ${formatNumber(s, 8)}, t = ${formatNumber(t, 8)}`),
    ),
    h(
      'dl',
      {},
      ...fact('Marking', details.marking),
      ...fact('Begins', ...withCode(details.entry)),
      ...fact('Ends', ...exits, hidden > 0 && `and ${hidden} more`),
      ...(details.holds === null ? [] : fact('Formula', details.holds ? 'holds' : 'does not hold')),
    ),
    ...levels(details.tanks, sampled),
  ];
}
