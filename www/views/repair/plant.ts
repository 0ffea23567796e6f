// The card that shows the plant, and in which a disaster is set up.
import type { Context } from '../../core/view';
import { button, card, type Option, select, smallPrint } from '../../ui/controls';
import { type Display, h, redraw, setChildren } from '../../ui/dom';
import { svgDocument } from '../../ui/drawing';
import { nameAt, shareHighlight } from '../../ui/highlight';
import { blockDiagram } from './blocks';
import { type Change, type Copy, failedCopies, type Settings } from './settings';
import { serviceTree } from './tree';
import type { Overview } from '../../generated/types';
import { arcs, fraction } from './words';

/** The list's values for what is not a declared disaster. No name can hold a backtick. */
const NOTHING = '`nothing';
const CLICKED = '`clicked';

export function plantCard(context: Context, change: Change): Display<[Overview, Settings]> {
  const { store } = context;
  let failed: Copy[] = [];
  const disasters = select('Disaster', (disaster) => {
    if (disaster === NOTHING) change({ custom: true, failed: [] });
    else if (disaster !== CLICKED) change({ custom: false, failed: [], disaster });
  });
  const picture = h('div', { class: 'repair-blocks' });
  const caption = h('div', { class: 'toolbar small repair-caption' });
  const tree = h('div');
  const levels = smallPrint();
  const services = h('div', { class: 'stack tight' }, h('h3', {}, 'Service tree'), tree, levels);
  const plant = h('div', { class: 'stack tight' }, picture, caption);
  const both = h('div', { class: 'panes repair-plant' }, plant, services);
  const element = card('Plant', [disasters.element], both);

  const highlight = shareHighlight(element, context.signal);
  tree.addEventListener('click', (event) => {
    const name = nameAt(event);
    if (name !== null) context.reveal(name);
  });

  function toggle([name, index]: Copy): void {
    const others = failed.filter((copy) => copy[0] !== name || copy[1] !== index);
    failed = others.length < failed.length ? others : [...failed, [name, index]];
    change({ custom: true, failed });
  }

  function keep(body: string): void {
    const { text, model } = store.state;
    const taken = new Set(model?.outline.declarations.map(({ name }) => name));
    let number = 1;
    while (taken.has(`disaster_${number}`)) number++;
    store.set({ text: `${text.trimEnd()}\ndisaster disaster_${number}: ${body}\n` });
  }

  function show(overview: Overview, settings: Settings): void {
    failed = failedCopies(overview, settings);
    const body = arcs(overview.scenario.failures);
    const same = overview.disasters.filter(({ failures }) => arcs(failures) === body);
    const declared = (same.find(({ name }) => name === settings.disaster) ?? same[0])?.name;
    const chosen = declared ?? (body ? CLICKED : NOTHING);
    const own: Option[] = chosen === CLICKED ? [[CLICKED, 'Your own']] : [];
    const names = overview.disasters.map(({ name }) => name);
    disasters.show([[NOTHING, 'Nothing fails'], ...names, ...own], chosen);
    const diagram = blockDiagram({ overview, failed, toggle });
    diagram.style.setProperty('--width', diagram.getAttribute('width'));
    redraw(picture, diagram);
    setChildren(
      caption,
      h('span', { class: 'muted' }, 'Click a copy to fail it, and again to restore it.'),
      chosen === CLICKED && h('code', {}, body),
      chosen === CLICKED && button('Add to the model', () => keep(body), { icon: 'plus' }),
    );
    setChildren(tree, serviceTree(overview));
    const shown = [0, ...overview.levels].map(fraction);
    const all =
      shown.length > 16 ? `${shown.length} different levels` : `the levels ${shown.join(', ')}`;
    setChildren(levels, h('code', {}, overview.scenario.system), ` can have ${all}.`);
    highlight();
    context.offer({ title: 'Block diagram', svg: () => exported(overview) });
  }

  function exported(overview: Overview): string {
    const diagram = blockDiagram({ overview, failed });
    return svgDocument(diagram.width.baseVal.value, diagram.height.baseVal.value, diagram);
  }

  return { element, show };
}
