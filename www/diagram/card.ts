import type { Run } from '../core/task';
import type { Context } from '../core/view';
import { card } from '../ui/controls';
import { type Child, h, setChildren } from '../ui/dom';
import { formatCount } from '../ui/format';
import { choices } from './choices';
import { DiagramPlot, type Picker } from './plot';
import { loadScene, type Scene } from './scene';
import type { Choice, Summary } from '../generated/types';

export interface DiagramOptions {
  title: string;
  picker?: Picker;
  /** What stands beside the title, above the diagram and under its legend. */
  tools?: HTMLElement;
  above?: HTMLElement;
  below?: HTMLElement;
  /** What to ask for besides the user's choice of branch and slice. */
  asks?(): Partial<Choice>;
  /** Called with each new diagram. The one before is freed afterwards. */
  show(scene: Scene): void;
}

export interface DiagramCard {
  element: HTMLElement;
  plot: DiagramPlot;
  choice(): Choice;
  restart(): void;
}

/** Says how many regions there are, and where they are less than the whole, exact truth. */
function badges({ regions, samples, slice }: Summary): Child[] {
  const sampled = samples && `Estimated from ${formatCount(samples, 'run')}`;
  return [
    h('span', { class: 'badge', 'data-regions': regions }, formatCount(regions, 'region')),
    slice && h('span', { class: 'badge warn', title: 'The other delays are held still' }, 'Slice'),
    sampled && h('span', { class: 'badge warn', title: sampled }, 'Sampled'),
  ];
}

/** The model's diagram in a card that keeps it up to date. Progress shows in `area`, or in the card. */
export function diagramCard(
  context: Context,
  options: DiagramOptions,
  area?: HTMLElement,
): DiagramCard {
  const plot = new DiagramPlot(context, options.picker);
  const picked = choices(context, () => computation.restart());
  const status = h('div', { class: 'diagram-badges' });
  const element = card(
    options.title,
    [options.tools, plot.camera.buttons],
    picked.element,
    options.above,
    plot.element,
    h('div', { class: 'diagram-foot spread' }, plot.legend, status),
    options.below,
    plot.table.element,
  );
  let scene: Scene | undefined;
  context.signal.addEventListener('abort', () => scene?.diagram.free());

  async function work({ call }: Run): Promise<void> {
    const next = await loadScene(call, context.store.request(), {
      ...picked.current(),
      ...options.asks?.(),
    });
    picked.show(next.summary);
    setChildren(status, ...badges(next.summary));
    options.show(next);
    scene?.diagram.free();
    scene = next;
  }
  const computation = context.compute(['model', 'check'], work, area ?? element);
  return { element, plot, choice: picked.current, restart: () => computation.restart() };
}
