import type { Cell, Context } from '../core/view';
import { h, redraw, setChildren, svg } from '../ui/dom';
import { clamp, type Point } from '../ui/frame';
import { activates, listenForKeys, listStep } from '../ui/gestures';
import { nameAt, shareHighlight } from '../ui/highlight';
import { legendItem, withLegend } from '../ui/legend';
import { tableAlternative } from '../ui/table';
import { enlargement, redrawer } from '../ui/theme';
import { Drawing, read, spoken } from './drawing';
import type { Layers } from './layers';
import { instantAt } from './run';
import { samples, SYMBOL_NAMES } from './symbols';
import type { Graph, NetRun } from '../generated/types';

/** Below the first scale the picture scrolls, and above the second it stops growing. */
const SCALES = [0.7, 1.25];
const EXPORT_WIDTH = 1000;

/** The net in the papers' notation, at the time cursor of a run. */
export class NetPicture {
  readonly #sheet = svg('svg', {
    role: 'group',
    'aria-label': 'The net. Enter shows an element in the model.',
  });
  readonly element = h('div', { class: 'net-picture' }, this.#sheet);
  readonly legend = h('ul', { class: 'legend net-legend', 'aria-label': 'Legend of the net' });
  readonly table = tableAlternative('The net', () => this.#rows());
  readonly #light: () => void;
  #net: { graph: Graph; layers: Layers } | null = null;
  #drawing: Drawing | null = null;
  #run: NetRun | null = null;
  #time = 0;

  constructor(private readonly context: Context) {
    redrawer(this.element, context, () => this.#layOut(), true);
    this.#light = shareHighlight(this.element, context.signal);
    context.watch(['highlight'], ({ highlight }) => this.#drawing?.highlight(highlight));
    this.#listen();
  }

  show(graph: Graph, layers: Layers): void {
    this.#net = { graph, layers };
    this.#layOut();
    setChildren(this.legend, ...samples(graph).map(legendItem));
    this.context.offer({ title: 'Net', svg: () => this.#export(graph, layers) });
  }

  update(run: NetRun | null, time: number): void {
    const passed = run && run === this.#run ? instantAt(run, time) - instantAt(run, this.#time) : 0;
    [this.#run, this.#time] = [run, time];
    this.#drawing?.update(run, time);
    this.table.refresh();
    if (run && passed === 1 && !matchMedia('(prefers-reduced-motion: reduce)').matches)
      this.#drawing?.fire(run.instants[instantAt(run, time)].fired);
  }

  #layOut(): void {
    if (!this.#net) return;
    const enlarged = enlargement();
    const available = (this.element.offsetWidth - 2) / enlarged;
    const drawing = new Drawing(this.#net.graph, this.#net.layers, available);
    const scale = enlarged * clamp(available / drawing.width, SCALES[0], SCALES[1]);
    this.#sheet.setAttribute('viewBox', `0 0 ${drawing.width} ${drawing.height}`);
    this.#sheet.setAttribute('width', String(Math.floor(scale * drawing.width)));
    this.#sheet.setAttribute('height', String(Math.floor(scale * drawing.height)));
    drawing.update(this.#run, this.#time);
    drawing.highlight(this.context.store.state.highlight);
    redraw(this.#sheet, drawing.element);
    this.#light();
    this.#sheet.querySelector('.net-node')?.setAttribute('tabindex', '0');
    this.#drawing = drawing;
  }

  #listen(): void {
    const reveal = (event: Event): void => {
      const name = nameAt(event);
      if (name !== null) this.context.reveal(name);
    };
    this.element.addEventListener('click', reveal);
    // The net is one stop for the Tab key, and the arrow keys go from element to element.
    listenForKeys(this.element, (event) => {
      const all = Array.from(this.#sheet.querySelectorAll<SVGElement>('.net-node'));
      const [index, step] = [all.indexOf(event.target as SVGElement), listStep(event)];
      if (index < 0 || !(step || activates(event))) return false;
      const next = all[(index + step + all.length) % all.length];
      all[index].tabIndex = -1;
      next.tabIndex = 0;
      if (step) next.focus();
      else reveal(event);
      return true;
    });
  }

  #rows(): Cell[][] {
    const { nodes = [], arcs = [] } = this.#net?.graph ?? {};
    const rows = nodes.map((node, index) => {
      const ends = (near: 'from' | 'to', far: 'from' | 'to'): string =>
        arcs
          .filter((arc) => arc[near] === index)
          .map((arc) => nodes[arc[far]].name + (arc.kind === 'guard' ? ' (guard)' : ''))
          .join(', ');
      const now = spoken(node, read(node, this.#run, this.#time));
      return [node.name, SYMBOL_NAMES[node.symbol], now, ends('to', 'from'), ends('from', 'to')];
    });
    return [['Name', 'Kind', 'Now', 'Arcs from', 'Arcs to'], ...rows];
  }

  #export(graph: Graph, layers: Layers): string {
    const drawing = new Drawing(graph, layers, EXPORT_WIDTH);
    drawing.update(this.#run, this.#time);
    const size: Point = [Math.max(drawing.width, 360), drawing.height];
    return withLegend(size, [drawing.element], samples(graph));
  }
}
