import type { Cell, Context } from '../../core/view';
import { type Size, type Surface, surface, token } from '../../ui/canvas';
import { card, iconButton, legend } from '../../ui/controls';
import { h, setChildren, svg } from '../../ui/dom';
import { formatCount } from '../../ui/format';
import { type TableAlternative, tableAlternative } from '../../ui/table';
import { highlightNote, type Layout, layOut } from './axes';
import { Camera } from './camera';
import { annotations, backdrop, entries, extras, type Look, picture } from './figure';
import { rounded } from './frame';
import { listen } from './gestures';
import { Painter } from './painter';
import { palette } from './palette';
import { Probe } from './probe';
import type { Scene } from './scene';
import type { Key, Point } from './types';
import './diagram.css';

/** A view's cursor in the diagram. Without one, the arrow keys are left to the page. */
export interface Picker {
  current(): Point;
  /** `t` is null where only s was picked, under the diagram. */
  pick(s: number, t: number | null): void;
}

const NO_KEY: Key = { labels: [], more: 0, highlight: null };
const TABLE_ROWS = 1000;
const GRAB_PIXELS = 10;
const KEY_STEPS = 50;
const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};

/** The stochastic time diagram on a canvas, with its axes, legend, table and exports. */
export class Plot {
  readonly element: HTMLElement;
  readonly legend = h('div', { class: 'diagram-legend' });
  readonly zoomButtons: HTMLElement;
  readonly table: TableAlternative;
  readonly #surface: Surface;
  readonly #painter: Painter;
  readonly #camera: Camera;
  readonly #probe: Probe;
  readonly #annotations = svg('g');
  readonly #overlay = svg('g');
  readonly #sheet = svg('svg', { class: 'diagram-sheet', 'aria-hidden': true });
  #shown: { scene: Scene; look: Look; key: Key } | null = null;
  #layout: Layout | null = null;

