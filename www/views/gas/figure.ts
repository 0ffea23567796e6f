// What the figures under the map have in common.
import { type ChartOptions, chartView } from '../../chart/chart';
import { timeAxis } from '../../chart/series';
import type { Report, Series } from '../../generated/types';
import type { Context } from '../../core/view';
import type { Display } from '../../ui/dom';
import { cursorIndex } from './clock';
import { NEGLIGIBLE } from './scene';

/** Fills `root`, and gives what to call with each new report. */
export type Figure = (root: HTMLElement, context: Context) => ((report: Report) => void) | void;

/** How many of the report's times it takes to show every shortage, with a little calm after the last. */
function eventful({ unserved_nodes, times }: Report): number {
  const last = unserved_nodes.findLastIndex(({ value }) => value > NEGLIGIBLE);
  return last < 0 ? times.length : Math.ceil(1.15 * (last + 1)) + 1;
}

/**
 * Curves over time that show the time cursor, and move it when clicked. Unless they are `whole`,
 * they end soon after the last shortage. The axis up covers at least 0 to 1.
 */
export function timeChart(
  context: Context,
  options: ChartOptions,
  whole = false,
): Display<[Report, label: string, Series[]]> {
  const { store } = context;
  const view = chartView(context, { ...options, onPick: ({ x }) => store.set({ time: x }) });
  let draw = (): void => {};
  context.watch(['time'], () => draw());

  function show(report: Report, label: string, all: Series[]): void {
    const count = whole ? report.times.length : eventful(report);
    const series = all.map((curve) => {
      const [x = [], y = [], low, high] = [curve.x, curve.y, curve.low, curve.high].map((it) =>
        it?.slice(0, count),
      );
      return { ...curve, x, y, low, high };
    });
    draw = () => {
      const index = cursorIndex(report, store.state.time);
      const rules = index < count ? [{ label: '', x: report.times[index] }] : [];
      view.show({
        x: timeAxis('h'),
        y: { label, range: [0, 1] },
        plot: { lines: { series, rules } },
      });
    };
    draw();
  }
  return { element: view.element, show };
}
