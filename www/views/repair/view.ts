// The repair view: the plant, a disaster in it, and how each strategy copes.
import type { Context } from '../../core/view';
import { paperFigures } from '../../ui/controls';
import { h } from '../../ui/dom';
import { comparison } from './comparison';
import { curves } from './curves';
import { type Figure, FIGURES, isPapersPlant } from './paper';
import { plantCard } from './plant';
import { counted, readSettings, type Settings } from './settings';
import './repair.css';

export function mount(root: HTMLElement, context: Context): void {
  const { store } = context;
  let settings = readSettings(context);
  let { check } = store.state;
  /** The card to scroll to, once those above it have their new size. */
  let wanted: HTMLElement | null = null;

  const plant = plantCard(context, change);
  const table = comparison(context, () => settings, change);
  const overTime = curves(context, change);
  const paper = paperFigures();
  paper.element.classList.add('repair-paper');
  root.append(
    paper.element,
    plant.element,
    table.element,
    h('div', { class: 'panes repair-charts' }, overTime.element, table.tradeOff),
  );

  function save(changed: Partial<Settings>): void {
    settings = { ...settings, figure: '', ...changed };
    context.save(settings);
  }

  function change(changed: Partial<Settings>): void {
    save(changed);
    computation.restart();
  }

  function open(figure: Figure): void {
    wanted = (figure.settings.table === 'checks' ? table : overTime).element;
    change(figure.settings);
  }

  const computation = context.compute(['model', 'check', 'seed'], async (run) => {
    const { model, check: chosen } = store.state;
    // Choosing a check shows its scenario, but leaves a disaster that was clicked together.
    if (chosen !== check) save({ system: '', level: 0, disaster: '', deadline: 0, span: 0 });
    check = chosen;
    const now = settings;
    const figures = model && isPapersPlant(model.outline) ? FIGURES : [];
    paper.show(
      figures.map((it) => ({ ...it, chosen: it.name === now.figure, open: () => open(it) })),
    );
    const choice = {
      system: now.system || null,
      disaster: now.disaster || null,
      failures: now.custom ? counted(now.failed) : null,
      level: now.level || null,
      deadline: now.deadline || null,
      crews: now.crews || null,
    };
    const overview = await run.call('plantOverview', store.request(), choice);
    plant.show(overview, now);
    const shown = [table.show(overview, now, run), overTime.show(overview, now, run)];
    wanted?.scrollIntoView({ block: 'start' });
    wanted = null;
    await Promise.all(shown);
  });
}