  constructor(
    private readonly context: Context,
    private readonly picker?: Picker,
  ) {
    const name = 'Stochastic time diagram';
    this.#surface = surface(name, (target, size) => this.#paint(target, size), context.signal);
    this.#painter = new Painter(this.#surface.redraw, context.signal);
    this.#camera = new Camera(context, this.#surface.redraw);
    this.#probe = new Probe(context);
    this.#sheet.append(this.#annotations, this.#probe.outline, this.#overlay);
    this.element = this.#surface.element;
    this.element.classList.add('diagram-plot');
    this.element.append(this.#sheet, this.#probe.tooltip, this.#probe.spoken);
    this.table = tableAlternative('The regions', () => this.#rows(TABLE_ROWS, 4));
    this.zoomButtons = h(
      'div',
      { class: 'diagram-zoom' },
      iconButton('minus', 'Zoom out', () => this.#zoom(1 / 1.6)),
      iconButton('plus', 'Zoom in', () => this.#zoom(1.6)),
      iconButton('fit', 'Reset the zoom', () => this.#camera.reset()),
    );
    this.#listenToPointer();
    this.#listenToKeys();
    context.watch(['highlight'], () => this.#recolour());
    context.watch(['dark'], () => this.#showLegend());
  }

  show(scene: Scene, look: Look): void {
    const isNew = scene !== this.#shown?.scene;
    this.#shown = { scene, look, key: NO_KEY };
    this.#camera.fit(scene.summary);
    this.#probe.clear();
    this.#recolour();
    this.#showLegend();
    if (isNew) this.table.refresh();
    this.context.offer({
      title: 'Diagram',
      svg: () => picture(scene, look, this.#colour(), this.#camera.viewport),
      rows: () => this.#rows(scene.summary.regions, 12),
    });
  }

  /** Draws the look's overlay again, which is cheap. */
  refreshOverlay(): void {
    if (!this.#layout) return;
    setChildren(this.#overlay, ...(this.#shown?.look.overlay?.(this.#layout) ?? []));
  }

  /** Moves the viewport if these points are out of sight or too small to see. */
  bringIntoSight(points: readonly Point[]): void {
    this.#camera.include(points);
  }

  #colour(): Key {
    if (!this.#shown) return NO_KEY;
    const { highlight } = this.context.store.state;
    this.#shown.key = this.#shown.scene.atlas.colour({ ...this.#shown.look.colouring, highlight });
    return this.#shown.key;
  }

  #recolour(): void {
    this.#colour();
    this.#painter.invalidate();
    this.#surface.redraw();
  }

  #showLegend(): void {
    if (!this.#shown) return;
    const { scene, look, key } = this.#shown;
    const all = entries(look, scene.summary, key, token);
    const list = legend(all);
    if (all.at(-1)?.isBar) list.lastElementChild?.classList.add('diagram-bar');
    if (key.more > 0)
      list.append(h('li', {}, `Colours repeat for ${formatCount(key.more, 'more marking')}`));
    setChildren(this.legend, list);
  }

  #rows(most: number, digits: number): Cell[][] {
    if (!this.#shown) return [];
    const { atlas, summary } = this.#shown.scene;
    const rows: Cell[][] = atlas.rows(most, digits);
    if (summary.regions > most) rows.push(['…', 'The CSV export has all regions.']);
    return rows;
  }

  #paint(target: CanvasRenderingContext2D, size: Size): void {
    if (!this.#shown) return;
    const { scene, look, key } = this.#shown;
    const { viewport, isZoomed } = this.#camera;
    const em = 12 * Number(token('scale'));
    const layout = layOut(viewport, [size.width, size.height], em, extras(look, scene.summary));
    const colours = palette(look.colouring.by, key.labels.length, token);
    const job = { atlas: scene.atlas, colours, frame: layout.frame, size };
    this.#layout = layout;
    this.#painter.draw(target, { ...job, backdrop: backdrop(look, colours, token) });
    this.#sheet.setAttribute('font-size', String(em));
    this.element.dataset.frame = layout.frame.packed().join(' ');
    this.element.classList.toggle('zoomed', isZoomed);
    setChildren(
      this.#annotations,
      ...annotations(layout, scene.summary, look),
      key.highlight !== null && highlightNote(layout, key.highlight),
    );
    this.refreshOverlay();
  }

  /** Zooms about the cursor where that is in sight. */
  #zoom(by: number): void {
    this.#probe.clear();
    this.#camera.zoom(this.picker?.current() ?? null, by);
  }

  /** The point at a pixel, with no more digits than a pixel can tell. */
  #pointAt(pixel: Point, { frame }: Layout): Point {
    const [left, right, bottom, top] = frame.viewport;
    const [s, t] = frame.point(pixel);
    return [
      rounded(s, (2 * (right - left)) / frame.box.width),
      rounded(t, (2 * (top - bottom)) / frame.box.height),
    ];
  }

  #listenToPointer(): void {
    const laidOut =
      <Value>(act: (pixel: Point, layout: Layout) => Value) =>
      (pixel: Point) =>
        this.#layout ? act(pixel, this.#layout) : undefined;
    const grabsCursor = laidOut((pixel, { frame }) => {
      if (!this.picker) return false;
      return (
        !frame.contains(pixel) ||
        Math.abs(frame.x(this.picker.current()[0]) - pixel[0]) < GRAB_PIXELS
      );
    });
    const pan = laidOut(([x, y], { frame }) =>
      this.#camera.pan([-x / frame.box.width, y / frame.box.height]),
    );
    const pick = laidOut((pixel, layout) => {
      const [s, t] = this.#pointAt(pixel, layout);
      this.picker?.pick(s, pixel[1] > layout.frame.bottom ? null : t);
    });
    const point = laidOut((pixel, layout) => {
      if (!this.#shown || !layout.frame.contains(pixel)) return this.#probe.clear();
      const { scene, look } = this.#shown;
      this.#probe.show(scene, layout.frame, this.#pointAt(pixel, layout), look.colouring.grown);
    });
    const handlers = {
      pans: (pixel: Point) => !this.picker || (this.#camera.isZoomed && !grabsCursor(pixel)),
      pan,
      zoom: (pixel: Point, by: number) =>
        this.#camera.zoom(this.#layout?.frame.point(pixel) ?? null, by),
      isZoomed: () => this.#camera.isZoomed,
      pick,
      point: (pixel: Point | null) => (pixel ? point(pixel) : this.#probe.clear()),
    };
    listen(this.element, handlers, this.context.signal);
  }

  #listenToKeys(): void {
    const moves = this.picker ? 'Arrow keys move s and t. ' : '';
    const help = `Diagram. ${moves}Plus and minus zoom, Shift with an arrow key pans, and 0 resets.`;
    const attributes = { tabindex: '0', role: 'application', 'aria-label': help };
    for (const [name, value] of Object.entries(attributes)) this.element.setAttribute(name, value);
    this.element.addEventListener('blur', () => this.#probe.clear());
    this.element.addEventListener('keydown', (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      const arrow = ARROWS[event.key];
      if (arrow && event.shiftKey) this.#camera.pan([arrow[0] / 8, arrow[1] / 8]);
      else if (arrow && this.picker) this.#moveCursor(this.picker, arrow);
      else if (event.key === '+' || event.key === '=') this.#zoom(1.6);
      else if (event.key === '-') this.#zoom(1 / 1.6);
      else if (event.key === '0') this.#camera.reset();
      else return this.#probe.clear();
      event.preventDefault();
      event.stopPropagation();
    });
  }

  #moveCursor(picker: Picker, [across, up]: Point): void {
    if (!this.#layout || !this.#shown) return;
    const { frame } = this.#layout;
    const [s, t] = picker.current();
    const pixel: Point = [
      frame.x(s) + (across * frame.box.width) / KEY_STEPS,
      frame.y(t) - (up * frame.box.height) / KEY_STEPS,
    ];
    const moved = this.#pointAt(pixel, this.#layout);
    picker.pick(across ? moved[0] : s, up ? moved[1] : t);
    this.#probe.show(this.#shown.scene, frame, picker.current());
    this.#probe.speak();
  }
}

/** A plot in a card, with controls above it and `status` beside its legend. */
export function plotCard(
  title: string,
  plot: Plot,
  status: HTMLElement,
  ...controls: HTMLElement[]
): HTMLElement {
  const foot = h('div', { class: 'diagram-foot' }, plot.legend, status);
  return card(title, [plot.zoomButtons], ...controls, plot.element, foot, plot.table.element);
}
