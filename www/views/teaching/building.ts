// The diagram grown one region at a time, with the events that race to end each.
import type { Context } from '../../core/view';
import { card } from '../../ui/controls';
import { type Child, h, setChildren, svg } from '../../ui/dom';
import { formatCount } from '../../ui/format';
import type { Layout } from '../diagram/axes';
import { badges, choices } from '../diagram/choices';
import { clipped, ink, label, stroke } from '../diagram/drawing';
import type { Frame } from '../diagram/frame';
import { Plot, plotCard } from '../diagram/plot';
import { type Scene, sceneLoader } from '../diagram/scene';
import { prose } from '../diagram/sum';
import type { Point, Rival, Step } from '../diagram/types';
import { stepper } from './stepper';

const LETTERS = 'ABCDEFGH';
/** The series that stand out best as lines, in order. */
const PENS = [5, 0, 2, 3, 1, 7, 4, 6];

function pen(index: number): string {
  return `series-${PENS[index]}`;
}

/** The pixel in the middle of the part of a line that is in sight. */
function middleInSight(frame: Frame, line: readonly Point[], share: number): Point | null {
  const PIECES = 64;
  const pixels = line.slice(1).flatMap(([s, t], index) =>
    Array.from({ length: PIECES + 1 }, (_, piece): Point => {
      const [fromS, fromT] = line[index];
      const along = piece / PIECES;
      return [frame.x(fromS + along * (s - fromS)), frame.y(fromT + along * (t - fromT))];
    }),
  );
  const seen = pixels.filter((pixel) => frame.contains(pixel));
  return seen[Math.floor(share * seen.length)] ?? null;
}

function race({ frame, em }: Layout, { outline, bottom, rivals }: Step): Child[] {
  const shown = rivals.slice(0, LETTERS.length);
  const lines = shown.flatMap(({ line, won }, index) => [
    stroke(frame.path(line), pen(index), 1.5, {
      'stroke-dasharray': '6 4',
      class: 'teaching-line',
    }),
    stroke(frame.path(won), pen(index), 4),
  ]);
  const tags = shown.flatMap(({ line, won }, index) => {
    const at =
      middleInSight(frame, won, 0.5) ?? middleInSight(frame, line, 0.25 + 0.2 * (index % 4));
    if (!at) return [];
    const ring = { fill: ink('surface'), stroke: ink(pen(index)), 'stroke-width': 2 };
    return [
      svg('circle', { cx: at[0], cy: at[1], r: 0.8 * em, ...ring }),
      label(at, LETTERS[index], { 'text-anchor': 'middle', fill: ink('ink'), 'font-weight': 600 }),
    ];
  });
  const region = svg('path', { d: `${frame.path(outline)}z`, fill: ink('ink'), opacity: 0.1 });
  return [clipped(frame.box, region, stroke(frame.path(bottom), 'ink', 4), ...lines), ...tags];
}

function rivalItem(context: Context, rival: Rival, index: number): Child {
  const light = (highlight: string | null) => () => context.store.set({ highlight });
  return h(
    'li',
    { onpointerenter: light(rival.element), onpointerleave: light(null) },
    h('span', { class: 'teaching-tag', style: `border-color: ${ink(pen(index))}` }, LETTERS[index]),
    h(
      'div',
      {},
      h(
        'strong',
        {},
        ...prose(rival.equation ? `${rival.words} at ${rival.equation}` : rival.words),
      ),
      h('p', { class: 'muted' }, ...prose(rival.sentence)),
    ),
  );
}

function story(context: Context, { start, rivals, outcome }: Step): Child[] {
  const items = rivals
    .slice(0, LETTERS.length)
    .map((rival, index) => rivalItem(context, rival, index));
  const later = rivals.length - items.length;
  return [
    h('p', {}, ...prose(start)),
    items.length > 0 && h('ul', { class: 'teaching-rivals' }, ...items),
    later > 0 && h('p', { class: 'muted' }, `${formatCount(later, 'more event')} could follow.`),
    h('p', { class: 'teaching-outcome' }, ...prose(outcome)),
  ];
}

export function mount(root: HTMLElement, context: Context): void {
  let scene: Scene | null = null;
  const plot = new Plot(context);
  const steps = stepper(context, () => draw(true));
  const picked = choices(context, () => computation.restart());
  const status = h('div', { class: 'diagram-badges' });
  const words = h('div', { class: 'teaching-words', 'aria-live': 'polite' });
  const figure = plotCard(
    'Build the diagram step by step',
    plot,
    status,
    picked.element,
    steps.element,
  );
  root.append(h('div', { class: 'teaching-grid' }, figure, card('What happens next?', [], words)));

  function draw(follow: boolean): void {
    if (!scene) return;
    const step: Step = scene.atlas.step(steps.step());
    plot.show(scene, {
      colouring: { by: 'marking', tank: 0, grown: steps.step() + 1 },
      density: 'none',
      projection: false,
      overlay: (layout) => race(layout, step),
    });
    if (follow) plot.bringIntoSight(step.outline);
    setChildren(words, ...story(context, step));
  }

  const load = sceneLoader(context, (loaded) => {
    scene = loaded;
    picked.show(scene.summary);
    steps.setCount(scene.summary.regions);
    setChildren(status, ...badges(scene.summary));
    draw(false);
  });
  const computation = context.compute(['model', 'check'], (run) =>
    load(run, { ...picked.current(), rivals: true }),
  );
}
