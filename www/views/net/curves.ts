import type { Cell, Context } from '../../core/view';
import { token } from '../../ui/canvas';
import { type Child, h, setChildren, svg } from '../../ui/dom';
import { formatNumber } from '../../ui/format';
import { tableAlternative } from '../../ui/table';
import {
  axisName,
  fitted,
  ink,
  label,
  stroke,
  svgDocument,
  textWidth,
  ticks,
} from '../diagram/drawing';
import { clamp, Frame, rounded } from '../diagram/frame';
import { position } from '../diagram/gestures';
import { curvesOf, levelAt, scaleOf } from './run';
import type { Level, Run } from './types';

/** The strips share about this height, within the bounds for one strip. */
const HEIGHT = 200;
const STRIP = [17, 110];
/** Marks for more events than this would merge. */
const MOST_MARKS = 150;

interface Chart {
  height: number;
  frames: Frame[];
  fixed: Child[];
  /** What moves with the time cursor. */
  moving(time: number): Child[];
}

function strip(tank: Level, frame: Frame, name: string, width: number): SVGGElement {
  const { left, top, height } = frame.box;
  const line = frame.path(tank.curve);
  const full = `M${left} ${top}H${frame.right}`;
  return svg(
    'g',
    { class: 'net-strip', 'data-name': tank.name },
    svg('rect', {
      x: 0,
      y: top - 2,
      width,
      height: height + 4,
      rx: 4,
      fill: 'none',
      class: 'net-ground',
    }),
    svg('rect', {
      x: left,
      y: top,
      width: frame.box.width,
      height,
      fill: ink('sunken'),
      opacity: 0.7,
    }),
    tank.capacity !== null && stroke(full, 'line-strong', 1, { 'stroke-dasharray': '3 2' }),
    svg('path', {
      d: `${line}V${frame.bottom}H${left}z`,
      fill: ink('water'),
      'fill-opacity': 0.35,
    }),
    stroke(line, 'series-0', 1.5),
    label([left - 6, top + height / 2], name, { 'text-anchor': 'end', fill: ink('ink') }),
  );
}

/** One strip for each tank, from empty to full, over a shared time axis. */
function chart(run: Run, width: number, em: number): Chart {
  const { horizon, moments, unit } = run;
  const tanks = curvesOf(run);
  const names = tanks.map(({ name }) => fitted(name, em, 0.34 * width));
  const left = Math.ceil(Math.max(0, ...names.map((name) => textWidth(name, em)))) + 10;
  const across = Math.max(width - left - 3.6 * em, 1);
  const height = (clamp(HEIGHT / tanks.length, STRIP[0], STRIP[1]) * em) / 12;
  const pitch = height + (tanks.length > 4 ? 5 : 10);
  const frames = tanks.map((tank, index) => {
    const box = { left, top: 6 + index * pitch, width: across, height };
    return new Frame([0, horizon, 0, scaleOf(tank) || 1], box);
  });
  const axis =
    frames.at(-1) ?? new Frame([0, horizon, 0, 1], { left, top: 0, width: across, height: em });
  const base = axis.bottom + 6;
  const marks = ticks(0, horizon, across / (textWidth(formatNumber(horizon), em) + 1.6 * em));
  const notches = marks.map(({ value }) => `M${axis.x(value)} ${base}v4`).join('');
  const events = moments.length > MOST_MARKS ? [] : moments.slice(1);
  const dot = (x: number, y: number, r: number, fill: string): Child =>
    svg('circle', { cx: x, cy: y, r, fill: ink(fill) });
  const fixed = [
    ...tanks.map((tank, index) => strip(tank, frames[index], names[index], width)),
    stroke(`M${left} ${base}h${across}${notches}`, 'line-strong'),
    ...events.map(({ time }) => dot(axis.x(time), base, 2, 'muted')),
    ...marks.map(({ value, text }) =>
      label([axis.x(value), base + 1.1 * em], text, { 'text-anchor': 'middle' }),
    ),
    label([left + across / 2, base + 2.5 * em], axisName('Time t', unit), {
      'text-anchor': 'middle',
      fill: ink('ink'),
    }),
  ];
  const moving = (time: number): Child[] => [
    stroke(`M${axis.x(time)} 2V${base}`, 'ink', 1.5),
    ...tanks.flatMap((tank, index) => {
      const [frame, level] = [frames[index], levelAt(tank, time)];
      const middle = frame.box.top + frame.box.height / 2;
      return [
        dot(frame.x(time), frame.y(level), 3, 'ink'),
        label([frame.right + 6, middle], formatNumber(level, 3), { 'data-level': tank.name }),
      ];
    }),
  ];
  return { height: Math.ceil(base + 3.3 * em), frames: [...frames, axis], fixed, moving };
}

