// The chart of a study, as far as it is known.
import { estimated } from '../../chart/series';
import type { Chart, Check, Rule, Series } from '../../generated/types';
import type { Hit } from '../../chart/readings';
import { answerAxis, type Dimension, placeInWords } from '../../study/axes';
import { formatNumber } from '../../ui/format';
import { isSampled } from '../../ui/wording';
import type { Field } from './field';
import { type Indices } from './field';
import type { Style } from './plan';

export interface Scene {
  field: Field;
  /** The same study of the pinned model. */
  pinned: Field | null;
  /** With their present values, which move without the field being worked out again. */
  across: Dimension;
  other: Dimension | null;
  style: Style;
  check: Check;
}

export interface Picture {
  chart: Chart;
  /** The indices in the two dimensions of a datum. */
  locate(hit: Hit): [column: number | undefined, row: number | undefined];
}

export function pictureOf(scene: Scene): Picture {
  const { field, pinned, across, other, style } = scene;
  const done = Math.min(field.done, pinned?.done ?? Infinity);
  const indices = field.levels[Math.max(done - 1, 0)] ?? [[], []];
  if (other && style !== 'curves') return map(scene, other, indices);
  return across.axis.names && !other ? bars(scene, indices) : curves(scene, indices);
}

function valueAt(field: Field, column: number, row: number): number {
  return field.at(column, row)?.value ?? NaN;
}

function placesAt({ places }: Dimension, indices: number[]): number[] {
  return indices.map((index) => places[index] ?? NaN);
}

function map(scene: Scene, other: Dimension, [columns, rows]: Indices): Picture {
  const { field, pinned, across, style, check } = scene;
  const height = (column: number, row: number): number => {
    const [now, before] = [valueAt(field, column, row), pinned ? valueAt(pinned, column, row) : 0];
    // A difference that is only rounding would be drawn as a landscape.
    return pinned && Math.abs(now - before) < 1e-11 * Math.max(1, before) ? 0 : now - before;
  };
  const z = columns.flatMap((column) => rows.map((row) => height(column, row)));
  const value = pinned ? { label: 'Change from the pinned result' } : answerAxis(check, z);
  const mark: [number, number] = [across.present, other.present];
  const cells = across.axis.names ?? other.axis.names;
  const grid = { x: placesAt(across, columns), y: placesAt(other, rows), z, value };
  const plot = style === 'surface' ? { surface: grid } : { heat: cells ? grid : { ...grid, mark } };
  return {
    chart: { x: across.axis, y: other.axis, plot },
    locate: ({ series, index }) => [columns[series], rows[index]],
  };
}

function curve(field: Field, across: Dimension, columns: number[], row: number): Series {
  const points = columns.map((column) => field.at(column, row));
  const sampled = points.some(isSampled);
  const style = across.axis.names ? 'dots' : 'solid';
  return estimated(placesAt(across, columns), points, sampled, { style, colour: row });
}

function curves({ field, pinned, across, other, check }: Scene, [columns, rows]: Indices): Picture {
  const name = (row: number): string => (other ? placeInWords(other, row) : pinned ? 'Now' : '');
  const series = rows.map((row) => ({ ...curve(field, across, columns, row), name: name(row) }));
  for (const row of pinned ? rows : []) {
    const { x, y } = curve(pinned ?? field, across, columns, row);
    series.push({
      name: row === 0 ? 'Pinned' : '',
      x,
      y,
      style: 'dashed',
      colour: other ? row : 7,
    });
  }
  const { present, places, axis } = across;
  const inside = present > (places[0] ?? 0) && present < (places.at(-1) ?? 0) && !axis.names;
  const rules: Rule[] = inside ? [{ label: `now ${formatNumber(present)}`, x: present }] : [];
  const y = answerAxis(
    check,
    series.flatMap((each) => each.y),
  );
  const lines = { series, rules, ordered: other !== null && !other.axis.names };
  return {
    chart: { x: axis, y, plot: { lines } },
    locate: (hit) => [columns[hit.index], rows[hit.series % rows.length]],
  };
}

function bars({ field, pinned, across, check }: Scene, [columns]: Indices): Picture {
  const fields = pinned ? [field, pinned] : [field];
  const all = columns.flatMap((column) =>
    fields.map((each) => {
      const to = valueAt(each, column, 0);
      const name = placeInWords(across, column) + (each === field ? '' : ', pinned');
      return { name, from: 0, to, to_label: formatNumber(to) };
    }),
  );
  const x = answerAxis(
    check,
    all.map(({ to }) => to),
  );
  return {
    chart: { x, y: { label: across.axis.label }, plot: { bars: { bars: all } } },
    locate: ({ series }) => [columns[Math.floor(series / fields.length)], 0],
  };
}
