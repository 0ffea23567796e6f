// The card under the map.
import type { Context } from '../../core/view';
import { segmented } from '../../ui/controls';
import { h, setChildren } from '../../ui/dom';
import { availability } from './availability';
import { impact, phases, shortages } from './curves';
import type { Figure } from './figure';
import { pressures, rewards } from './tables';
import type { Report } from './types';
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
export function figureCard(context: Context): { element: HTMLElement; show(report: Report): void } {
  // The paper's numbering stays while the example is edited, until it is given another title.
  const opened = context.store.state.model;
  const fromPaper = (): boolean =>
    opened?.example === 'gas-maintenance' &&
    opened.outline.title === context.store.state.model?.outline.title;
  let wanted = context.settings({ figure: '' }).figure;
  let report: Report | undefined;
  let offered: Entry[] = [];
  let open: { entry: Entry; close(): void; show: ReturnType<Figure> } | undefined;
  const [choices, body] = [h('div', { class: 'gas-figures' }), h('div')];
  const element = h(
    'section',
    { class: 'card', hidden: true, 'aria-label': 'Figures' },
    choices,
    body,
  );

  function update(): void {
    const entry = offered.find(({ id }) => id === wanted) ?? offered[0];
    if (!entry || !report) return;
    if (open?.entry !== entry) {
      open?.close();
      const part = context.part();
      const root = h('div', { class: 'stack' });
      setChildren(body, root);
      open = { entry, close: part.close, show: entry.figure(root, part.context) };
    }
    open.show?.(report);
  }

  function choose(id: string): void {
    wanted = id;
    context.save({ figure: id });
    update();
  }

  function show(next: Report): void {
    report = next;
    element.hidden = false;
    choices.classList.toggle('from-paper', fromPaper());
    const entries = FIGURES.filter(({ timeless }) => timeless || next.times.length > 1);
    if (entries.length !== offered.length) {
      offered = entries;
      const options = entries.map(({ id, title }) => ({ value: id, label: title }));
      const chosen = entries.find(({ id }) => id === wanted) ?? entries[0]!;
      const control = segmented('Figure', options, chosen.id, choose);
      entries.forEach(
        ({ source }, i) => source && control.children[i]?.append(h('small', {}, source)),
      );
      setChildren(choices, control);
    }
    update();
  }
  return { element, show };
}
