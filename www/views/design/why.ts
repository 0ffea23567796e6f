// A typical run that fails, with its events in words.
import { chartView } from '../../chart/chart';
import { through, timeAxis } from '../../chart/series';
import { hasDiagram } from '../../core/store';
import type { Run } from '../../core/task';
import type { Context } from '../../core/view';
import { button, card } from '../../ui/controls';
import { sentence } from '../../ui/diagnostics';
import { h, setChildren } from '../../ui/dom';
import { eventList, type Told } from '../../ui/events';
import { formatCount } from '../../ui/format';
import type { Witness } from '../../generated/types';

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
  const story = eventList('Events of the run');
  const chart = chartView(context, { title: 'Levels on the failing run', height: '18rem' });
  const columns = h('div', { class: 'columns' }, story.element, chart.element);
  const result = h('div', { class: 'stack tight' }, summary, columns);
  const element = card('Why does it fail?', [ask, follow], result);
  follow.hidden = columns.hidden = true;
  const computation = context.compute(['model', 'check', 'seed'], work, result);

  async function work({ call }: Run): Promise<void> {
    element.hidden = store.check?.measure !== 'probability';
    if (element.hidden) return;
    if (!wanted())
      return setChildren(summary, 'See one typical run that goes wrong, event by event.');
    const focused = document.activeElement === ask;
    ask.hidden = true;
    if (focused) summary.focus();
    show(await call('why', store.request()));
  }

  function show(witness: Witness): void {
    const { events, levels, unit } = witness;
    const outline = store.state.model?.outline;
    shown = witness;
    follow.hidden = witness.delay === null || !outline || !hasDiagram(outline);
    columns.hidden = !witness.found;
    setChildren(summary, ...sentence(witness.summary));
    const left = events.length - MOST_EVENTS;
    const told: Told[] = [...events];
    if (left > 0) told.splice(MOST_EVENTS / 2, left, { words: formatCount(left, 'more event') });
    story.show(told, unit);
    chart.element.hidden = levels.length === 0;
    if (levels.length === 0) return;
    const series = levels.map(({ tank, points }) => through(tank, points));
    const rules = events
      .filter(({ decisive }) => decisive)
      .map(({ time }) => ({ label: 'decided', x: time }));
    chart.show({ x: timeAxis(unit), y: { label: 'Level' }, plot: { lines: { series, rules } } });
  }

  return element;
}
