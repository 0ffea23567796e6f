// The repair view: the plant, a disaster in it, and how each strategy copes.
import type { Context } from '../../core/view';
import { button } from '../../ui/controls';
import { h } from '../../ui/dom';
import { comparison } from './comparison';
import { curves } from './curves';
import { FIGURES, isPapersPlant } from './paper';
import { plantCard } from './plant';
import './repair.css';
import { counted, readSettings, type Settings } from './settings';
import type { Overview } from './types';

export function mount(root: HTMLElement, context: Context): void {
  const { store } = context;
  let settings = readSettings(context);
  let { check } = store.state;
  /** The card to scroll to, once those above it have their new size. */
  let wanted: HTMLElement | null = null;

  const plant = plantCard(context, change);
  const table = comparison(context, () => settings, change);
  const overTime = curves(context, change);
  const figures = FIGURES.map((figure) => {
    const open = (): void => {
      wanted = (figure.settings.table === 'checks' ? table : overTime).element;
      change(figure.settings);
    };
    const attributes = { title: figure.about };
    return button(figure.name, open, { kind: 'quiet', attributes });
  });
  const label = h('span', { class: 'muted small' }, 'From the paper');
  const paper = h(
    'div',
    { class: 'repair-paper', role: 'group', 'aria-label': 'From the paper' },
    label,
    ...figures,
  );
  root.append(
    paper,
    plant.element,
    table.element,
    h('div', { class: 'repair-charts' }, overTime.element, table.tradeOff),
  );

  function save(changed: Partial<Settings>): void {
    settings = { ...settings, figure: '', ...changed };
    context.save(settings);
  }

  function change(changed: Partial<Settings>): void {
    save(changed);
    computation.restart();
  }

  const computation = context.compute(['model', 'check', 'seed'], async (run) => {
    const { model, check: chosen } = store.state;
    // Choosing a check shows its scenario, but leaves a disaster that was clicked together.
    if (chosen !== check) save({ system: '', level: 0, disaster: '', deadline: 0, span: 0 });
    check = chosen;
    paper.hidden = !model || !isPapersPlant(model.outline);
    const now = settings;
    FIGURES.forEach(({ name }, index) =>
      figures[index]?.setAttribute('aria-pressed', String(name === now.figure)),
    );
    const choice = {
      system: now.system || null,
      disaster: now.disaster || null,
      failures: now.custom ? counted(now.failed) : null,
      level: now.level || null,
      deadline: now.deadline || null,
      crews: now.crews || null,
    };
    const overview = await run.call<Overview>('plantOverview', { ...store.request(), choice });
    plant.show(overview, now);
    const shown = [table.show(overview, now, run), overTime.show(overview, now, run)];
    wanted?.scrollIntoView({ block: 'start' });
    wanted = null;
    await Promise.all(shown);
  });
}