/** The levels of one run over time, with the time cursor. */
export class Curves {
  readonly #sheet = svg('svg', { role: 'img', 'aria-label': 'The level of each tank over time' });
  readonly element = h('div', { class: 'net-curves' }, this.#sheet);
  readonly table = tableAlternative('The run', () => this.#rows());
  readonly #cursor = svg('g', { 'pointer-events': 'none' });
  readonly #marks = svg('g', { 'pointer-events': 'none' });
  #run: Run | null = null;
  #chart: Chart | null = null;
  #width = 0;
  #time = 0;

  constructor(private readonly context: Context) {
    const observer = new ResizeObserver(() => {
      if (this.element.clientWidth !== this.#width) requestAnimationFrame(() => this.#draw());
    });
    observer.observe(this.element);
    context.signal.addEventListener('abort', () => observer.disconnect());
    context.watch(['presenting'], () => requestAnimationFrame(() => this.#draw()));
    context.watch(['highlight'], () => this.#highlight());
    this.#listen();
  }

  show(run: Run): void {
    this.#run = run;
    this.#draw();
    this.table.refresh();
    this.context.offer({ title: 'Levels', svg: () => this.#export(run), rows: () => this.#rows() });
  }

  update(time: number): void {
    this.#time = time;
    setChildren(this.#cursor, ...(this.#chart?.moving(time) ?? []));
  }

  #draw(): void {
    if (!this.#run) return;
    const em = 11.5 * Number(token('scale'));
    this.#width = this.element.clientWidth;
    this.#chart = chart(this.#run, this.#width, em);
    this.#sheet.setAttribute('height', String(this.#chart.height));
    this.#sheet.setAttribute('font-size', String(em));
    setChildren(this.#sheet, ...this.#chart.fixed, this.#marks, this.#cursor);
    this.update(this.#time);
    this.#highlight();
  }

  /** A tank's strip lights up, and so do the instants at which the element takes part. */
  #highlight(): void {
    const { highlight } = this.context.store.state;
    for (const row of this.#sheet.querySelectorAll<SVGElement>('.net-strip'))
      row.classList.toggle('lit', row.dataset.name === highlight);
    const axis = this.#chart?.frames.at(-1);
    const moments = this.#run?.moments.filter(({ elements }) => elements.includes(highlight ?? ''));
    const lines =
      axis && moments?.map(({ time }) => `M${axis.x(time)} 2V${axis.bottom + 6}`).join('');
    setChildren(this.#marks, !!lines && stroke(lines, 'highlight', 2, { class: 'net-mark' }));
  }

  #listen(): void {
    const { store } = this.context;
    const seek = (event: PointerEvent): void => {
      const axis = this.#chart?.frames.at(-1);
      if (!axis || !this.element.hasPointerCapture(event.pointerId)) return;
      const [time] = axis.point(position(event, this.element));
      store.set({ time: rounded(time, (2 * axis.viewport[1]) / axis.box.width) });
    };
    this.element.addEventListener('pointerdown', (event) => {
      this.element.setPointerCapture(event.pointerId);
      seek(event);
    });
    this.element.addEventListener('pointermove', seek);
    this.element.addEventListener('pointerover', ({ target }) => {
      const row = target instanceof Element ? target.closest<SVGElement>('.net-strip') : null;
      store.set({ highlight: row?.dataset.name ?? null });
    });
    this.element.addEventListener('pointerleave', () => store.set({ highlight: null }));
  }

  /** A row for each event, and for each corner of a curve between them. */
  #rows(): Cell[][] {
    if (!this.#run) return [];
    const { moments, horizon } = this.#run;
    const tanks = curvesOf(this.#run);
    const words = new Map(moments.map(({ time, words: text }) => [time, text.replaceAll('`', '')]));
    const corners = tanks.flatMap(({ curve }) => curve.map(([time]) => time));
    const times = [...new Set([...words.keys(), ...corners, horizon])].sort((a, b) => a - b);
    const rows = times.map((time) => [
      time,
      words.get(time) ?? '',
      ...tanks.map((tank) => levelAt(tank, time)),
    ]);
    return [['t', 'event', ...tanks.map(({ name }) => name)], ...rows];
  }

  #export(run: Run): string {
    const WIDTH = 720;
    const { height, fixed, moving } = chart(run, WIDTH, 13);
    const which = run.delay === null ? '' : ` for s = ${formatNumber(run.delay, 8)}`;
    const title = `The run${which}, with the values at t = ${formatNumber(this.#time)}`;
    return svgDocument(
      WIDTH + 24,
      height + 48,
      label([12, 18], title, { fill: ink('ink'), 'font-size': 13 }),
      svg('g', { transform: 'translate(12 36)', 'font-size': 13 }, ...fixed, ...moving(this.#time)),
    );
  }
}
