// One run at a time, drawn over a fan of quantiles or over other runs.
import { chartView } from '../../chart/chart';
import { through, timeAxis } from '../../chart/series';
import type { Series, SingleRun, Spread } from '../../generated/types';
import { declares } from '../../core/store';
import type { Run } from '../../core/task';
import type { Context } from '../../core/view';
import {
  button,
  card,
  iconButton,
  numberField,
  type Option,
  segmented,
  select,
  smallPrint,
} from '../../ui/controls';
import { h } from '../../ui/dom';
import { eventList, type Told } from '../../ui/events';
import { formatCount, formatNumber, nameInWords } from '../../ui/format';
import { clamp } from '../../ui/frame';

const LAST_RUN = 999_999_999;
const BACKDROPS: Option[] = [
  ['fan', 'Quantiles'],
  ['paths', 'Single runs'],
];

export function runsCard(context: Context): HTMLElement {
  const { store } = context;
  const settings = context.settings({ signal: '', backdrop: 'fan', run: 1 });
  let fan: Spread | undefined;
  let single: SingleRun | undefined;

  const chart = chartView(context, { title: 'Runs', height: '19rem' });
  const caption = smallPrint();
  const signals = select('Show', (signal) => {
    change({ signal });
    fanning.restart();
    tracing.restart();
  });
  const backdrop = segmented('Behind the run', (value) => {
    change({ backdrop: value });
    draw();
  });
  backdrop.show(BACKDROPS, settings.backdrop);
  const number = numberField('Run', 'count', go);
  const verdict = h('span', { class: 'badge', hidden: true });
  const notice = h('span', { class: 'muted small', role: 'status' });
  const events = eventList('Events');
  let wantsFailure = false;
  const failing = button('Next failing run', () => {
    wantsFailure = true;
    tracing.restart();
  });
  const stepper = h(
    'div',
    { class: 'toolbar simulation-stepper' },
    number.element,
    h(
      'span',
      {},
      iconButton('back', 'Previous run', () => go(settings.run - 1)),
      iconButton('forward', 'Next run', () => go(settings.run + 1)),
    ),
    verdict,
    failing,
    notice,
  );
  const story = h('div', { class: 'stack' }, stepper, events.element);
  const picture = h('div', { class: 'stack' }, chart.element, caption);
  const element = card('Runs', [signals.element, backdrop.element], picture, story);

  function change(changed: Partial<typeof settings>): void {
    Object.assign(settings, changed);
    context.save(changed);
  }

  function go(run: number): void {
    change({ run: validRun(run) });
    tracing.restart();
  }

  async function spread({ call }: Run): Promise<void> {
    if (element.hidden) return;
    fan = await call('simulationFan', store.request(), settings.signal);
    signals.show(fan.signals, fan.chosen);
    draw();
  }

  async function trace({ call }: Run): Promise<void> {
    if (element.hidden) return;
    const request = store.request();
    settings.run = validRun(settings.run);
    notice.textContent = '';
    if (wantsFailure) {
      wantsFailure = false;
      // The core counts runs from 0, so the search starts just after the one shown.
      const { failure, runs } = await call('simulationFailure', request, settings.run);
      if (failure === null)
        notice.textContent = `None of the next ${formatCount(runs, 'run')} fails.`;
      else change({ run: failure + 1 });
    }
    number.show(settings.run);
    single = await call('simulationRun', request, settings.signal, settings.run - 1);
    tell(single);
    draw();
  }

  function tell({ holds, events: all, omitted, unit }: SingleRun): void {
    verdict.hidden = failing.hidden = holds === null;
    verdict.className = `badge ${holds ? 'good' : 'bad'}`;
    verdict.textContent = holds ? 'The check holds' : 'The check fails';
    const told = all.map(([time, words]): Told => ({ time, words }));
    if (all.length === 0) told.push({ words: 'nothing happens' });
    if (omitted > 0) told.push({ words: formatCount(omitted, 'more event') });
    events.show(told, unit);
  }

  function draw(): void {
    if (!fan || !single) return;
    const isFan = settings.backdrop !== 'paths';
    const series = isFan ? bands(fan) : threads(fan);
    series.push({ ...through(`Run ${settings.run}`, single.corners), colour: 1 });
    const rules = fan.thresholds.map((y) => ({ label: formatNumber(y), y }));
    const name = nameInWords(fan.chosen);
    const y = { label: fan.isTank ? name : `${name} (tokens)` };
    chart.show({ x: timeAxis(fan.unit), y, plot: { lines: { series, rules } } });
    caption.textContent = isFan
      ? `At each time, half of ${formatCount(fan.runs, 'run')} lie in the dark band and nine in ten in the light one.`
      : `The first ${formatCount(fan.paths.length, 'run')} of this seed.`;
  }

  context.watch(['model'], ({ model }) => {
    element.hidden = !model || !declares(model.outline, 'tank', 'place');
  });
  const fanning = context.compute(['model', 'check', 'seed'], spread, picture);
  const tracing = context.compute(['model', 'check', 'seed'], trace, story);
  context.onStep((by) => go(settings.run + by));
  return element;
}

function validRun(run: number): number {
  return clamp(Math.round(run) || 1, 1, LAST_RUN);
}

function bands({ times: x, quantiles: [p5, p25, y, p75, p95] }: Spread): Series[] {
  return [
    { name: '', x, y, low: p5, high: p95, style: 'thin', colour: 0 },
    { name: 'Median', x, y, low: p25, high: p75, colour: 0 },
  ];
}

function threads({ times: x, paths }: Spread): Series[] {
  return paths.map((y) => ({ name: '', x, y, style: 'thin', colour: 0 }));
}
