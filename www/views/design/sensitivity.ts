// The tornado: how far each parameter alone can move the answer.
import { chartView } from '../../chart/chart';
import type {
  Answer,
  Bar,
  Check,
  Extreme,
  Influence,
  Noted,
  Parameter,
} from '../../generated/types';
import type { Hit } from '../../chart/readings';
import { pool } from '../../core/pool';
import type { Run } from '../../core/task';
import type { Context } from '../../core/view';
import { answerAxis, isMovable, SWEEP_PRECISION } from '../../study/axes';
import { card } from '../../ui/controls';
import { paragraphs } from '../../ui/diagnostics';
import { h, setChildren } from '../../ui/dom';
import { formatNumber, labelOf, nameInWords } from '../../ui/format';
import { distinctNotes } from '../../ui/notes';
import { provenance } from '../../ui/wording';

interface Row extends Noted<Influence> {
  label: string;
}

function swing({ least, greatest }: Influence): number {
  return greatest.answer.value - least.answer.value;
}

function barOf(row: Row): Bar {
  const where = ({ at }: Extreme): string =>
    typeof at === 'number' ? formatNumber(at, 3) : nameInWords(at);
  const labels =
    swing(row) > 0
      ? { from_label: where(row.least), to_label: where(row.greatest) }
      : { to_label: 'no effect' };
  return {
    name: row.label,
    from: row.least.answer.value,
    to: row.greatest.answer.value,
    ...labels,
  };
}

export function sensitivityCard(context: Context): HTMLElement {
  const { store } = context;
  let ranked: Row[] = [];
  const chart = chartView(context, { title: 'Sensitivity', onPick });
  const caption = h('div', { class: 'muted small' });
  const result = h('div', { class: 'stack tight' }, chart.element, caption);
  const element = card('What matters most?', [], result);
  context.compute(['model', 'check', 'seed'], work, result);

  function onPick({ series, index }: Hit): void {
    const row = ranked[series];
    if (row && swing(row) > 0)
      store.setValues({ [row.parameter]: (index === 0 ? row.least : row.greatest).at });
  }

  async function work({ call, progress }: Run): Promise<void> {
    const { check } = store;
    const parameters = store.parameters.filter(isMovable);
    element.hidden = !check || parameters.length === 0;
    if (!check || element.hidden) return;
    chart.element.style.setProperty(
      '--chart-height',
      `${Math.min(parameters.length, 60) * 2.4 + 6}rem`,
    );
    const options = { seed: store.state.seed, precision: SWEEP_PRECISION };
    const request = { ...store.request(), options };
    const answer = await call('check', request);
    const rows: Row[] = [];
    const first = ranked.length === 0;
    const add = async (parameter: Parameter): Promise<void> => {
      const influence = await call('influence', request, parameter.name);
      rows.push({ ...influence, label: labelOf(parameter) });
      progress(rows.length / parameters.length);
      // Later the old tornado stays until the new one is whole, so that it does not flicker.
      if (first || rows.length === parameters.length) show(rows, parameters, answer, check);
    };
    // Asking for one at a time on each worker lets the other questions in between.
    const waiting = [...parameters];
    const lane = async (): Promise<void> => {
      for (let next; (next = waiting.shift());) await add(next);
    };
    await Promise.all(Array.from({ length: pool.size }, lane));
  }

  function show(rows: Row[], parameters: Parameter[], answer: Noted<Answer>, check: Check): void {
    const place = (row: Row): number => parameters.findIndex(({ name }) => name === row.parameter);
    ranked = [...rows].sort((a, b) => swing(b) - swing(a) || place(a) - place(b));
    const bars = ranked.map(barOf);
    const x = answerAxis(
      check,
      bars.flatMap(({ from, to }) => [from, to]),
    );
    chart.show({ x, y: { label: '' }, plot: { bars: { bars, base: answer.value } } });
    const how = provenance(
      ranked.flatMap(({ least, greatest }) => [least.answer, greatest.answer]),
    );
    const notes = distinctNotes(
      ranked.flatMap((row) => row.notes),
      answer.notes,
    );
    const meaning = `The least and the greatest answer found as one parameter steps through its range (${how}). A narrow spike between two steps would go unseen. Click an end to load its value.`;
    setChildren(caption, ...paragraphs([meaning, ...notes]));
  }

  return element;
}
