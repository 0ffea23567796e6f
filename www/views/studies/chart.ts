// A chart on the page: drawn by the core, read by pointer or keyboard, with its table and exports.
import { track } from '../../core/activity';
import type { Context } from '../../core/view';
import { type Exports, local } from '../../core/wasm';
import { pointerPosition, type Size, surface, token } from '../../ui/canvas';
import { h, setChildren } from '../../ui/dom';
import { tableAlternative } from '../../ui/table';
import './chart/chart.css';
import { reading, rows } from './chart/readings';
import { nearest, neighbour, type Spot, unpack } from './chart/spots';
import type { Chart, Hit } from './chart/types';

export type * from './chart/types';

export interface ChartOptions {
  /** What it shows, for screen readers, its table and the Export menu. */
  title: string;
  /** The heading of exported pictures, where the title will not do. */
  heading?(): string | null;
  /** Any CSS height. */
  height?: string;
  /** Called on a click, a tap or Enter. */
  onPick?(hit: Hit): void;
  /** Called as the pointer or the arrow keys move from datum to datum. */
  onPoint?(hit: Hit | null): void;
}

export interface ChartView {
  element: HTMLElement;
  /** Cheap enough to call for every frame. */
  show(chart: Chart): void;
}

/** A pointer that moves further than this is dragging and not clicking. */
const DRAG_PIXELS = 5;
const ARROWS: Record<string, [across: boolean, by: number]> = {
  ArrowLeft: [true, -1],
  ArrowRight: [true, 1],
  ArrowDown: [false, -1],
  ArrowUp: [false, 1],
};

export function chartView(context: Context, options: ChartOptions): ChartView {
  let chart: Chart | undefined;
  let draw: Exports['drawChart'] | undefined;
  let spots: Spot[] = [];
  let current: Spot | undefined;
  let turn = 0;
  let press: { x: number; turn: number; dragged: boolean } | undefined;

  const area = surface(options.title, paint, context.signal);
  const { canvas } = area;
  const ring = h('div', { class: 'chart-ring', hidden: true });
  const tooltip = h('div', { class: 'tooltip', role: 'status', hidden: true });
  const alternative = tableAlternative(options.title, () => (chart ? rows(chart) : []));
  const style = options.height && `--chart-height: ${options.height}`;
  const attributes = { class: options.onPick ? 'chart pickable' : 'chart', style };
  area.element.append(ring, tooltip);
  canvas.tabIndex = 0;
  canvas.setAttribute('aria-description', 'The arrow keys read its values.');

  function paint(pen: CanvasRenderingContext2D, { width, height }: Size): void {
    if (!chart || !draw) return;
    const scale = Number(token('scale')) || 1;
    const { dark } = context.store.state;
    pen.scale(scale, scale);
    const look = { width: width / scale, height: height / scale, dark, turn };
    spots = unpack(draw(pen, chart, look), scale);
    const { series, index } = current ?? {};
    mark(spots.find((spot) => spot.series === series && spot.index === index));
  }

  function mark(spot: Spot | undefined): void {
    current = spot;
    ring.hidden = tooltip.hidden = !spot;
    if (!spot || !chart) return;
    const { lines } = reading(chart, spot.series, spot.index);
    setChildren(
      tooltip,
      ...lines.map(([name, value]) => h('div', {}, h('span', {}, name), h('b', {}, value))),
    );
    const { offsetWidth: wide, offsetHeight: tall } = tooltip;
    const left = Math.max(0, Math.min(spot.left - wide / 2, area.element.clientWidth - wide));
    const top = spot.top - tall - 14 < 0 ? spot.top + 14 : spot.top - tall - 14;
    Object.assign(ring.style, { left: `${spot.left}px`, top: `${spot.top}px` });
    Object.assign(tooltip.style, { left: `${left}px`, top: `${top}px` });
  }

  function point(spot: Spot | undefined): void {
    if (spot === current) return;
    mark(spot);
    options.onPoint?.(spot && chart ? reading(chart, spot.series, spot.index).hit : null);
  }

  function pointAt(event: MouseEvent): void {
    const { x, y } = pointerPosition(event, canvas);
    // Curves are read by x and bars by their row.
    const weight = chart && 'lines' in chart.plot ? 0.15 : chart && 'bars' in chart.plot ? 100 : 1;
    point(nearest(spots, x, y, weight));
  }

  function pick(): void {
    if (chart && current) options.onPick?.(reading(chart, current.series, current.index).hit);
  }

  function turnTo(angle: number): void {
    turn = angle;
    area.redraw();
  }

  canvas.addEventListener('pointerdown', (event) => {
    press = { x: event.clientX, turn, dragged: false };
    canvas.setPointerCapture(event.pointerId);
    pointAt(event);
  });
  canvas.addEventListener('pointermove', (event) => {
    if (!press || event.buttons === 0 || !chart || !('surface' in chart.plot))
      return pointAt(event);
    press.dragged ||= Math.abs(event.clientX - press.x) > DRAG_PIXELS;
    if (!press.dragged) return;
    point(undefined);
    turnTo(press.turn + (event.clientX - press.x) / 160);
  });
  canvas.addEventListener('click', (event) => {
    if (!press?.dragged) {
      pointAt(event);
      pick();
    }
    press = undefined;
  });
  canvas.addEventListener('pointerleave', () => point(undefined));
  canvas.addEventListener('blur', () => point(undefined));
  canvas.addEventListener('keydown', (event) => {
    const arrow = ARROWS[event.key];
    if (event.key === 'Enter' || event.key === ' ') pick();
    else if (event.key === 'Escape' && current) point(undefined);
    else if (!arrow || !chart || event.altKey) return;
    else if (event.shiftKey && 'surface' in chart.plot) turnTo(turn + arrow[1] * 0.15);
    else if (!current) point(spots[0]);
    else point(step(chart, spots, current, ...arrow));
    event.preventDefault();
    event.stopPropagation();
  });

  void track(
    local('drawChart').then((loaded) => {
      draw = loaded;
      area.redraw();
    }),
  );

  function show(next: Chart): void {
    const first = !chart;
    chart = next;
    area.redraw();
    alternative.refresh();
    if (first) context.offer({ title: options.title, svg, rows: () => rows(chart ?? next) });
  }

  async function svg(): Promise<string> {
    const look = { width: 800, height: 520, dark: false, turn };
    return (await local('chartSvg'))(
      { title: options.heading?.() ?? options.title, ...chart },
      look,
    );
  }

  return { element: h('div', attributes, area.element, alternative.element), show };
}

function step({ plot }: Chart, spots: Spot[], from: Spot, across: boolean, by: number): Spot {
  if ('scatter' in plot) return neighbour(spots, from, 'index', by);
  if ('heat' in plot || 'surface' in plot)
    return neighbour(spots, from, across ? 'series' : 'index', by);
  // Bars and legends are listed from the top down.
  return across ? neighbour(spots, from, 'index', by) : neighbour(spots, from, 'series', -by);
}
