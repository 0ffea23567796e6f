// The plant as a reliability block diagram: a fault tree's `|` is a series, and its `&` runs in parallel.
import { svg } from '../../ui/dom';
import { fitted, ink, label, shifted, stroke, textWidth } from '../../ui/drawing';
import { formatNumber } from '../../ui/format';
import type { Point } from '../../ui/frame';
import { activates, listenForKeys } from '../../ui/gestures';
import type { Copy } from './settings';
import type { Component, Gate, Overview } from '../../generated/types';
import { fraction } from './words';

export interface Drawing {
  overview: Overview;
  failed: Copy[];
  /** Makes the copies clickable. */
  toggle?(copy: Copy): void;
}

/** Drawn from (0, 0). Its wire enters at the left and leaves at the right, at the height `axis`. */
interface Block {
  width: number;
  height: number;
  axis: number;
  element: SVGElement;
}

const BOX = { width: 62, height: 24, gap: 5 };
const LEAD = 9;
const LABEL = 20;
/** More copies than this are shown as two counts. */
const MOST_BOXES = 6;

export function blockDiagram(drawing: Drawing): SVGSVGElement {
  const blocks = drawing.overview.trees.map((tree) => block(tree, drawing));
  const width = Math.max(...blocks.map((each) => each.width)) + 2;
  let height = 1;
  const rows = blocks.map((each) => {
    const row = moved(each, (width - each.width) / 2, height);
    height += each.height + 12;
    return row;
  });
  height -= 11;
  const attributes = { width, height, viewBox: `0 0 ${width} ${height}`, 'font-size': 12 };
  return svg('svg', { ...attributes, role: 'group', 'aria-label': 'Block diagram' }, ...rows);
}

function block(node: Gate, drawing: Drawing): Block {
  const name = node.name ?? '';
  const component = drawing.overview.components.find((each) => each.name === name);
  if (node.kind === 'component' && component) return copies(component, drawing);
  const inputs = node.inputs.map((input) => block(input, drawing));
  const join = node.kind === 'and' ? parallel : series;
  const inner = join(inputs, 10);
  return node.name === null ? inner : framed(inner, node, drawing);
}

function moved({ element }: Block, x: number, y: number): SVGElement {
  return shifted([x, y], element);
}

function wire(d: string): SVGElement {
  return stroke(d, 'line-strong', 1.5);
}

function words(text: string, at: Point, colour: string, anchor = 'middle'): SVGElement {
  return label(at, text, { 'text-anchor': anchor, fill: ink(colour) });
}

function series(blocks: Block[], gap: number): Block {
  const axis = Math.max(0, ...blocks.map((each) => each.axis));
  const height = axis + Math.max(0, ...blocks.map((each) => each.height - each.axis));
  const element = svg('g');
  let width = 0;
  for (const each of blocks) {
    if (width > 0) element.append(wire(`M${width} ${axis}H${(width += gap / 2)}`));
    element.append(moved(each, width, axis - each.axis));
    width += each.width;
  }
  return { width, height, axis, element };
}

function parallel(blocks: Block[], gap: number): Block {
  const width = Math.max(...blocks.map((each) => each.width)) + 4 * LEAD;
  const element = svg('g');
  const axes: number[] = [];
  let top = 0;
  for (const each of blocks) {
    const [left, y] = [(width - each.width) / 2, top + each.axis];
    const d = `M${LEAD} ${y}H${left}M${width - left} ${y}H${width - LEAD}`;
    element.append(wire(d), moved(each, left, top));
    axes.push(y);
    top += each.height + gap;
  }
  const [first = 0, last = first] = [axes[0], axes.at(-1)];
  const axis = (first + last) / 2;
  const bars = `M${LEAD} ${first}V${last}M${width - LEAD} ${first}V${last}`;
  element.append(wire(`${bars}M0 ${axis}h${LEAD}M${width} ${axis}h${-LEAD}`));
  return { width, height: top - gap, axis, element };
}

/** Widens a block and makes room above and below it, with its wire led through. */
function padded(inner: Block, width: number, above: number, below: number): Block {
  const [left, axis] = [(width - inner.width) / 2, inner.axis + above];
  const leads = wire(`M0 ${axis}H${left}M${width - left} ${axis}H${width}`);
  const element = svg('g', {}, leads, moved(inner, left, above));
  return { width, height: inner.height + above + below, axis, element };
}

