import { timeAxis } from '../chart/series';
import { type Layout, Sheet } from '../chart/sheet';
import type { Chart, Level, NetRun, Runs } from '../generated/types';
import type { Cell, Context } from '../core/view';
import { type Child, setChildren } from '../ui/dom';
import { dot, label, stroke } from '../ui/drawing';
import { formatNumber } from '../ui/format';
import type { Frame } from '../ui/frame';
import { type Point } from '../ui/frame';
import { listen } from '../ui/gestures';
import { shareHighlight } from '../ui/highlight';
import { tableAlternative } from '../ui/table';
import { curvesOf, levelAt } from './run';

/** One strip for each tank, from empty to full, over a shared time axis. */
function chartOf(run: NetRun, levels: Level[]): Chart<Runs> {
  return {
    x: { ...timeAxis(run.unit ?? 'time units', 'Time t'), range: [0, run.horizon] },
    y: { label: '' },
    plot: { strips: { levels, events: run.instants.slice(1).map(({ time }) => time) } },
  };
}

function upright(frame: Frame, time: number): string {
  return `M${frame.x(time)} ${frame.box.top}V${frame.bottom}`;
}

/** The time cursor, with each level there. */
function cursor({ frames: [whole, ...strips] }: Layout, levels: Level[], time: number): Child[] {
  const readings = levels.flatMap((tank, index) => {
    const [frame, level] = [strips[index], levelAt(tank, time)];
    if (!frame) return [];
    const beside: Point = [frame.right + 6, frame.box.top + frame.box.height / 2];
    return [
      dot([frame.x(time), frame.y(level)], 3, 'ink'),
      label(beside, formatNumber(level, 3), { 'data-level': tank.name }),
    ];
  });
  return [whole && stroke(upright(whole, time), 'ink', 1.5), ...readings];
}

/** The levels of one run over time, with the time cursor. */
export class Curves {
  readonly element: HTMLElement;
  readonly table = tableAlternative('The run', () => this.#rows());
  readonly #sheet: Sheet;
  #run: NetRun | null = null;
  #levels: Level[] = [];
  #time = 0;

  constructor(private readonly context: Context) {
    this.#sheet = new Sheet(context, {
      by: 'layOutRuns',
      class: 'net-curves',
      attributes: { role: 'img', 'aria-label': 'The level of each tank over time' },
      grows: true,
      chart: () => this.#run && chartOf(this.#run, this.#levels),
      drawn: () => [light(), this.update(this.#time)],
    });
    this.element = this.#sheet.element;
    const light = shareHighlight(this.element, context.signal);
    const seek = (pixel: Point): void =>
      context.store.set({ time: this.#sheet.layout?.frames[0]?.roundPoint(pixel)[0] ?? null });
    listen(this.element, { pick: seek, drag: seek }, context.signal);
    context.watch(['highlight'], () => this.update(this.#time));
  }

  show(run: NetRun): void {
    [this.#run, this.#levels] = [run, curvesOf(run)];
    this.#sheet.redraw();
    this.table.refresh();
    this.context.offer({ title: 'Levels', svg: () => this.#export(run), rows: () => this.#rows() });
  }

  /** Moves the cursor, and marks the instants at which the highlighted element takes part. */
  update(time: number): void {
    this.#time = time;
    const { layout, overlay } = this.#sheet;
    const whole = layout?.frames[0];
    if (!layout || !whole || !this.#run) return;
    const highlight = this.context.store.state.highlight ?? '';
    const instants = this.#run.instants.filter(({ elements }) => elements.includes(highlight));
    const marks = instants.map((instant) => upright(whole, instant.time)).join('');
    setChildren(overlay, stroke(marks, 'highlight', 2), ...cursor(layout, this.#levels, time));
  }

  /** A row for each event, and for each corner of a curve between them. */
  #rows(): Cell[][] {
    if (!this.#run) return [];
    const [{ instants, horizon }, tanks] = [this.#run, this.#levels];
    const words = new Map(
      instants.map(({ time, words: text }) => [time, text.replaceAll('`', '')]),
    );
    const corners = tanks.flatMap(({ curve }) => curve.map(([time]) => time));
    const times = [...new Set([...words.keys(), ...corners, horizon])].sort((a, b) => a - b);
    const rows = times.map((time) => [
      time,
      words.get(time) ?? '',
      ...tanks.map((tank) => levelAt(tank, time)),
    ]);
    return [['t', 'event', ...tanks.map(({ name }) => name)], ...rows];
  }

  #export(run: NetRun): Promise<string> {
    const which = run.delay === null ? '' : ` for s = ${formatNumber(run.delay, 8)}`;
    const title = `The run${which}, with the values at t = ${formatNumber(this.#time)}`;
    return this.#sheet.export(
      { ...chartOf(run, this.#levels), title },
      [744, 0],
      (shapes, layout) => [shapes, ...cursor(layout, this.#levels, this.#time)],
    );
  }
}
