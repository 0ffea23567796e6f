// Gives the layers their widths, and folds a long net like a ribbon so that it fits the page.
import { clamp, type Point } from '../ui/frame';
import type { Layers, Slot } from './layers';
import type { Graph } from '../generated/types';

/** The room that nodes and the labels of arcs take across. */
export interface Widths {
  nodes: number[];
  labels: number[];
}

/** An arc's passage through a column. */
export interface Stop {
  x: number;
  y: number;
  /** Half the width that it must cross level. */
  reach: number;
  row: number;
  /** 1 where the arc runs to the right here, and -1 where it runs to the left. */
  heading: number;
}

export interface Folded {
  width: number;
  height: number;
  nodes: Point[];
  /** From the source's centre to the target's. */
  arcs: { stops: Stop[]; label: Point | null }[];
  /** For each fold, where its turns begin and the height about which they turn. */
  folds: Point[];
}

const GAP = 22;
const NODE_REACH = 35;
const ARC_REACH = 13;
const MARGIN = 6;
const ROW_GAP = 14;
export const TURN_ROOM = 44;
/** Text stays readable at this scale. */
const READABLE = 0.9;
const MOST_ROWS = 12;
/** More arcs than this round a fold are harder to follow than a net that scrolls. */
const MOST_TURNS = 8;

interface Column {
  width: number;
  /** The ranges of height that are taken. */
  taken: Point[];
  /** The gap to the next column, and the arcs that cross it. */
  gap: number;
  crossings: number;
}

function routes({ arcs }: Graph, layers: Layers): Slot[][] {
  return arcs.map(({ from, to }, index) => [
    layers.nodes[from],
    ...layers.arcs[index].via,
    layers.nodes[to],
  ]);
}

function measure(layers: Layers, paths: Slot[][], widths: Widths): Column[] {
  const blank = (): Column => ({ width: 0, taken: [], gap: GAP, crossings: 0 });
  const columns = Array.from({ length: layers.columns }, blank);
  const hold = ({ column: index, y }: Slot, width: number, reach: number): void => {
    const column = columns[index];
    column.width = Math.max(column.width, width);
    column.taken.push([y - reach, y + reach]);
  };
  layers.nodes.forEach((slot, node) => hold(slot, widths.nodes[node], NODE_REACH));
  paths.forEach((slots, arc) => {
    slots.slice(1).forEach((slot, index) => {
      hold(slot, slot.column === layers.arcs[arc].labelColumn ? widths.labels[arc] : 0, ARC_REACH);
      const before = columns[Math.min(slot.column, slots[index].column)];
      before.crossings++;
      before.gap = Math.max(before.gap, Math.min(GAP + Math.abs(slot.y - slots[index].y) / 6, 64));
    });
  });
  return columns;
}

function lengthOf(row: Column[]): number {
  return row.reduce((sum, { width, gap }) => sum + width + gap, 0) - (row.at(-1)?.gap ?? 0);
}

/** Rows no longer than `room`, as far as the columns and their arcs allow. */
function filled(columns: Column[], room: number): Column[][] {
  const rows: Column[][] = [[]];
  for (const column of columns) {
    const row = rows[rows.length - 1];
    const mayFold = row.length > 1 && row[row.length - 1].crossings <= MOST_TURNS;
    if (mayFold && lengthOf([...row, column]) > room) rows.push([column]);
    else row.push(column);
  }
  return rows;
}

/** The fewest rows that fit, made about equally long. */
function split(columns: Column[], available: number): Column[][] {
  const room = available / READABLE - 2 * MARGIN;
  // A fold costs more than slightly smaller text does.
  if (lengthOf(columns) <= 1.15 * room) return [columns];
  const once = filled(columns, room - TURN_ROOM).length <= 2;
  let longest = Math.max(room - (once ? 1 : 2) * TURN_ROOM, lengthOf(columns) / MOST_ROWS);
  const count = filled(columns, longest).length;
  while (longest > GAP && filled(columns, longest - GAP).length === count) longest -= GAP;
  return filled(columns, longest);
}

/** Closes the bands of height that nothing in a row takes. */
function squeeze(row: Column[]): { height: number; squeezed(y: number): number } {
  const bands: Point[] = [];
  for (const [top, bottom] of row.flatMap(({ taken }) => taken).sort((a, b) => a[0] - b[0])) {
    const last = bands.at(-1);
    if (last && top <= last[1] + ARC_REACH) last[1] = Math.max(last[1], bottom);
    else bands.push([top, bottom]);
  }
  const squeezed = (y: number): number =>
    bands.reduce((sum, [top, bottom]) => sum + clamp(y, top, bottom) - top, 0);
  return { height: squeezed(Infinity), squeezed };
}

export function fold(graph: Graph, layers: Layers, widths: Widths, available: number): Folded {
  const paths = routes(graph, layers);
  const columns = measure(layers, paths, widths);
  const rows = split(columns, available);
  const length = Math.max(...rows.map(lengthOf));
  const left = MARGIN + (rows.length > 2 ? TURN_ROOM : 0);

  // Every other row is turned half round, so that the arcs round a fold nest and do not cross.
  const places: { x: number; y: (y: number) => number; row: number; heading: number }[] = [];
  const folds: Point[] = [];
  let down = MARGIN;
  rows.forEach((members, row) => {
    const heading = row % 2 === 0 ? 1 : -1;
    const { height, squeezed } = squeeze(members);
    const start = down;
    const y = (raw: number): number =>
      start + (heading > 0 ? squeezed(raw) : height - squeezed(raw));
    const slack = Math.min((length - lengthOf(members)) / Math.max(members.length - 1, 1), 2 * GAP);
    let along = 0;
    for (const { width, gap } of members) {
      const centre = along + width / 2;
      places.push({ x: left + (heading > 0 ? centre : length - centre), y, row, heading });
      along += width + gap + slack;
    }
    down += height + ROW_GAP;
    folds.push([heading > 0 ? left + length : left, down - ROW_GAP / 2]);
  });

  const point = ({ column, y }: Slot): Point => [places[column].x, places[column].y(y)];
  const arcs = paths.map((slots, arc) => {
    const forwards = Math.sign(slots[slots.length - 1].column - slots[0].column);
    const { from, to } = graph.arcs[arc];
    const stops = slots.map((slot, index): Stop => {
      const [x, y] = point(slot);
      const { row, heading } = places[slot.column];
      const end = index === 0 ? from : index === slots.length - 1 ? to : null;
      // An arc may leave its own node early, but only where it stays clear of its neighbours.
      const own = end === null ? columns[slot.column].width : widths.nodes[end];
      const reach = (own + columns[slot.column].width) / 4;
      return { x, y, reach, row, heading: heading * forwards };
    });
    const labelled = slots.find(({ column }) => column === layers.arcs[arc].labelColumn);
    return { stops, label: labelled ? point(labelled) : null };
  });
  const width = left + length + MARGIN + (rows.length > 1 ? TURN_ROOM : 0);
  return { width, height: down - ROW_GAP + MARGIN, nodes: layers.nodes.map(point), arcs, folds };
}
