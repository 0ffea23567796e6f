// The time cursor, and what the network may be like at that time.
import type { Context } from '../../core/view';
import { slider } from '../../ui/controls';
import { h, redraw, setChildren, uniqueId } from '../../ui/dom';
import { capitalised, formatNumber, formatPercent } from '../../ui/format';
import { clamp } from '../../ui/frame';
import { cursorIndex, timeInWords } from './clock';
import { formatPressure, NEGLIGIBLE, pressureRange, type Scene } from './scene';
import type { Report, Situation } from '../../generated/types';

const MOST_LISTED = 6;

export interface TimeCursor {
  slider: HTMLElement;
  panel: HTMLElement;
  /** Null empties both, as there is nothing to tell about this model. */
  show(report: Report | null): void;
}

/** Calls `draw` with the scene for the map whenever the time, the report or the choice changes. */
export function timeCursor(context: Context, draw: (scene: Scene) => void): TimeCursor {
  const { store } = context;
  let report: Report | null = null;
  let range: [number, number] = [0, 1];

  const move = (index: number): void => store.set({ time: report?.times[index] ?? null });
  const track = slider({ id: uniqueId() }, move);
  const reading = h('span', { class: 'number' });
  const name = h('label', { for: track.element.id }, 'Time');
  const row = h('div', { class: 'gas-time', hidden: true }, name, track.element, reading);
  const panel = h('div', { class: 'gas-panel' });
  const group = uniqueId();

  function update(): void {
    const outline = store.state.model?.outline;
    row.hidden = !report || report.times.length < 2;
    if (!report || !outline) return setChildren(panel);
    const index = cursorIndex(report, store.state.time);
    const words = timeInWords(report.times[index], outline);
    track.show(index, { max: report.times.length - 1 });
    track.element.ariaValueText = words;
    reading.textContent = words;

    const chance = (situation: Situation): number => situation.probability[index] ?? 0;
    const possible = report.situations.filter((situation) => chance(situation) > NEGLIGIBLE);
    possible.sort((a, b) => chance(b) - chance(a)).splice(MOST_LISTED);
    const preferred = context.settings({ situation: '' }).situation;
    const shown = possible.find(({ name }) => name === preferred) ?? possible[0] ?? null;
    redraw(
      panel,
      h('h3', {}, row.hidden ? 'Steady state' : `Expected at ${words}`),
      facts([
        ['Nodes unserved', formatNumber(rounded(report.unserved_nodes[index].value), 3)],
        ['Demand unserved', `${formatNumber(rounded(report.unserved_demand[index].value))} Sm³/h`],
      ]),
      !row.hidden && h('h3', { id: group }, 'Shown on the map'),
      !row.hidden &&
        h(
          'div',
          { role: 'radiogroup', 'aria-labelledby': group },
          ...possible.map((situation) => choice(situation, chance(situation), situation === shown)),
        ),
      ...regulation(report),
    );

    const { topology, setups, customers, fates } = report;
    const shut = new Set(shown ? setups[shown.setup].shut : []);
    const risks = new Map(
      row.hidden ? [] : customers.map(({ node, fate }) => [node, fates[fate].risk[index]]),
    );
    draw({ topology, situation: shown, shut, risks, range });
  }

  function choice({ name }: Situation, probability: number, checked: boolean): HTMLElement {
    function onchange(): void {
      context.save({ situation: name });
      update();
    }
    return h(
      'label',
      { class: 'gas-choice', style: `--share: ${100 * probability}%` },
      h('input', { type: 'radio', name: group, checked, onchange }),
      h('span', {}, name),
      h('b', { class: 'number' }, formatPercent(probability, 2)),
    );
  }

  context.watch(['time'], update);
  context.onStep((by) => {
    if (!report) return;
    const stride = Math.ceil(report.times.length / 50);
    const index = Math.round(cursorIndex(report, store.state.time) / stride + by) * stride;
    move(clamp(index, 0, report.times.length - 1));
  });

  function show(next: Report | null): void {
    report = next;
    if (next) range = pressureRange(next);
    update();
  }
  return { slider: row, panel, show };
}

const rounded = (value: number): number => (Math.abs(value) < 1e-6 ? 0 : value);

function facts(entries: [string, string][]): HTMLElement {
  const rows = entries.flatMap(([name, value]) => [
    h('dt', {}, name),
    h('dd', { class: 'number' }, value),
  ]);
  return h('dl', {}, ...rows);
}

function regulation({ targets, topology, loads, setups }: Report): HTMLElement[] {
  if (targets.length === 0) return [];
  const single = new Set(targets.map(({ supply }) => supply)).size === 1;
  const entries = targets.map(({ supply, load, pressure }): [string, string] => {
    const { name } = topology.nodes[supply];
    const level = loads.length > 1 ? loads[load] : '';
    const label = single && level ? capitalised(level) : [name, level].filter(Boolean).join(', ');
    return [label, `${formatPressure(pressure)} mbar`];
  });
  const at = single && loads.length > 1 ? ` at ${topology.nodes[targets[0].supply].name}` : '';
  const shut = setups[targets[0].setup].shut.map((i) => topology.pipes[i].name);
  const chosen = shut.find((name) => name === topology.failing?.chosen);
  const pipe = chosen === undefined ? '' : `, ${chosen} shut`;
  const title =
    'The least supply pressure that serves every connected node, within what they tolerate';
  return [h('h3', { title }, `Regulation target${at}${pipe}`), facts(entries)];
}
