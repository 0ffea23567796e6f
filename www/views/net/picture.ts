import type { Cell, Context } from '../../core/view';
import { token } from '../../ui/canvas';
import { type Child, h, setChildren, svg } from '../../ui/dom';
import { tableAlternative } from '../../ui/table';
import { label, svgDocument, textWidth } from '../diagram/drawing';
import { clamp } from '../diagram/frame';
import { Drawing, read, spoken } from './drawing';
import type { Layers } from './layers';
import { momentAt } from './run';
import { samples, SYMBOL_NAMES } from './symbols';
import type { Graph, Run } from './types';

/** Below the first scale the picture scrolls, and above the second it stops growing. */
const SCALES = [0.7, 1.25];
const EXPORT_WIDTH = 1000;
const STEPS: Record<string, number | undefined> = {
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
};

function legendOf({ nodes, arcs }: Graph): [string, SVGGElement][] {
  return samples(new Set(nodes.map(({ symbol }) => symbol)), new Set(arcs.map(({ kind }) => kind)));
}

/** The net in the papers' notation, at the time cursor of a run. */
export class NetPicture {
  readonly #sheet = svg('svg', {
    role: 'group',
    'aria-label': 'The net. Enter shows an element in the model.',
  });
  readonly element = h('div', { class: 'net-picture' }, this.#sheet);
  readonly legend = h('ul', { class: 'legend net-legend', 'aria-label': 'Legend of the net' });
  readonly table = tableAlternative('The net', () => this.#rows());
  #net: { graph: Graph; layers: Layers } | null = null;
  #drawing: Drawing | null = null;
  #laidOutFor = 0;
  #run: Run | null = null;
  #time = 0;

  constructor(private readonly context: Context) {
    const observer = new ResizeObserver(() => {
      if (this.element.offsetWidth !== this.#laidOutFor)
        requestAnimationFrame(() => this.#layOut());
    });
    observer.observe(this.element);
    context.signal.addEventListener('abort', () => observer.disconnect());
    context.watch(['presenting'], () => requestAnimationFrame(() => this.#layOut()));
    context.watch(['highlight'], ({ highlight }) => this.#drawing?.highlight(highlight));
    this.#listen();
  }

  show(graph: Graph, layers: Layers): void {
    this.#net = { graph, layers };
    this.#layOut();
    const entries = legendOf(graph).map(([name, sample]) =>
      h('li', {}, svg('svg', { viewBox: '-18 -13 36 26', 'aria-hidden': true }, sample), name),
    );
    setChildren(this.legend, ...entries);
    this.context.offer({ title: 'Net', svg: () => this.#export(graph, layers) });
  }

  update(run: Run | null, time: number): void {
    const passed = run && run === this.#run ? momentAt(run, time) - momentAt(run, this.#time) : 0;
    [this.#run, this.#time] = [run, time];
    this.#drawing?.update(run, time);
    this.table.refresh();
    if (run && passed === 1 && !matchMedia('(prefers-reduced-motion: reduce)').matches)
      this.#drawing?.fire(run.moments[momentAt(run, time)].fired);
  }

  #layOut(): void {
    if (!this.#net) return;
    const enlarged = Number(token('scale'));
    this.#laidOutFor = this.element.offsetWidth;
    const available = (this.#laidOutFor - 2) / enlarged;
    const drawing = new Drawing(this.#net.graph, this.#net.layers, available);
    const scale = enlarged * clamp(available / drawing.width, SCALES[0], SCALES[1]);
    this.#sheet.setAttribute('viewBox', `0 0 ${drawing.width} ${drawing.height}`);
    this.#sheet.setAttribute('width', String(Math.floor(scale * drawing.width)));
    this.#sheet.setAttribute('height', String(Math.floor(scale * drawing.height)));
    drawing.update(this.#run, this.#time);
    drawing.highlight(this.context.store.state.highlight);
    setChildren(this.#sheet, drawing.element);
    this.#sheet.querySelector('.net-node')?.setAttribute('tabindex', '0');
    this.#drawing = drawing;
  }

  #listen(): void {
    const { store } = this.context;
    const nodeOf = ({ target }: Event): SVGElement | null =>
      target instanceof Element ? target.closest('.net-node') : null;
    const light = (event: Event): void =>
      store.set({ highlight: nodeOf(event)?.dataset.name ?? null });
    const dim = (): void => store.set({ highlight: null });
    const reveal = (event: Event): void => {
      const name = nodeOf(event)?.dataset.name;
      if (name !== undefined) this.context.reveal(name);
    };
    this.element.addEventListener('pointerover', light);
    this.element.addEventListener('focusin', light);
    this.element.addEventListener('pointerleave', dim);
    this.element.addEventListener('focusout', dim);
    this.element.addEventListener('click', reveal);
    // The net is one stop for the Tab key, and the arrow keys go from element to element.
    this.element.addEventListener('keydown', (event) => {
      const [node, step] = [nodeOf(event), STEPS[event.key]];
      if (!node || !(step || event.key === 'Enter' || event.key === ' ')) return;
      event.preventDefault();
      event.stopPropagation();
      if (!step) return reveal(event);
      const all = Array.from(this.#sheet.querySelectorAll<SVGElement>('.net-node'));
      const next = all.at((all.indexOf(node) + step) % all.length) ?? node;
      node.tabIndex = -1;
      next.tabIndex = 0;
      next.focus();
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
    const width = Math.max(drawing.width, 360);
    let [x, y] = [0, drawing.height + 20];
    const entries = legendOf(graph).map(([name, sample]): Child => {
      const room = textWidth(name, 12) + 56;
      if (x + room > width) [x, y] = [0, y + 28];
      const transform = `translate(${x + 20} ${y})`;
      x += room;
      return svg('g', { transform }, sample, label([22, 0], name));
    });
    const content = svg('g', { transform: 'translate(12 12)' }, drawing.element, ...entries);
    return svgDocument(width + 24, y + 40, content);
  }
}
