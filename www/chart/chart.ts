// A chart on the page: its sheet, read by pointer or keyboard, with its table and exports.
import type { Context } from '../core/view';
import { type Child, type Display, h, setChildren } from '../ui/dom';
import { dot, ink } from '../ui/drawing';
import type { Point } from '../ui/frame';
import { activates, ARROWS, type Gestures, listen, listenForKeys } from '../ui/gestures';
import { tableAlternative } from '../ui/table';
import { tooltip } from '../ui/tooltip';
import { reading, rows } from './readings';
import { Sheet } from './sheet';
import { nearest, neighbour } from './spots';
import type { Chart, Spot } from '../generated/types';
import type { Hit } from './readings';

export interface ChartOptions {
  /** What it shows, for screen readers, its table and the Export menu. */
  title: string;
  /** The heading of exported pictures, where the title will not do. */
  heading?(): string | null;
  /** Any CSS height. */
  height?: string;
  /** Called on a click, a tap or Enter. */
  onPick?(hit: Hit): void;
}

/** Showing a chart is cheap enough to do for every frame. */
export function chartView(context: Context, options: ChartOptions): Display<[Chart]> {
  let chart: Chart | null = null;
  let current: Spot | undefined;

  const { title } = options;
  const help = 'The arrow keys read its values.';
  const sheet: Sheet = new Sheet(context, {
    by: 'layOutChart',
    class: options.onPick ? 'pickable' : '',
    attributes: { role: 'img', tabindex: 0, 'aria-label': title, 'aria-description': help },
    chart: () => chart,
    drawn: ({ spots }) =>
      mark(
        spots.find(({ series, index }) => series === current?.series && index === current.index),
      ),
  });
  const tip = tooltip();
  const alternative = tableAlternative(title, () => (chart ? rows(chart) : []));
  const style = options.height && `--chart-height: ${options.height}`;
  const is = (kind: string): boolean => chart !== null && kind in chart.plot;
  sheet.element.append(tip.element);

  function mark(spot: Spot | undefined): void {
    current = spot;
    setChildren(sheet.overlay, ...(spot ? ring(spot) : []));
    tip.element.hidden = !spot;
    if (!spot || !chart) return;
    const { lines } = reading(chart, spot.series, spot.index);
    const shown = lines.map(([name, value]) =>
      h('div', { class: 'spread' }, h('span', {}, name), h('b', {}, value)),
    );
    tip.show([spot.left, spot.top], ...shown);
  }

  function point(at: Point | null): void {
    // Curves are read by x and bars by their row.
    const weight = is('lines') ? 0.15 : is('bars') ? 100 : 1;
    const spot = at ? nearest(sheet.layout?.spots ?? [], ...at, weight) : undefined;
    if (spot !== current) mark(spot);
  }

  function pick(): void {
    if (chart && current) options.onPick?.(reading(chart, current.series, current.index).hit);
  }

  function turn(by: number): void {
    sheet.turn += by;
    sheet.redraw();
  }

  const gestures: Gestures = {
    point,
    drag: point,
    pick: (at) => [point(at), pick()],
    pans: () => is('surface'),
    pan: ([across]) => turn(across / 160),
  };
  listen(sheet.element, gestures, context.signal);
  listenForKeys(sheet.element, (event) => {
    const [arrow, spots] = [ARROWS[event.key], sheet.layout?.spots ?? []];
    if (activates(event)) pick();
    else if (event.key === 'Escape' && current) mark(undefined);
    else if (!arrow || !chart) return false;
    else if (event.shiftKey && is('surface')) turn((arrow[0] + arrow[1]) * 0.15);
    else
      mark(current ? step(chart, spots, current, arrow[0] !== 0, arrow[0] + arrow[1]) : spots[0]);
    return true;
  });

  function show(next: Chart): void {
    chart = next;
    sheet.redraw();
    alternative.refresh();
    const svg = (): Promise<string> =>
      sheet.export({ title: options.heading?.() ?? title, ...next }, [800, 520]);
    context.offer({ title, svg, rows: () => rows(next) });
  }

  return {
    element: h('div', { class: 'chart stack tight', style }, sheet.element, alternative.element),
    show,
  };
}

function ring({ left, top }: Spot): Child[] {
  const circle = (colour: string, width: number): Child =>
    dot([left, top], 5, 'none', { stroke: ink(colour), 'stroke-width': width });
  return [circle('surface', 5), circle('ink', 2)];
}

function step({ plot }: Chart, spots: Spot[], from: Spot, across: boolean, by: number): Spot {
  if ('scatter' in plot) return neighbour(spots, from, 'index', by);
  if ('heat' in plot || 'surface' in plot)
    return neighbour(spots, from, across ? 'series' : 'index', by);
  // Bars and legends are listed from the top down.
  return across ? neighbour(spots, from, 'index', by) : neighbour(spots, from, 'series', -by);
}