function framed(inner: Block, node: Gate, { overview }: Drawing): Block {
  const name = fitted(node.name ?? '', 12, 160);
  const level = `level ${fraction(node.level)}`;
  const width = Math.max(inner.width + 12, 1.1 * textWidth(name + level, 12) + 32);
  const outer = padded(inner, width, LABEL + 6, 8);
  const chosen = node.name === overview.scenario.system;
  const look = chosen
    ? { stroke: ink('accent') }
    : { stroke: ink('line-strong'), 'stroke-dasharray': '3 3' };
  const title = words(name, [10, 13], chosen ? 'accent' : 'ink', 'start');
  title.setAttribute('font-weight', '600');
  outer.element.append(
    svg('rect', {
      class: 'repair-frame',
      width,
      height: outer.height,
      rx: 9,
      fill: 'none',
      ...look,
    }),
    svg('g', { 'data-name': node.name }, title),
    words(level, [width - 10, 13], node.level < 1 ? 'bad' : 'muted', 'end'),
  );
  return outer;
}

function copies(component: Component, drawing: Drawing): Block {
  const { name, copies: count, need, mttf, mttr } = component;
  const down = drawing.failed.filter(([of]) => of === name).map(([, index]) => index);
  const isDown = new Set(down);
  const up = Array.from(Array(count).keys()).filter((index) => !isDown.has(index));
  const one = (index: number): Block => {
    const state = isDown.has(index) ? 'failed' : up.indexOf(index) < need ? 'working' : 'spare';
    const title = count === 1 ? name : `${name}, copy ${index + 1}`;
    return box(state, state, title, [name, index], drawing);
  };
  const tally = (state: 'working' | 'failed', text: string, indices: number[]): Block => {
    const index = indices.at(-1);
    const title = `${state === 'working' ? 'Fail' : 'Restore'} a copy of ${name}`;
    const copy: Copy | null = index === undefined ? null : [name, index];
    return box(state, `${indices.length} ${text}`, title, copy, drawing, true);
  };
  const boxes =
    count <= MOST_BOXES
      ? Array.from({ length: count }, (_, index) => one(index))
      : [tally('working', 'up', up), tally('failed', 'down', down)];
  const inner = parallel(boxes, BOX.gap);
  const text = fitted(name, 12, 136);
  const width = Math.max(inner.width, textWidth(text, 12) + 12);
  const outer = padded(inner, width, LABEL, 0);
  const repair = mttr === null ? '' : `, and takes ${formatNumber(mttr)} to repair`;
  const facts = `${name}: needs ${need} of ${count}. A copy lasts ${formatNumber(mttf)}${repair}.`;
  outer.element.prepend(svg('title', {}, facts));
  outer.element.append(words(text, [width / 2, 9], 'ink'));
  outer.element.setAttribute('data-name', name);
  return outer;
}

function box(
  state: 'working' | 'spare' | 'failed',
  text: string,
  title: string,
  copy: Copy | null,
  { toggle }: Drawing,
  isTally = false,
): Block {
  const { width, height } = BOX;
  const failed = state === 'failed' && copy !== null;
  const colour = copy === null ? 'muted' : failed ? 'bad' : 'accent';
  const fill = ink(state === 'spare' || copy === null ? 'none' : `${colour}-soft`);
  const paint = { fill, stroke: ink(colour), 'stroke-width': failed ? 2 : 1 };
  const control = toggle && {
    class: 'repair-copy',
    role: isTally ? 'button' : 'checkbox',
    tabindex: 0,
    'aria-label': isTally ? title : `${title} has failed`,
    'aria-checked': isTally ? null : failed,
    onclick: () => copy && toggle(copy),
  };
  const element = svg(
    'g',
    { 'font-size': 11, ...control },
    svg('rect', { width, height, rx: 6, ...paint, 'stroke-dasharray': state === 'spare' && '3 2' }),
    words(text, [width / 2, height / 2], colour),
  );
  listenForKeys(element, (event) => activates(event) && element.dispatchEvent(new Event('click')));
  return { width, height, axis: height / 2, element };
}
