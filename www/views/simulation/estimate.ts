// The estimate and its band as they tighten, with the exact answer under them where there is one.
import { wasStopped } from '../../core/failure';
import type { Run } from '../../core/task';
import type { Check, Estimate } from '../../core/types';
import type { Context } from '../../core/view';
import { button, card, field, select } from '../../ui/controls';
import { h, setChildren } from '../../ui/dom';
import { formatCount, formatNumber, formatPercent } from '../../ui/format';
import { type Chart, chartView, type Series } from '../studies/chart';
import { sample } from './sampling';
import type { Stage } from './types';

const PRECISIONS = [0.02, 0.005, 0.001, 0.0002];
const DEFAULT_PRECISION = 0.005;
/** The picture of the interval gets a point whenever the runs have grown by this factor. */
const HISTORY_STEP = 1.03;

interface Exact {
  value: number;
  /** Missing where the engine answers only at the check's own time. */
  curve?: number[];
}

export function estimateCard(context: Context): HTMLElement {
  const { store } = context;
  const settings = context.settings({ precision: DEFAULT_PRECISION, exact: true });
  if (!PRECISIONS.includes(settings.precision)) settings.precision = DEFAULT_PRECISION;
  let stage: Stage | undefined;
  let history: (Estimate & { runs: number })[] = [];
  let exact: Exact | undefined;

  const summary = h('p', { class: 'simulation-summary' });
  const remark = h('p', { class: 'muted small' });
  const empty = h('p', { class: 'empty' }, 'Add a check to the model to estimate it here.');
  const byRuns = chartView(context, { title: 'Estimate by runs', height: '16rem' });
  const overTime = chartView(context, { title: 'Estimate over time', height: '16rem' });
  const charts = h('div', { class: 'columns' }, byRuns.element, overTime.element);
  const area = h('div', { class: 'stack' }, charts, remark);
  const body = h('div', { class: 'stack' }, summary, area);

  const box = h('input', { type: 'checkbox', checked: settings.exact, onchange: toggleExact });
  const exactSwitch = h('label', { class: 'simulation-switch' }, box, 'Exact answer');
  const options = PRECISIONS.map((value) => ({
    value: String(value),
    label: `±${formatPercent(value)}`,
  }));
  const precision = select(options, String(settings.precision), (value) => {
    settings.precision = Number(value);
    context.save({ precision: settings.precision });
    simulation.restart();
  });
  const reseed = (): void => store.set({ seed: 1 + Math.floor(Math.random() * 999_999) });
  const controls = [
    exactSwitch,
    field('Precision', precision),
    button('New seed', reseed, { icon: 'dice' }),
  ];

  function check(): Check | undefined {
    return store.state.model?.outline.checks.find(({ name }) => name === store.state.check);
  }

  function toggleExact(): void {
    context.save({ exact: box.checked });
    draw();
  }

  async function simulate(run: Run): Promise<void> {
    body.hidden = !check();
    empty.hidden = !body.hidden;
    overTime.element.hidden = check()?.measure === 'long_run';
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
    if (answer) exactSwitch.hidden = answer.method === 'simulation';
    if (answer && !exactSwitch.hidden) {
      const request = { ...store.request(), options: { method: answer.method } };
      const curve = await call<Stage>('simulationStage', store.request(), null, [])
        .then(({ times }) => call<{ points: Estimate[] }>('curve', { ...request, times }))
        .catch((thrown: unknown) => (wasStopped(thrown) ? Promise.reject(thrown) : undefined));
      exact = { value: answer.value, curve: curve?.points.map(({ value }) => value) };
    }
    draw();
  }

  function draw(): void {
    const point = stage?.points[stage.at];
    if (!stage || !point) return;
    const isMean = check()?.measure === 'mean';
    const shown = box.checked ? exact : undefined;
    const digits = significantDigits(point);
    const format = (value: number): string =>
      isMean ? formatNumber(value, digits) : formatPercent(value, digits);
    const attributes = { 'data-estimate': point.value, 'data-runs': stage.runs };
    setChildren(
      summary,
      h('strong', attributes, format(point.value)),
      h('span', {}, `99% sure between ${format(point.low)} and ${format(point.high)}`),
      h('span', { class: 'muted' }, `${formatCount(stage.runs, 'run')}, seed ${store.state.seed}`),
    );
    const inside = shown && point.low <= shown.value && shown.value <= point.high;
    remark.textContent = shown
      ? `The exact answer, ${format(shown.value)}, lies ${inside ? 'inside' : 'outside'} the interval. ` +
        'About one seed in a hundred misses it.'
      : 'Four times as many runs halve the band. These go on until the whole curve is precise, ' +
        'so their last digit may differ from the answer’s.';
    const y = { label: isMean ? 'Mean' : 'Probability' };
    const runs = history.map((entry) => entry.runs);
    const level = shown && runs.map(() => shown.value);
    byRuns.show({ x: { label: 'Runs', log: true }, y, plot: lines(runs, history, level) });
    const plot = lines(stage.times, stage.points, shown?.curve, stage.times[stage.at]);
    const label = `Judged at time${stage.unit ? ` (${stage.unit})` : ''}`;
    if (!overTime.element.hidden) overTime.show({ x: { label }, y, plot });
  }

  const simulation = context.compute(['model', 'check', 'seed'], simulate, area);
  context.compute(['answers', 'check'], solveExactly, h('div'));
  return card('Estimate', controls, empty, body);
}

/** Enough digits to tell the interval's ends apart. */
function significantDigits({ value, low, high }: Estimate): number {
  const needed = Math.ceil(Math.log10(Math.abs(value) / (high - low))) + 1;
  return Number.isFinite(needed) ? Math.min(Math.max(needed, 3), 8) : 4;
}

function lines(x: number[], points: Estimate[], exact?: number[], at?: number): Chart['plot'] {
  const column = (key: keyof Estimate): number[] => points.map((point) => point[key]);
  const band = { low: column('low'), high: column('high') };
  const hasExact = exact?.length === x.length;
  const name = hasExact ? 'Simulated' : '';
  const series: Series[] = [{ name, x, y: column('value'), ...band, colour: 0 }];
  if (hasExact) {
    series.push({ name: 'Exact', x, y: exact, style: 'dashed', colour: 1 });
  }
  return { lines: { series, rules: at === undefined ? [] : [{ label: 'Check', x: at }] } };
}
