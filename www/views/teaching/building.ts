// The diagram grown one region at a time, with the events that race to end each.
import type { Layout } from '../../chart/sheet';
import type { Context } from '../../core/view';
import { diagramCard, type DiagramOptions } from '../../diagram/card';
import type { Scene } from '../../diagram/scene';
import type { Rival, Step } from '../../generated/types';
import { card } from '../../ui/controls';
import { type Child, h, setChildren, svg } from '../../ui/dom';
import { clipped, dot, ink, label, stroke } from '../../ui/drawing';
import { formatCount, prose } from '../../ui/format';
import type { Frame } from '../../ui/frame';
import { type Point } from '../../ui/frame';
import { shareHighlight } from '../../ui/highlight';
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

function race(frame: Frame, { em }: Layout, { outline, bottom, rivals }: Step): Child[] {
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
    return [
      dot(at, 0.8 * em, 'surface', { stroke: ink(pen(index)), 'stroke-width': 2 }),
      label(at, LETTERS[index], { 'text-anchor': 'middle', fill: ink('ink'), 'font-weight': 600 }),
    ];
  });
  const region = svg('path', { d: `${frame.path(outline)}z`, fill: ink('ink'), opacity: 0.1 });
  return [clipped(frame.box, region, stroke(frame.path(bottom), 'ink', 4), ...lines), ...tags];
}

function rivalItem({ element, words, equation, sentence }: Rival, index: number): Child {
  const style = `border-color: ${ink(pen(index))}`;
  const heading = h('strong', {}, ...prose(equation ? `${words} at ${equation}` : words));
  return h(
    'li',
    { 'data-name': element },
    h('span', { class: 'teaching-tag', style }, LETTERS[index]),
    h('div', {}, heading, h('p', { class: 'muted' }, ...prose(sentence))),
  );
}

function story({ start, rivals, outcome }: Step): Child[] {
  const items = rivals.slice(0, LETTERS.length).map(rivalItem);
  const later = rivals.length - items.length;
  return [
    h('p', {}, ...prose(start)),
    items.length > 0 && h('ul', { class: 'teaching-rivals stack tight' }, ...items),
    later > 0 && h('p', { class: 'muted' }, `${formatCount(later, 'more event')} could follow.`),
    h('p', { class: 'teaching-outcome' }, ...prose(outcome)),
  ];
}

export function mount(root: HTMLElement, context: Context): void {
  let scene: Scene | null = null;
  const steps = stepper(context, () => draw(true));
  const words = h('div', { class: 'teaching-words stack', 'aria-live': 'polite' });
  const options: DiagramOptions = {
    title: 'Build the diagram step by step',
    above: steps.element,
    asks: () => ({ rivals: true }),
    show(loaded) {
      scene = loaded;
      steps.setCount(scene.summary.regions);
      draw(false);
    },
  };
  const { plot, element } = diagramCard(context, options, root);
  shareHighlight(words, context.signal);
  root.append(
    h('div', { class: 'panes teaching-grid' }, element, card('What happens next?', [], words)),
  );

  function draw(follow: boolean): void {
    const step = scene?.diagram.step(steps.step());
    if (!scene || !step) return;
    plot.show(scene, {
      colouring: { by: 'marking', tank: 0, grown: steps.step() + 1 },
      density: 'none',
      projection: false,
      overlay: (frame, layout) => race(frame, layout, step),
    });
    if (follow) plot.camera.include(step.outline);
    setChildren(words, ...story(step));
  }
}
