// A typical run that fails or has the less likely outcome, with its events in words.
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

/** A click unfolds this many events, since a whole story can have a million. */
const UNFOLDED = 2000;

/** The events, with one line for each stretch of folded ones. The last `unfolded` of those are told too. */
function storyOf({ events }: Witness, unfolded: number): { told: Told[]; folded: number } {
  const folded = Math.max(events.filter((event) => event.folded).length - unfolded, 0);
  const told: Told[] = [];
  let [left, stretch] = [folded, 0];
  for (const event of events) {
    if (!event.folded || left-- <= 0) {
      stretch = 0;
      told.push(event);
    } else {
      if (stretch++ > 0) told.pop();
      told.push({ words: formatCount(stretch, 'more event') });
    }
  }
  return { told, folded };
}

export function whyCard(context: Context): HTMLElement {
  const { store } = context;
  const wanted = (): boolean => context.settings({ why: false }).why;
  let shown: Witness | null = null;
  let unfolded = 0;
  /** The check for which the other outcome is wanted. */
  let opposed: string | undefined;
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
  const other = button('Show the other outcome', () => {
    opposed = opposed === store.check?.name ? undefined : store.check?.name;
    computation.restart();
  });
  const unfold = button('Show all events', () => tell(unfolded + UNFOLDED), { kind: 'quiet' });
  const summary = h('p', { role: 'status', tabindex: -1 });
  const story = eventList('Events of the run');
  const chart = chartView(context, { title: 'Levels on the failing run', height: '18rem' });
  const columns = h('div', { class: 'columns' }, story.element, chart.element);
  const result = h('div', { class: 'stack tight' }, summary, columns, h('div', {}, unfold));
  const element = card('Why does it fail?', [ask, other, follow], result);
  other.hidden = follow.hidden = columns.hidden = unfold.hidden = true;
  const computation = context.compute(['model', 'check', 'seed'], work, result);

  async function work({ call }: Run): Promise<void> {
    element.hidden = store.check?.measure !== 'probability';
    if (element.hidden) return;
    if (!wanted())
      return setChildren(summary, 'See one typical run that goes wrong, event by event.');
    const focused = document.activeElement === ask;
    ask.hidden = true;
    if (focused) summary.focus();
    show(await call('why', store.request(), opposed === store.check?.name));
  }

  function tell(count: number): void {
    if (!shown) return;
    const { told, folded } = storyOf(shown, (unfolded = count));
    story.show(told, shown.unit);
    if (folded === 0 && document.activeElement === unfold) story.element.focus();
    unfold.hidden = folded === 0;
    unfold.textContent =
      folded > UNFOLDED ? `Show ${formatCount(UNFOLDED, 'more event')}` : 'Show all events';
  }

  function show(witness: Witness): void {
    const { events, levels, unit } = witness;
    const outline = store.state.model?.outline;
    shown = witness;
    follow.hidden = witness.delay === null || !outline || !hasDiagram(outline);
    other.hidden = false;
    columns.hidden = !witness.found;
    setChildren(summary, ...sentence(witness.summary));
    tell(0);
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
