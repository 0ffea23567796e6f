import type { Colouring, Level, Summary } from '../../generated/types';
import type { Context } from '../../core/view';
import { diagramCard } from '../../diagram/card';
import type { Scene } from '../../diagram/scene';
import { intervalsInWords, writtenSum } from '../../diagram/sum';
import { runCards } from '../../net/cards';
import { levelAt } from '../../net/run';
import { segmented, select, smallPrint } from '../../ui/controls';
import { type Child, h, setChildren } from '../../ui/dom';
import { capitalised, prose } from '../../ui/format';
import { clamp, type Point, rounded } from '../../ui/frame';
import { cursor } from './cursor';

type By = Colouring['by'];

function colourings({ tanks, sum }: Summary): By[] {
  const possible = { marking: true, level: tanks.length > 0, formula: sum !== null };
  return (['marking', 'level', 'formula'] as const).filter((by) => possible[by]);
}

function explanation(summary: Summary): Child[] {
  const { delay: random, sum, slice, notes } = summary;
  const reading = random
    ? `Each vertical line is one run: the one in which \`${random.transition}\` takes s. `
    : 'No random delay runs out here, so every vertical line is the same run. ';
  const held = slice ? 'All other delays are held at the values of the sliders above. ' : '';
  const sentence = reading + held + (sum ? intervalsInWords(sum, summary) : '');
  return [
    ...(sum ? writtenSum(sum, summary) : []),
    smallPrint(...prose(sentence)),
    ...notes.map((note) => h('p', { class: 'note small' }, ...prose(note))),
  ];
}

export function mount(root: HTMLElement, context: Context): void {
  const { store } = context;
  let scene: Scene | null = null;
  let levels: Level[] = [];

  /** The chosen s and t, or a typical pair until the user has chosen. */
  function current(): Point {
    const { delay: random = null, sum = null, horizon = 1, focus = 1 } = scene?.summary ?? {};
    const typical = rounded(Math.min(random?.median ?? focus / 2, focus), focus / 50);
    const { delay, time } = store.state;
    return [Math.max(delay ?? typical, 0), clamp(time ?? sum?.at ?? 0, 0, horizon)];
  }

  const modes = segmented('Colour by', (colour) => change({ colour }));
  const tanks = select('of', (tank) => change({ tank }), { 'aria-label': 'Level of' });
  const words = h('div', { class: 'diagram-words stack tight' });
  const diagram = diagramCard(context, {
    title: 'Stochastic time diagram',
    picker: {
      current,
      pick: (delay, time) => store.set(time === null ? { delay } : { delay, time }),
    },
    tools: h('div', { class: 'toolbar' }, modes.element, tanks.element),
    below: words,
    show(loaded) {
      scene = loaded;
      setChildren(words, ...explanation(scene.summary));
      draw(scene);
      cards.rerun();
    },
  });
  const cards = runCards(context, {
    time: () => current()[1],
    which: () => scene && { delay: current()[0], choice: diagram.choice() },
    onRun(run) {
      levels = run?.tanks ?? [];
      diagram.plot.sheet.redraw();
    },
  });
  tanks.element.hidden = true;
  diagram.element.classList.add('diagram-card');
  root.append(h('div', { class: 'panes diagram-grid' }, diagram.element, cards.levels, cards.net));

  function change(changed: object): void {
    context.save(changed);
    if (scene) draw(scene);
  }

  function draw(shown: Scene): void {
    const { summary } = shown;
    const settings = context.settings({ colour: '', tank: '' });
    const options = colourings(summary);
    const usual = summary.eventful === null ? 'marking' : 'level';
    const by = options.find((each) => each === settings.colour) ?? usual;
    const chosen = summary.tanks.indexOf(settings.tank);
    const tank = chosen >= 0 ? chosen : (summary.eventful ?? 0);
    modes.show(
      options.map((each) => [each, capitalised(each)]),
      by,
    );
    tanks.show(summary.tanks, summary.tanks[tank]);
    tanks.element.hidden = by !== 'level' || summary.tanks.length < 2;

    // The level beside the diagram is that of the highlighted tank, or else of the chosen one.
    const level = (): Level | undefined =>
      levels.find(({ name }) => name === store.state.highlight) ?? levels.at(tank);
    // An empty one keeps its room until the run is there.
    const empty = summary.tanks.length > 0 ? { name: '', capacity: null, curve: [] } : undefined;
    diagram.plot.show(shown, {
      colouring: { by, tank },
      density: 'shaded',
      projection: true,
      aside: () => level() ?? empty,
      overlay(frame, layout) {
        const [at, own] = [current(), level()];
        return cursor(frame, layout, at, own && levelAt(own, at[1]));
      },
    });
  }

  context.watch(['delay', 'time'], () => diagram.plot.refreshOverlay());
}
