import type { Context } from '../../core/view';
import { card, field, segmented, select } from '../../ui/controls';
import { type Child, h, setChildren } from '../../ui/dom';
import { runCards } from '../net/cards';
import type { Level } from '../net/types';
import type { Layout } from './axes';
import { badges, choices } from './choices';
import { cursor, levelAside } from './cursor';
import type { Look } from './figure';
import { clamp, rounded } from './frame';
import { Plot } from './plot';
import { type Scene, sceneLoader } from './scene';
import { intervalsInWords, prose, writtenSum } from './sum';
import type { Colouring, Point, Summary } from './types';

type By = Colouring['by'];

const COLOURINGS: { value: By; label: string }[] = [
  { value: 'marking', label: 'Marking' },
  { value: 'level', label: 'Level' },
  { value: 'formula', label: 'Formula' },
];

function colourings({ tanks, sum }: Summary): typeof COLOURINGS {
  const possible = { marking: true, level: tanks.length > 0, formula: sum !== null };
  return COLOURINGS.filter(({ value }) => possible[value]);
}

function explanation(summary: Summary): Child[] {
  const { law, sum, slice, notes } = summary;
  const reading = law
    ? `Each vertical line is one run: the one in which \`${law.transition}\` takes s. `
    : 'No random delay runs out here, so every vertical line is the same run. ';
  const held = slice ? 'All other delays are held at the values of the sliders above. ' : '';
  const sentence = reading + held + (sum ? intervalsInWords(sum, summary) : '');
  return [
    ...(sum ? writtenSum(sum, summary) : []),
    h('p', { class: 'muted small' }, ...prose(sentence)),
    ...notes.map((note) => h('p', { class: 'note small' }, ...prose(note))),
  ];
}

export function mount(root: HTMLElement, context: Context): void {
  const { store } = context;
  const settings = context.settings({ colour: '', tank: '' });
  let scene: Scene | null = null;
  let levels: Level[] = [];
  let controlsFor = '';

  /** The chosen s and t, or a typical pair until the user has chosen. */
  function current(): Point {
    const { law = null, sum = null, horizon = 1, focus = 1 } = scene?.summary ?? {};
    const typical = rounded(Math.min(law?.median ?? focus / 2, focus), focus / 50);
    const { delay, time } = store.state;
    return [Math.max(delay ?? typical, 0), clamp(time ?? sum?.at ?? 0, 0, horizon)];
  }

  const plot = new Plot(context, {
    current,
    pick: (delay, time) => store.set(time === null ? { delay } : { delay, time }),
  });
  const picked = choices(context, () => computation.restart());
  const status = h('div', { class: 'diagram-badges' });
  const colourControls = h('div', { class: 'toolbar' });
  const words = h('div', { class: 'diagram-words' });
  const diagram = card(
    'Stochastic time diagram',
    [colourControls, plot.zoomButtons],
    picked.element,
    plot.element,
    h('div', { class: 'diagram-foot' }, plot.legend, status),
    words,
    plot.table.element,
  );
  const cards = runCards(context, {
    time: () => current()[1],
    which: () => scene && { delay: current()[0], choice: picked.current() },
    onRun(run) {
      levels = run?.tanks ?? [];
      plot.refreshOverlay();
    },
  });
  diagram.classList.add('diagram-card');
  root.append(h('div', { class: 'diagram-grid' }, diagram, cards.levels, cards.net));

  function colouring(summary: Summary): Colouring {
    const by = colourings(summary).find(({ value }) => value === settings.colour)?.value;
    const chosen = summary.tanks.indexOf(settings.tank);
    const usual = summary.eventful === null ? 'marking' : 'level';
    return { by: by ?? usual, tank: chosen >= 0 ? chosen : (summary.eventful ?? 0) };
  }

  /** The level beside the diagram is that of the highlighted tank, or else of the chosen one. */
  function overlay(layout: Layout): Child[] {
    const named = (wanted: string | null): Level | undefined =>
      levels.find(({ name }) => name === wanted);
    const tank =
      named(store.state.highlight) ?? (scene && levels.at(colouring(scene.summary).tank));
    return [...(tank ? levelAside(layout, tank, current()[1]) : []), ...cursor(layout, current())];
  }

  function draw(): void {
    if (!scene) return;
    const look: Look = {
      colouring: colouring(scene.summary),
      density: 'shaded',
      projection: true,
      run: true,
      overlay,
    };
    colourControls.dataset.by = look.colouring.by;
    plot.show(scene, look);
  }

  function change(changed: Partial<typeof settings>): void {
    context.save(Object.assign(settings, changed));
    draw();
  }

  function showControls(summary: Summary): void {
    const options = colourings(summary);
    const shape = JSON.stringify([options, summary.tanks]);
    if (shape === controlsFor) return;
    controlsFor = shape;
    const { by, tank } = colouring(summary);
    const tanks = summary.tanks.map((name) => ({ value: name, label: name }));
    const list = field(
      'of',
      select(tanks, summary.tanks[tank], (name) => change({ tank: name })),
    );
    list.classList.add('diagram-tank');
    list.querySelector('select')?.setAttribute('aria-label', 'Level of');
    const modes = segmented('Colour by', options, by, (colour) => change({ colour }));
    setChildren(colourControls, modes, tanks.length > 1 && list);
  }

  const load = sceneLoader(context, (loaded) => {
    scene = loaded;
    picked.show(scene.summary);
    showControls(scene.summary);
    setChildren(status, ...badges(scene.summary));
    setChildren(words, ...explanation(scene.summary));
    draw();
    cards.rerun();
  });
  const computation = context.compute(
    ['model', 'check'],
    (run) => load(run, picked.current()),
    diagram,
  );
  context.watch(['delay', 'time'], () => plot.refreshOverlay());
}
