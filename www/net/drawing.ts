import { type Child, setChildren, svg } from '../ui/dom';
import { fitted, HALO, ink, label, textWidth } from '../ui/drawing';
import { formatCount, formatNumber } from '../ui/format';
import { fold } from './fold';
import type { Layers } from './layers';
import { route } from './routing';
import { levelAt, instantAt, scaleOf } from './run';
import { drawArc, drawSymbol, drawTokens, drawWater, halfHeight, SYMBOL_NAMES } from './symbols';
import type { Graph, NetNode, NetRun } from '../generated/types';

const NAME_SIZE = 12;
const CAPTION_SIZE = 10.5;
const LONGEST_TEXT = 150;
const NARROWEST_NODE = 52;
const TRAVEL_MS = 350;

function isFlow({ symbol }: NetNode): boolean {
  return symbol === 'flow' || symbol === 'dynamic' || symbol === 'overflow';
}

function isTransition({ symbol }: NetNode): boolean {
  return symbol === 'immediate' || symbol === 'timed' || symbol === 'random';
}

/** What a node holds or carries at one time. */
export interface Reading {
  amount: number;
  caption: string;
  /** How full a tank is. */
  share?: number;
}

/** A node at a time of a run, or at the start where there is no run. */
export function read(node: NetNode, run: NetRun | null, time: number): Reading {
  const instant = run?.instants[instantAt(run, time)];
  const of = node.most === null ? '' : ` of ${formatNumber(node.most, 3)}`;
  if (node.symbol === 'place')
    return { amount: instant?.tokens[node.index] ?? node.start, caption: '' };
  if (node.symbol === 'tank') {
    const level = run?.tanks[node.index];
    const amount = level ? levelAt(level, time) : node.start;
    // An unbounded tank never looks full.
    const top = node.most ?? 1.25 * (level ? scaleOf(level) : amount);
    return { amount, caption: formatNumber(amount, 3) + of, share: amount / top };
  }
  const rate = isFlow(node) ? instant?.rates[node.index] : undefined;
  if (rate === undefined) return { amount: 0, caption: node.caption };
  const isCut = node.most !== null && rate < node.most * (1 - 1e-9);
  return { amount: rate, caption: formatNumber(rate, 3) + (isCut ? of : '') };
}

export function spoken(node: NetNode, { amount, caption }: Reading): string {
  if (node.symbol === 'place') return formatCount(amount, 'token');
  return node.symbol === 'tank' ? `level ${caption}` : isFlow(node) ? `rate ${caption}` : caption;
}

interface Drawn {
  group: SVGGElement;
  content: SVGGElement;
  caption: SVGTextElement;
  shown?: string;
}

/** The net as SVG, laid out for a width. */
export class Drawing {
  readonly width: number;
  readonly height: number;
  readonly element = svg('g', { 'font-size': NAME_SIZE });
  readonly #nodes: Drawn[];
  readonly #arcs: SVGGElement[];
  readonly #paths: string[];

