// A chart's data in words and as a table.
import type { Cell } from '../core/view';
import { formatNumber } from '../ui/format';
import { boundsInWords } from '../ui/wording';
import type { Axis, Chart, Grid, Lines, Series } from '../generated/types';

/**
 * One datum of a chart. `series` and `index` are a curve and its point, a grid's column and row, a
 * bar and its end (0 or 1), or 0 and a dot.
 */
export interface Hit {
  series: number;
  index: number;
  x: number;
  y: number;
}

/** A datum, with a name and a value for each line of its read-out. */
export interface Reading {
  hit: Hit;
  lines: [string, string][];
}

function cell(axis: Axis, value: number): Cell {
  return axis.names?.[value] ?? value;
}

function line(axis: Axis, value: number): [string, string] {
  return [axis.label, axis.names?.[value] ?? formatNumber(value, 6)];
}

function height(grid: Grid, column: number, row: number): number {
  return grid.z[column * grid.y.length + row] ?? NaN;
}

function curveLines(chart: Chart, series: Series, index: number): [string, string][] {
  const [x = NaN, y = NaN, low, high] = [series.x, series.y, series.low, series.high].map(
    (values) => values?.[index],
  );
  const lines = [line(chart.x, x), line(chart.y, y)];
  if (series.name) lines.unshift([series.name, '']);
  if (low !== undefined && high !== undefined && formatNumber(low) !== formatNumber(high))
    lines.push(['Band', boundsInWords({ value: y, low, high })]);
  return lines;
}

export function reading(chart: Chart, series: number, index: number): Reading {
  const { plot } = chart;
  const at = (x = NaN, y = NaN): Hit => ({ series, index, x, y });
  if ('lines' in plot) {
    const curve = plot.lines.series[series] ?? { name: '', x: [], y: [] };
    return { hit: at(curve.x[index], curve.y[index]), lines: curveLines(chart, curve, index) };
  }
  if ('bars' in plot) {
    const bar = plot.bars.bars[series] ?? { name: '', from: NaN, to: NaN };
    const [value, label] = index === 0 ? [bar.from, bar.from_label] : [bar.to, bar.to_label];
    return { hit: at(value, series), lines: [[bar.name, label ?? ''], line(chart.x, value)] };
  }
  if ('scatter' in plot) {
    const { name = '', x = NaN, y = NaN } = plot.scatter.dots[index] ?? {};
    return { hit: at(x, y), lines: [[name, ''], line(chart.x, x), line(chart.y, y)] };
  }
  const grid = 'heat' in plot ? plot.heat : plot.surface;
  const hit = at(grid.x[series], grid.y[index]);
  const value = line(grid.value, height(grid, series, index));
  return { hit, lines: [line(chart.x, hit.x), line(chart.y, hit.y), value] };
}

function curveRows({ x, y }: Chart, { series }: Lines): Cell[][] {
  const named = series.length > 1;
  const banded = series.some(({ low }) => low);
  const header = [
    ...(named ? ['Curve'] : []),
    x.label,
    y.label,
    ...(banded ? ['Low', 'High'] : []),
  ];
  const body = series.flatMap((curve, number) =>
    curve.x.map((at, index) => [
      ...(named ? [curve.name || String(number + 1)] : []),
      cell(x, at),
      curve.y[index] ?? NaN,
      ...(banded ? [curve.low?.[index] ?? NaN, curve.high?.[index] ?? NaN] : []),
    ]),
  );
  return [header, ...body];
}

/** Every datum, the header first. */
export function rows(chart: Chart): Cell[][] {
  const { x, y, plot } = chart;
  if ('lines' in plot) return curveRows(chart, plot.lines);
  if ('scatter' in plot)
    return [
      ['Name', x.label, y.label],
      ...plot.scatter.dots.map((dot) => [dot.name, dot.x, dot.y]),
    ];
  if ('bars' in plot) {
    const { bars } = plot.bars;
    const name = y.label || 'Name';
    if (bars.every(({ from }) => from === 0) && plot.bars.base === undefined)
      return [[name, x.label], ...bars.map((bar) => [bar.name, bar.to])];
    return [
      [name, 'Least', 'Where', 'Greatest', 'Where'],
      ...bars.map((bar) => [bar.name, bar.from, bar.from_label ?? '', bar.to, bar.to_label ?? '']),
    ];
  }
  const grid = 'heat' in plot ? plot.heat : plot.surface;
  const body = grid.x.flatMap((across, column) =>
    grid.y.map((up, row) => [cell(x, across), cell(y, up), height(grid, column, row)]),
  );
  return [[x.label, y.label, grid.value.label], ...body];
}
