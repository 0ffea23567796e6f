// A typical run that fails, with its events in words.
import type { Run } from '../../core/task';
import type { Context } from '../../core/view';
import { button, card } from '../../ui/controls';
import { sentence } from '../../ui/diagnostics';
import { h, setChildren } from '../../ui/dom';
import { formatNumber } from '../../ui/format';
import { hasDiagram } from '../diagram/index';
import { checkOf } from '../studies/axes';
import { chartView } from '../studies/chart';
import type { Witness } from './types';

/** With more events than this, the middle of the story is left out. */
const MOST_EVENTS = 200;

export function whyCard(context: Context): HTMLElement {
  const { store } = context;
  const wanted = (): boolean => context.settings({ why: false }).why;
  let shown: Witness | null = null;
  const ask = button(
    'Show a failing run',
    () => {
      context.save({ why: true });
      computation.restart();
    },
    { kind: 'primary' },
  );
  const follow = button('Follow it in the diagram', () => {
    const { views } = store.state;
    const diagram = { ...Object(views.diagram), branch: shown?.branch };
    store.set({ delay: shown?.delay, view: 'diagram', views: { ...views, diagram } });
  });
  const summary = h('p', { role: 'status', tabindex: -1 });
  const story = h('ol', { class: 'design-story', tabindex: 0, 'aria-label': 'Events of the run' });
  const chart = chartView(context, { title: 'Levels on the failing run', height: '18rem' });
  const columns = h('div', { class: 'columns' }, story, chart.element);
  const result = h('div', { class: 'stack design-result' }, summary, columns);
  const element = card('Why does it fail?', [ask, follow], result);
  follow.hidden = columns.hidden = true;
  const computation = context.compute(['model', 'check', 'seed'], work, result);

  async function work({ call }: Run): Promise<void> {
    const outline = store.state.model?.outline;
    const check = outline && checkOf(outline, store.state.check);
    element.hidden = check?.measure !== 'probability';
    if (!check || element.hidden) return;
    if (!wanted())
      return setChildren(summary, 'See one typical run that goes wrong, event by event.');
    const focused = document.activeElement === ask;
    ask.hidden = true;
    if (focused) summary.focus();
    show(await call<Witness>('why', { ...store.request(), check: check.name }));
  }

  function show(witness: Witness): void {
    const { events, levels, unit } = witness;
    const outline = store.state.model?.outline;
    shown = witness;
    follow.hidden = witness.delay === null || !outline || !hasDiagram(outline);
    columns.hidden = !witness.found;
    setChildren(summary, ...sentence(witness.summary));
    const line = ({ time, words, decisive }: Witness['events'][number]): HTMLElement =>
      h(
        'li',
        { class: decisive && 'decisive' },
        h('b', {}, `${formatNumber(time)} ${unit ?? ''}`),
        h('span', {}, ...sentence(words)),
      );
    const left = events.length - MOST_EVENTS;
    const gap = h('li', { class: 'muted' }, h('b', {}, '…'), `${left} more events`);
    const ends = (): HTMLElement[] => [
      ...events.slice(0, MOST_EVENTS / 2).map(line),
      gap,
      ...events.slice(-MOST_EVENTS / 2).map(line),
    ];
    setChildren(story, ...(left > 0 ? ends() : events.map(line)));
    chart.element.hidden = levels.length === 0;
    if (levels.length === 0) return;
    const series = levels.map(({ tank, points }) => ({
      name: tank,
      x: points.map(([time]) => time),
      y: points.map(([, level]) => level),
    }));
    const rules = events
      .filter(({ decisive }) => decisive)
      .map(({ time }) => ({ label: 'decided', x: time }));
    const x = { label: unit ? `Time (${unit})` : 'Time' };
    chart.show({ x, y: { label: 'Level' }, plot: { lines: { series, rules } } });
  }

  return element;
}