  constructor(
    readonly graph: Graph,
    layers: Layers,
    available: number,
  ) {
    const names = graph.nodes.map(({ name }) => fitted(name, NAME_SIZE, LONGEST_TEXT));
    const labels = graph.arcs.map((arc) => fitted(arc.label, CAPTION_SIZE, LONGEST_TEXT));
    const widths = {
      nodes: graph.nodes.map(({ caption }, index) =>
        Math.max(
          textWidth(names[index], NAME_SIZE),
          textWidth(caption, CAPTION_SIZE),
          NARROWEST_NODE,
        ),
      ),
      labels: labels.map((text) => textWidth(text, CAPTION_SIZE)),
    };
    const folded = fold(graph, layers, widths, available);
    const routes = route(graph, folded);
    [this.width, this.height] = [folded.width, folded.height];
    this.#paths = routes.map(({ path }) => path);
    this.#arcs = graph.arcs.map(({ kind }, index) =>
      svg('g', { class: 'net-arc', 'data-kind': kind }, ...drawArc(kind, routes[index])),
    );
    this.#nodes = graph.nodes.map((node, index) =>
      drawNode(node, names[index], widths.nodes[index], folded.nodes[index]),
    );
    const small = { ...HALO, 'text-anchor': 'middle', 'font-size': CAPTION_SIZE, fill: ink('ink') };
    const texts = folded.arcs.map(
      ({ label: at }, index): Child => at && label([at[0], at[1] - 9], labels[index], small),
    );
    setChildren(this.element, ...this.#arcs, ...texts, ...this.#nodes.map(({ group }) => group));
  }

  /** Shows the tokens, levels and rates at a time. */
  update(run: NetRun | null, time: number): void {
    const { nodes, arcs } = this.graph;
    const readings = nodes.map((node) => read(node, run, time));
    nodes.forEach((node, index) => {
      const [drawn, reading] = [this.#nodes[index], readings[index]];
      const shown = `${reading.amount} ${reading.share} ${reading.caption}`;
      if (drawn.shown === shown) return;
      drawn.shown = shown;
      const tokens = node.symbol === 'place' ? drawTokens(reading.amount) : [];
      setChildren(drawn.content, ...tokens, ...drawWater(reading.share ?? 0));
      drawn.caption.textContent = reading.caption;
      drawn.group.dataset.amount = String(reading.amount);
      const description = `${SYMBOL_NAMES[node.symbol]}, ${spoken(node, reading)}`;
      drawn.group.setAttribute('aria-description', description);
    });
    arcs.forEach(({ from, to, kind }, index) => {
      if (kind !== 'fluid') return;
      // An outlet has no steady rate: it carries water while its tank has some.
      const carrier = isFlow(nodes[to]) ? to : from;
      const runs = readings[carrier].amount > 0;
      this.#arcs[index].classList.toggle('running', runs);
      this.#arcs[index].children[1].setAttribute('stroke', ink(runs ? 'water' : 'surface'));
    });
  }

  /** Lights the arcs of an element. */
  highlight(name: string | null): void {
    const { nodes, arcs } = this.graph;
    arcs.forEach(({ from, to }, index) => {
      this.#arcs[index].classList.toggle(
        'lit',
        nodes[from].name === name || nodes[to].name === name,
      );
    });
  }

  /** Sends a token along each arc of the transitions that have just fired. */
  fire(transitions: readonly number[]): void {
    const { nodes, arcs } = this.graph;
    const fires = (node: NetNode): boolean =>
      isTransition(node) && transitions.includes(node.index);
    arcs.forEach(({ from, to, kind }, index) => {
      if (kind !== 'token' || !(fires(nodes[from]) || fires(nodes[to]))) return;
      const token = svg('circle', { r: 5, fill: ink('highlight'), class: 'net-token', opacity: 0 });
      token.style.offsetPath = `path("${this.#paths[index]}")`;
      this.element.append(token);
      const frames = { offsetDistance: ['0%', '100%'], opacity: [1, 1] };
      const timing = { duration: TRAVEL_MS, delay: fires(nodes[from]) ? TRAVEL_MS : 0 };
      token.animate(frames, timing).addEventListener('finish', () => token.remove());
    });
  }
}

function drawNode(node: NetNode, name: string, width: number, [x, y]: [number, number]): Drawn {
  const reach = halfHeight(node.symbol) + 9;
  const text = { ...HALO, 'text-anchor': 'middle' };
  const content = svg('g');
  const caption = label([0, reach], '', { ...text, 'font-size': CAPTION_SIZE });
  const ground = { x: -width / 2 - 5, y: -reach - 9, width: width + 10, height: 2 * reach + 18 };
  const group = svg(
    'g',
    {
      class: 'net-node',
      transform: `translate(${x} ${y})`,
      role: 'button',
      tabindex: -1,
      'data-name': node.name,
      'data-symbol': node.symbol,
    },
    svg('title', {}, node.source),
    svg('rect', { ...ground, rx: 8, fill: 'none', class: 'net-ground' }),
    ...drawSymbol(node.symbol),
    content,
    label([0, -reach], name, { ...text, fill: ink('ink') }),
    caption,
  );
  return { group, content, caption };
}
