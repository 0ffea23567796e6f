// The card under the map.
import type { Context } from '../../core/view';
import { segmented } from '../../ui/controls';
import { type Display, h, setChildren } from '../../ui/dom';
import { availability } from './availability';
import { impact, phases, shortages } from './curves';
import type { Figure } from './figure';
import { pressures, rewards } from './tables';
import type { Report } from '../../generated/types';
import { ranking, sweep } from './variants';

interface Entry {
  /** Its name in links. */
  id: string;
  title: string;
  /** What it is in the paper that the example comes from. */
  source?: string;
  /** Whether it means something for a network that never changes. */
  timeless?: true;
  figure: Figure;
}

const FIGURES: Entry[] = [
  { id: 'impact', title: 'Impact', source: 'Fig. 3c', figure: impact },
  { id: 'phases', title: 'Phases', source: 'Fig. 3a', figure: phases },
  { id: 'shortages', title: 'Shortages', source: 'Fig. 3b', figure: shortages },
  { id: 'pressures', title: 'Pressures', source: 'Table 2', timeless: true, figure: pressures },
  { id: 'unserved', title: 'Unserved', source: 'Table 3', timeless: true, figure: rewards },
  { id: 'availability', title: 'Availability', figure: availability },
  { id: 'ranking', title: 'Worst pipes', timeless: true, figure: ranking },
  { id: 'sweep', title: 'Worst hour', figure: sweep },
];

/** One figure at a time. Each is made when it is first chosen, and rests while it is hidden. */
export function figureCard(context: Context): Display<[Report]> {
  // The paper's numbering stays while the example is edited, until it is given another title.
  const opened = context.store.state.model;
  const fromPaper = (): boolean =>
    opened?.example === 'gas-maintenance' &&
    opened.outline.title === context.store.state.model?.outline.title;
  let report: Report | undefined;
  let open: { entry: Entry; close(): void; show: ReturnType<Figure> } | undefined;
  const choices = segmented('Figure', (figure) => [context.save({ figure }), update()]);
  const body = h('div');
  const element = h(
    'section',
    { class: 'card', hidden: true, 'aria-label': 'Figures' },
    choices.element,
    body,
  );
  choices.element.classList.add('gas-figures');

  function update(): void {
    if (!report) return;
    const moves = report.times.length > 1;
    const offered = FIGURES.filter(({ timeless }) => timeless || moves);
    const wanted = context.settings({ figure: '' }).figure;
    const entry = offered.find(({ id }) => id === wanted) ?? offered[0];
    const caption = ({ title, source }: Entry): string =>
      source && fromPaper() ? `${title}\n${source}` : title;
    choices.show(
      offered.map((each) => [each.id, caption(each)]),
      entry.id,
    );
    if (open?.entry !== entry) {
      open?.close();
      const part = context.part();
      const root = h('div', { class: 'stack' });
      setChildren(body, root);
      open = { entry, close: part.close, show: entry.figure(root, part.context) };
    }
    open.show?.(report);
  }

  function show(next: Report): void {
    report = next;
    element.hidden = false;
    update();
  }
  return { element, show };
}
