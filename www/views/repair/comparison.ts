// The card with every strategy's figures, and the plot of cost against recovery.
import { chartView } from '../../chart/chart';
import type { Run } from '../../core/task';
import type { Context } from '../../core/view';
import { card, numberField, type Option, segmented, select, smallPrint } from '../../ui/controls';
import { type Display, h } from '../../ui/dom';
import { formatNumber } from '../../ui/format';
import { asker, colourOf } from './measures';
import { PUBLISHED } from './paper';
import type { Change, Settings } from './settings';
import { type Column, strategyTable } from './table';
import type { Overview } from '../../generated/types';
import { fraction, listed } from './words';

type Comparison = Display<[Overview, Settings, Run], Promise<void>> & { tradeOff: HTMLElement };

const MODES: Option<Settings['table']>[] = [
  ['scenario', 'After the disaster'],
  ['checks', 'Long-run checks'],
];

export function comparison(context: Context, settings: () => Settings, change: Change): Comparison {
  const { store } = context;
  const system = select('System', (name) => change({ system: name, level: 0, span: 0 }));
  const level = select('Back to level', (value) => change({ level: Number(value) }));
  const crews = numberField('Most crews', 'count', (most) => change({ crews: most }));
  // A parameter of that name has a slider already, and the two move together.
  const deadline = numberField('Within', 'positive', (time) => {
    const hasSlider = store.parameters.some(
      ({ name, choices }) => name === 'deadline' && !choices.length,
    );
    if (hasSlider) store.setValues({ deadline: time });
    else change({ deadline: time });
  });
  const table = strategyTable((code, shown) => {
    const others = settings().hidden.filter((each) => each !== code);
    change({ hidden: shown ? others : [...others, code] });
  });
  const modes = segmented<Settings['table']>('Columns', (mode) => change({ table: mode }));
  const note = smallPrint();
  const scenarioFields = [system.element, level.element, deadline.element];
  const element = card(
    'Strategies',
    [modes.element],
    h('div', { class: 'toolbar' }, ...scenarioFields, crews.element),
    table.element,
    note,
  );
  const chart = chartView(context, { title: 'Cost against recovery', height: '19rem' });
  const best = smallPrint();
  const tradeOff = card('Cost against recovery', [], chart.element, best);
  context.offer({ title: 'Strategies', rows: table.rows });

  function showControls(overview: Overview, byChecks: boolean, hasChecks: boolean): void {
    system.show(overview.systems, overview.scenario.system);
    const levels = overview.levels.map((each): Option => [String(each), fraction(each)]);
    level.show(levels, String(overview.scenario.level));
    deadline.show(overview.deadline);
    crews.show(overview.crews);
    for (const each of scenarioFields) each.hidden = byChecks;
    modes.show(hasChecks ? MODES : [], byChecks ? 'checks' : 'scenario');
  }

  async function show(
    overview: Overview,
    { table: mode, hidden }: Settings,
    run: Run,
  ): Promise<void> {
    const { model } = store.state;
    const checks = (model?.outline.checks ?? []).filter(({ measure }) => measure === 'long_run');
    const byChecks = mode === 'checks' && checks.length > 0;
    const isExample = model?.example === 'water-treatment';
    const scenario = scenarioColumns(overview);
    const columns = !byChecks
      ? scenario.all
      : checks.map(({ name, source }): Column => ({
          id: name,
          title: name,
          detail: source.replace(/^[^[]*\[\s*|\s*\]\s*$/g, ''),
          question: { measure: 'check', check: name },
          published: isExample ? PUBLISHED[name] : undefined,
        }));
    showControls(overview, byChecks, checks.length > 0);
    table.layOut(overview.candidates, columns, hidden);
    if (byChecks) table.markBest([]);
    note.textContent =
      byChecks && isExample
        ? 'The grey figures are the published ones. They are off by up to 0.006: two crews cannot beat a crew for every copy, yet FFF-2 does so there on line 2.'
        : 'Each row puts every repair unit under that strategy. Tick a row to draw it below. Point at a figure for its error bound.';

    const ask = asker(store, overview, run);
    const wanted = [...new Set([scenario.recovery, scenario.cost, ...columns])];
    const jobs = overview.candidates.flatMap((candidate) =>
      wanted.map(async (column) => {
        const measured = await ask({ ...column.question, candidate });
        if (!run.signal.aborted) table.fill(candidate, column, measured);
        return { candidate, column, value: measured.points[0]?.value ?? NaN };
      }),
    );
    let done = 0;
    const tracked = jobs.map((job) => job.finally(() => run.progress(++done / jobs.length)));
    // The plot need not wait for the long-run figures.
    const plotted = tracked.filter((_, index) => index % wanted.length < 2);
    const plot = Promise.all(plotted).then(async (cells) => {
      const dots = overview.candidates.map((candidate) => {
        const [y = NaN, x = NaN] = cells
          .filter((c) => c.candidate === candidate)
          .map((c) => c.value);
        return { name: candidate.code, x, y, colour: colourOf(candidate) };
      });
      const front = await run.call(
        'unbeaten',
        dots.map(({ x, y }) => [x, y]),
      );
      const codes = front.map((index) => dots[index]?.name ?? '');
      const shown = dots.filter(({ name }) => !hidden.includes(name));
      const joined = codes.map((code) => shown.findIndex(({ name }) => name === code));
      const time = formatNumber(overview.deadline);
      chart.show({
        x: { label: `Total cost until ${time}` },
        y: { label: `Recovery within ${time}` },
        plot: { scatter: { dots: shown, front: joined.filter((index) => index >= 0) } },
      });
      if (!byChecks) table.markBest(codes);
      best.textContent = `Up and to the left is better. Unbeaten: ${listed(codes)}.`;
    });
    await Promise.all([plot, ...tracked]);
  }

  return { element, tradeOff, show };
}

function scenarioColumns({ scenario, deadline }: Overview): {
  all: Column[];
  recovery: Column;
  cost: Column;
} {
  const column = (
    measure: Column['question']['measure'],
    title: string,
    detail: string,
  ): Column => {
    const timed = measure === 'recovery' || measure === 'total_cost';
    return { id: measure, title, detail, question: { measure, times: [timed ? deadline : 0] } };
  };
  const time = formatNumber(deadline);
  const recovery = column(
    'recovery',
    'Recovery',
    `level ${fraction(scenario.level)} within ${time}`,
  );
  const cost = column('total_cost', 'Cost', `until ${time}`);
  const availability = column('availability', 'Availability', 'of full service');
  return {
    all: [availability, recovery, cost, column('states', 'States', 'lumped')],
    recovery,
    cost,
  };
}
