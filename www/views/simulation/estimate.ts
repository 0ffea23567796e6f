// The estimate and its band as they tighten, with the exact answer under them where there is one.
import { chartView } from '../../chart/chart';
import { estimated, timeAxis } from '../../chart/series';
import type { Chart, Estimate, Stage } from '../../generated/types';
import { curveOf } from '../../study/curve';
import { Failure, wasStopped } from '../../core/failure';
import type { Run } from '../../core/task';
import type { Context } from '../../core/view';
import { button, card, type Option, select, smallPrint } from '../../ui/controls';
import { paragraphs } from '../../ui/diagnostics';
import { h, setChildren } from '../../ui/dom';
import { formatCount, formatPercent } from '../../ui/format';
import { noteInWords } from '../../ui/notes';
import { answerInWords, boundsInWords, isSampled, valueInWords } from '../../ui/wording';
import { sample } from './sampling';

const PRECISIONS = [0.02, 0.005, 0.001, 0.0002];
const DEFAULT_PRECISION = 0.005;
/** The picture of the interval gets a point whenever the runs have grown by this factor. */
const HISTORY_STEP = 1.03;

interface Exact {
  value: number;
  /** Missing where the engine answers only at the check's own time. */
  curve?: number[];
  refusal?: string;
}

export function estimateCard(context: Context): HTMLElement {
  const { store } = context;
  const settings = context.settings({ precision: DEFAULT_PRECISION, exact: true });
  if (!PRECISIONS.includes(settings.precision)) settings.precision = DEFAULT_PRECISION;
  let stage: Stage | undefined;
  let history: (Estimate & { runs: number })[] = [];
  let exact: Exact | undefined;

  const summary = h('p', { class: 'simulation-summary' });
  const remark = smallPrint();
  const notes = h('div', { class: 'muted small' });
  const empty = h('p', { class: 'empty' }, 'Add a check to the model to estimate it here.');
  const byRuns = chartView(context, { title: 'Estimate by runs', height: '16rem' });
  const overTime = chartView(context, { title: 'Estimate over time', height: '16rem' });
  const charts = h('div', { class: 'columns' }, byRuns.element, overTime.element);
  const area = h('div', { class: 'stack' }, charts, notes, remark);
  const body = h('div', { class: 'stack' }, summary, area);

  const box = h('input', { type: 'checkbox', checked: settings.exact, onchange: toggleExact });
  const exactSwitch = h('label', { class: 'field muted small' }, box, 'Exact answer');
  const precision = select('Precision', (value) => {
    settings.precision = Number(value);
    context.save({ precision: settings.precision });
    simulation.restart();
  });
  const options = PRECISIONS.map((value): Option => [String(value), `±${formatPercent(value)}`]);
  precision.show(options, String(settings.precision));
  const controls = [
    exactSwitch,
    precision.element,
    button('New seed', () => store.reseed(), { icon: 'dice' }),
  ];

  function toggleExact(): void {
    context.save({ exact: box.checked });
    draw();
  }

  async function simulate(run: Run): Promise<void> {
    body.hidden = !store.check;
    empty.hidden = !body.hidden;
    overTime.element.hidden = store.check?.measure === 'long_run';
    if (body.hidden) return;
    const points: typeof history = [];
    await sample(run, store.request(), settings.precision, (next) => {
      const [point, before] = [next.points[next.at], points.at(-2)];
      if (before && next.runs < HISTORY_STEP * before.runs) points.pop();
      if (point) points.push({ ...point, runs: next.runs });
      [stage, history] = [next, points];
      draw();
    });
  }

  async function solveExactly({ call }: Run): Promise<void> {
    const answer = store.state.answers[store.state.check ?? ''];
    exact = undefined;
    if (answer) exactSwitch.hidden = isSampled(answer);
    if (answer && !exactSwitch.hidden) {
      const request = { ...store.request(), options: { method: answer.method } };
      const curve = await call('simulationStage', store.request(), null, [])
        .then(({ times }) => curveOf(call, request, times))
        .then((points) => ({ curve: points.map(({ value }) => value) }))
        .catch((thrown: unknown) =>
          wasStopped(thrown) ? Promise.reject(thrown) : { refusal: Failure.from(thrown).message },
        );
      exact = { value: answer.value, ...curve };
    }
    draw();
  }

  function draw(): void {
    const [point, { check }] = [stage?.points[stage.at], store];
    if (!stage || !point || !check) return;
    const shown = box.checked ? exact : undefined;
    const attributes = { 'data-estimate': point.value, 'data-runs': stage.runs };
    setChildren(
      summary,
      h('strong', attributes, answerInWords(point, check)),
      h('span', {}, `99% sure ${boundsInWords(point, check)}`),
      h('span', { class: 'muted' }, `${formatCount(stage.runs, 'run')}, seed ${store.state.seed}`),
    );
    const said = stage.notes.map(noteInWords);
    if (shown?.refusal) said.push(`There is no exact curve: ${shown.refusal}`);
    setChildren(notes, ...paragraphs(said));
    const inside = shown && point.low <= shown.value && shown.value <= point.high;
    remark.textContent = shown
      ? `The exact answer, ${valueInWords(shown.value, check)}, lies ${inside ? 'inside' : 'outside'} the interval. ` +
        'About one seed in a hundred misses it.'
      : 'Four times as many runs halve the band. These go on until the whole curve is precise, ' +
        'so their last digit may differ from the answer’s.';
    const y = { label: check.measure === 'mean' ? 'Mean' : 'Probability' };
    const runs = history.map((entry) => entry.runs);
    const level = shown && runs.map(() => shown.value);
    byRuns.show({ x: { label: 'Runs', log: true }, y, plot: lines(runs, history, level) });
    const plot = lines(stage.times, stage.points, shown?.curve, stage.times[stage.at]);
    const x = timeAxis(stage.unit, 'Judged at time');
    if (!overTime.element.hidden) overTime.show({ x, y, plot });
  }

  const simulation = context.compute(['model', 'check', 'seed'], simulate, area);
  context.compute(['answers', 'check'], solveExactly, h('div'));
  return card('Estimate', controls, empty, body);
}

function lines(x: number[], points: Estimate[], exact?: number[], at?: number): Chart['plot'] {
  const hasExact = exact?.length === x.length;
  const series = [estimated(x, points, true, { name: hasExact ? 'Simulated' : '' })];
  if (hasExact) series.push({ name: 'Exact', x, y: exact, style: 'dashed' });
  return { lines: { series, rules: at === undefined ? [] : [{ label: 'Check', x: at }] } };
}
