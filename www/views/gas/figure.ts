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
import type { Report } from './types';

/** Fills `root`, and gives what to call with each new report. */
export type Figure = (root: HTMLElement, context: Context) => ((report: Report) => void) | void;

/** A curve through estimates, with their intervals as a band where they were sampled. */
export function curve(name: string, x: number[], points: Estimate[], sampled: boolean): Series {
  const part = (key: keyof Estimate): number[] => points.map((point) => point[key]);
  return { name, x, y: part('value'), ...(sampled && { low: part('low'), high: part('high') }) };
}

export interface TimeChart {
  element: HTMLElement;
  show(report: Report, y: Chart['y'], lines: Lines): void;
}

/** Curves over time that show the time cursor, and move it when clicked. */
export function timeChart(context: Context, options: ChartOptions): TimeChart {
  const { store } = context;
  const view = chartView(context, { ...options, onPick: ({ x }) => store.set({ time: x }) });
  let draw = (): void => {};
  context.watch(['time'], () => draw());

  function show(report: Report, y: Chart['y'], lines: Lines): void {
    draw = () => {
      const rules = [{ label: '', x: report.times[cursorIndex(report, store.state.time)]! }];
      view.show({ x: { label: 'Time (h)' }, y, plot: { lines: { ...lines, rules } } });
    };
    draw();
  }
  return { element: view.element, show };
}
