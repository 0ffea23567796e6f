// What the figures under the map have in common.
import type { Estimate } from '../../core/types';
import type { Context } from '../../core/view';
import {
  type Chart,
  type ChartOptions,
  chartView,
  type Lines,
  type Series,
} from '../studies/chart';
import { cursorIndex } from './clock';
import { NEGLIGIBLE } from './scene';
import type { Report } from './types';

/** Fills `root`, and gives what to call with each new report. */
export type Figure = (root: HTMLElement, context: Context) => ((report: Report) => void) | void;

/** A curve through estimates, with their intervals as a band where they were sampled. */
export function curve(name: string, x: number[], points: Estimate[], sampled: boolean): Series {
  const part = (key: keyof Estimate): number[] => points.map((point) => point[key]);
  return { name, x, y: part('value'), ...(sampled && { low: part('low'), high: part('high') }) };
}

/** How many of the report's times it takes to show every shortage, with a little calm after the last. */
export function eventful({ unserved_nodes, times }: Report): number {
  const last = unserved_nodes.findLastIndex(({ value }) => value > NEGLIGIBLE);
  return last < 0 ? times.length : Math.ceil(1.15 * (last + 1)) + 1;
}

export interface TimeChart {
  element: HTMLElement;
  /** Shows the first `count` of the report's times, by default all. */
  show(report: Report, y: Chart['y'], lines: Lines, count?: number): void;
}

/** Curves over time that show the time cursor, and move it when clicked. */
export function timeChart(context: Context, options: ChartOptions): TimeChart {
  const { store } = context;
  const view = chartView(context, { ...options, onPick: ({ x }) => store.set({ time: x }) });
  let draw = (): void => {};
  context.watch(['time'], () => draw());

  function show(report: Report, y: Chart['y'], lines: Lines, count = report.times.length): void {
    const series = lines.series.map((whole) => ({
      ...whole,
      x: whole.x.slice(0, count),
      y: whole.y.slice(0, count),
      ...(whole.low && { low: whole.low.slice(0, count), high: whole.high?.slice(0, count) }),
    }));
    draw = () => {
      const index = cursorIndex(report, store.state.time);
      const rules = index < count ? [{ label: '', x: report.times[index]! }] : [];
      view.show({ x: { label: 'Time (h)' }, y, plot: { lines: { series, rules } } });
    };
    draw();
  }
  return { element: view.element, show };
}
