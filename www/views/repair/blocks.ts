// The plant as a reliability block diagram: a fault tree's `|` is a series, and its `&` runs in parallel.
import { svg } from '../../ui/dom';
import { formatNumber } from '../../ui/format';
import type { Copy } from './settings';
import type { Component, Node, Overview } from './types';
import { fraction, shortened } from './words';

const COLOURS = [
  'ink',
  'muted',
  'line-strong',
  'accent',
  'accent-soft',
  'bad',
  'bad-soft',
] as const;
export type Palette = Record<(typeof COLOURS)[number], string>;

export const THEMED = Object.fromEntries(
  COLOURS.map((name) => [name, `var(--${name})`]),
) as Palette;
export const ON_WHITE: Palette = {
  ink: '#15232e',
  muted: '#566673',
  'line-strong': '#a9b6c1',
  accent: '#0b6aa8',
  'accent-soft': '#e3f0f9',
  bad: '#b3361c',
  'bad-soft': '#fdeeea',
};

export interface Drawing {
  overview: Overview;
  failed: Copy[];
  palette: Palette;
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
const LETTER = 6.8;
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

function block(node: Node, drawing: Drawing): Block {
  const name = node.name ?? '';
  const component = drawing.overview.components.find((each) => each.name === name);
  if (node.kind === 'component' && component) return copies(component, drawing);
  const inputs = node.inputs.map((input) => block(input, drawing));
  const join = node.kind === 'and' ? parallel : series;
  const inner = join(inputs, drawing.palette, 10);
  return node.name === null ? inner : framed(inner, node, drawing);
}

function moved({ element }: Block, x: number, y: number): SVGElement {
  return svg('g', { transform: `translate(${x} ${y})` }, element);
}

function wire(d: string, palette: Palette): SVGElement {
  const style = `fill: none; stroke: ${palette['line-strong']}; stroke-width: 1.5`;
  return svg('path', { d, style, 'stroke-linejoin': 'round' });
}

function label(text: string, x: number, y: number, colour: string, anchor = 'middle'): SVGElement {
  return svg('text', { x, y, 'text-anchor': anchor, style: `fill: ${colour}` }, text);
}

function series(blocks: Block[], palette: Palette, gap: number): Block {
  const axis = Math.max(0, ...blocks.map((each) => each.axis));
  const height = axis + Math.max(0, ...blocks.map((each) => each.height - each.axis));
  const element = svg('g');
  let width = 0;
  for (const each of blocks) {
    if (width > 0) element.append(wire(`M${width} ${axis}H${(width += gap / 2)}`, palette));
    element.append(moved(each, width, axis - each.axis));
    width += each.width;
  }
  return { width, height, axis, element };
}

function parallel(blocks: Block[], palette: Palette, gap: number): Block {
  const width = Math.max(...blocks.map((each) => each.width)) + 4 * LEAD;
  const element = svg('g');
  const axes: number[] = [];
  let top = 0;
  for (const each of blocks) {
    const [left, y] = [(width - each.width) / 2, top + each.axis];
    const d = `M${LEAD} ${y}H${left}M${width - left} ${y}H${width - LEAD}`;
    element.append(wire(d, palette), moved(each, left, top));
    axes.push(y);
    top += each.height + gap;
  }
  const [first = 0, last = first] = [axes[0], axes.at(-1)];
  const axis = (first + last) / 2;
  const bars = `M${LEAD} ${first}V${last}M${width - LEAD} ${first}V${last}`;
  element.append(wire(`${bars}M0 ${axis}h${LEAD}M${width} ${axis}h${-LEAD}`, palette));
  return { width, height: top - gap, axis, element };
}

/** Widens a block and makes room above and below it, with its wire led through. */
function padded(
  inner: Block,
  width: number,
  above: number,
  below: number,
  palette: Palette,
): Block {
  const [left, axis] = [(width - inner.width) / 2, inner.axis + above];
  const leads = wire(`M0 ${axis}H${left}M${width - left} ${axis}H${width}`, palette);
  const element = svg('g', {}, leads, moved(inner, left, above));
  return { width, height: inner.height + above + below, axis, element };
}

function framed(inner: Block, node: Node, { overview, palette }: Drawing): Block {
  const name = shortened(node.name ?? '', 24);
  const level = `level ${fraction(node.level)}`;
  const width = Math.max(inner.width + 12, (name.length + level.length) * LETTER + 32);
  const outer = padded(inner, width, LABEL + 6, 8, palette);
  const chosen = node.name === overview.scenario.system;
  const style = `fill: none; stroke: ${chosen ? palette.accent : palette['line-strong']}`;
  const dashes = chosen ? null : '3 3';
  const title = label(name, 10, 17, chosen ? palette.accent : palette.ink, 'start');
  title.setAttribute('font-weight', '600');
  outer.element.append(
    svg('rect', {
      class: 'repair-frame',
      width,
      height: outer.height,
      rx: 9,
      style,
      'stroke-dasharray': dashes,
    }),
    svg('g', { 'data-name': node.name }, title),
    label(level, width - 10, 17, node.level < 1 ? palette.bad : palette.muted, 'end'),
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
  const inner = parallel(boxes, drawing.palette, BOX.gap);
  const text = shortened(name, 20);
  const width = Math.max(inner.width, text.length * LETTER + 8);
  const outer = padded(inner, width, LABEL, 0, drawing.palette);
  const repair = mttr === null ? '' : `, and takes ${formatNumber(mttr)} to repair`;
  const facts = `${name}: needs ${need} of ${count}. A copy lasts ${formatNumber(mttf)}${repair}.`;
  outer.element.prepend(svg('title', {}, facts));
  outer.element.append(label(text, width / 2, 13, drawing.palette.ink));
  outer.element.setAttribute('data-name', name);
  return outer;
}

function box(
  state: 'working' | 'spare' | 'failed',
  text: string,
  title: string,
  copy: Copy | null,
  { palette, toggle }: Drawing,
  isTally = false,
): Block {
  const { width, height } = BOX;
  const failed = state === 'failed' && copy !== null;
  const colour = copy === null ? palette.muted : failed ? palette.bad : palette.accent;
  const solid = failed ? palette['bad-soft'] : palette['accent-soft'];
  const fill = state === 'spare' || copy === null ? 'none' : solid;
  const style = `fill: ${fill}; stroke: ${colour}; stroke-width: ${failed ? 2 : 1}`;
  const act = (): void => void (copy && toggle?.(copy));
  const control = toggle && {
    class: 'repair-copy',
    role: isTally ? 'button' : 'checkbox',
    tabindex: 0,
    'aria-label': isTally ? title : `${title} has failed`,
    'aria-checked': isTally ? null : failed,
    'data-focus': title,
    onclick: act,
    onkeydown: (event: KeyboardEvent): void => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      event.stopPropagation();
      act();
    },
  };
  const element = svg(
    'g',
    { 'font-size': 11, ...control },
    svg('rect', { width, height, rx: 6, style, 'stroke-dasharray': state === 'spare' && '3 2' }),
    label(text, width / 2, 16, colour),
  );
  return { width, height, axis: height / 2, element };
}
