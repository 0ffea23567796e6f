import { wasStopped } from '../core/failure';
import { whenWanted } from '../core/first-screen';
import type { Computation, Context } from '../core/view';
import { card, numberField, smallPrint } from '../ui/controls';
import type { Child } from '../ui/dom';
import { Curves } from './curves';
import { layersOf } from './layers';
import { NetPicture } from './picture';
import { Player } from './player';
import type { NetRun, Which } from '../generated/types';
import './net.css';

/** A net of at most this many elements fits beside the diagram. */
const SMALL_NET = 9;

export interface Source {
  /** The time cursor, given how far the run goes. */
  time(horizon: number): number;
  /** Null while it is too early to say. */
  which(): Which | null;
  /** Called when the user types an s. */
  onDelay?(): void;
  onRun?(run: NetRun | null): void;
  /** More controls for the choice of run. With these, the choice is made above the net. */
  controls?: Child[];
}

export interface RunCards {
  levels: HTMLElement;
  net: HTMLElement;
  /** Call this when `which` has changed for a reason other than s. */
  rerun(): void;
}

/** One run shown twice: as level curves, and as the net with its tokens and water. */
export function runCards(context: Context, source: Source): RunCards {
  const { store } = context;
  let run: NetRun | null = null;
  const time = (): number => source.time(run?.horizon ?? 0);
  const curves = new Curves(context);
  const picture = new NetPicture(context);
  const player = new Player(context, time, (playing) => net.classList.toggle('playing', playing));

  const delay = numberField('s =', 'time', (value) => {
    source.onDelay?.();
    store.set({ delay: value });
  });
  const hint = smallPrint();
  const tools = source.controls ? [[], [delay.element, ...source.controls]] : [[delay.element], []];
  const levels = card(
    'One run',
    tools[0],
    player.controls(),
    curves.element,
    hint,
    curves.table.element,
  );
  const net = card(
    'Net',
    tools[1],
    player.controls(),
    picture.element,
    picture.legend,
    picture.table.element,
  );
  levels.classList.add('net-levels');
  net.classList.add('net-card');
  delay.element.hidden = true;

  function update(): void {
    curves.update(time());
    picture.update(run, time());
    player.show(run);
  }

  // The layout's code is a large download, and a large net is below the first screen.
  let wanted = false;
  const wanting = whenWanted(net).then(() => (wanted = true));
  const layout: Computation = context.compute(
    ['model', 'check'],
    async ({ call, signal }) => {
      const graph = await call('describeNet', store.request());
      net.classList.toggle('small-net', graph.nodes.length <= SMALL_NET);
      if (!wanted) return void wanting.then(() => context.signal.aborted || layout.restart());
      const layers = await layersOf(graph, signal);
      signal.throwIfAborted();
      picture.show(graph, layers);
    },
    net,
  );

  const computation = context.compute(
    ['model', 'check', 'delay', 'seed'],
    async ({ call }) => {
      const which = source.which();
      if (!which) return;
      run = await call('describeRun', store.request(), which).catch((thrown: unknown) => {
        // The net must not show a run of the model as it was before.
        if (!wasStopped(thrown)) {
          run = null;
          update();
          source.onRun?.(null);
        }
        throw thrown;
      });
      delay.element.hidden = run.delay === null;
      delay.show(run.delay);
      hint.textContent =
        run.tanks.length > 0
          ? 'A level is drawn from empty to full, or else to its highest value.'
          : 'Each strip shows the tokens in a place.';
      if (run.sliced) hint.append(' All random delays but s are held at fixed values.');
      curves.show(run);
      source.onRun?.(run);
      update();
    },
    levels,
  );
  context.watch(['time'], update);
  return { levels, net, rerun: () => computation.restart() };
}
