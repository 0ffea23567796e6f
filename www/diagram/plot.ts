import { type Layout, Sheet } from '../chart/sheet';
import type { Cell, Context } from '../core/view';
import { Camera } from '../ui/camera';
import { type Child, h, setChildren, svg } from '../ui/dom';
import { fitted, ink, label, shifted, textWidth } from '../ui/drawing';
import { formatCount } from '../ui/format';
import type { Frame } from '../ui/frame';
import { type Point } from '../ui/frame';
import { ARROWS, listen, listenForKeys, position } from '../ui/gestures';
import { tableAlternative } from '../ui/table';
import { backdrop, chartOf, type Figure, layers, type Look, projectionName } from './figure';
import { Painter } from './painter';
import { Probe } from './probe';
import type { Scene } from './scene';
import './diagram.css';

/** A view's cursor in the diagram. Without one, the arrow keys are left to the page. */
export interface Picker {
  current(): Point;
  /** `t` is null where only s was picked, under the diagram. */
  pick(s: number, t: number | null): void;
}

const TABLE_ROWS = 1000;
const GRAB_PIXELS = 10;
const KEY_STEPS = 50;
/** Deeper than this, rounding would show. */
const DEEPEST_ZOOM = 1e7;

/** The stochastic time diagram, with its axes, legend, table and exports. */
export class DiagramPlot {
  readonly element: HTMLElement;
  readonly legend = h('ul', { class: 'legend diagram-legend', 'aria-label': 'Legend' });
  readonly table = tableAlternative('The regions', () => this.#rows(TABLE_ROWS, 4));
  readonly camera: Camera;
  readonly sheet: Sheet;
  readonly #painter: Painter;
  readonly #probe: Probe;
  readonly #overlay = svg('g');
  #figure: Figure | null = null;
  #legendShown = '';

  constructor(
    private readonly context: Context,
    private readonly picker?: Picker,
  ) {
    this.sheet = new Sheet(context, {
      by: 'layOutRuns',
      class: 'diagram-plot',
      attributes: { class: 'diagram-sheet', 'aria-hidden': true },
      chart: () => this.#figure && chartOf(this.#figure, this.camera.viewport, true),
      drawn: (layout) => this.#drawn(layout),
    });
    this.#painter = new Painter(context.signal);
    this.#probe = new Probe(context);
    const moved = (): void => void [this.#probe.clear(), this.sheet.redraw()];
    this.camera = new Camera(context, moved, DEEPEST_ZOOM, () => picker?.current() ?? null);
    this.sheet.overlay.append(this.#probe.outline, this.#overlay);
    this.element = this.sheet.element;
    this.element.prepend(this.#painter.canvas);
    this.element.append(this.#probe.tooltip.element, this.#probe.spoken);
    this.#listenToPointer();
    this.#listenToKeys();
    context.watch(
      ['highlight'],
      () => this.#figure && this.#colour(this.#figure, this.#figure.look),
    );
  }

  show(scene: Scene, look: Look): void {
    const { focus, horizon, regions: count } = scene.summary;
    const isNew = scene.diagram !== this.#figure?.diagram;
    const figure = this.#colour(scene, look);
    this.camera.fit([focus, horizon], [horizon, horizon]);
    this.#probe.clear();
    if (isNew) this.table.refresh();
    const picture = (): Promise<string> =>
      this.sheet.export(chartOf(figure, this.camera.viewport, false), [790, 660], (...laidOut) =>
        layers(figure, ...laidOut),
      );
    this.context.offer({ title: 'Diagram', svg: picture, rows: () => this.#rows(count, 12) });
  }

  /** Draws the look's overlay again, which is cheap. */
  refreshOverlay(): void {
    const [frame, { layout }] = [this.#frame, this.sheet];
    if (!frame || !layout || !this.#figure) return;
    const { look, key } = this.#figure;
    const note = key.highlight !== null && highlightNote(frame, layout.em, key.highlight);
    setChildren(this.#overlay, note, ...(look.overlay?.(frame, layout) ?? []));
  }

  get #frame(): Frame | undefined {
    return this.sheet.layout?.frames[0];
  }

  #colour(scene: Scene, look: Look): Figure {
    const { highlight } = this.context.store.state;
    this.#figure = { ...scene, look, key: scene.diagram.colour({ ...look.colouring, highlight }) };
    this.#painter.invalidate();
    this.sheet.redraw();
    return this.#figure;
  }

  #drawn({ frames: [frame], colours, width, height }: Layout): void {
    if (!this.#figure || !frame) return;
    const { diagram, look } = this.#figure;
    const size: Point = [width, height];
    this.#painter.draw({ diagram, colours, frame, size, backdrop: backdrop(look, colours) });
    this.element.classList.toggle('zoomed', this.camera.isZoomed);
    this.#showLegend(this.#figure, colours);
    this.refreshOverlay();
  }

  #showLegend(figure: Figure, colours: string[]): void {
    const [{ labels, more }, bar] = [figure.key, projectionName(figure)];
    const wanted = JSON.stringify([labels, colours, more, bar]);
    if (wanted === this.#legendShown) return;
    this.#legendShown = wanted;
    const item = (name: string, style: string): Child =>
      h('li', {}, h('span', { class: 'swatch', style }), name);
    setChildren(
      this.legend,
      ...labels.map((name, index) => item(name, `background: ${colours[index]}`)),
      bar !== '' && item(bar, 'background: var(--series-0); height: 0.3rem'),
      more > 0 && h('li', {}, `Colours repeat for ${formatCount(more, 'more marking')}`),
    );
  }

  #rows(most: number, digits: number): Cell[][] {
    if (!this.#figure) return [];
    const { diagram, summary } = this.#figure;
    const rows: Cell[][] = diagram.rows(most, digits);
    if (summary.regions > most) rows.push(['…', 'The CSV export has all regions.']);
    return rows;
  }

  #listenToPointer(): void {
    const { picker, camera } = this;
    const grabsCursor = (pixel: Point, [s]: Point): boolean =>
      !this.#frame?.contains(pixel) || Math.abs(this.#frame.x(s) - pixel[0]) < GRAB_PIXELS;
    const pick = (pixel: Point): void => {
      if (!this.#frame) return;
      const [s, t] = this.#frame.roundPoint(pixel);
      picker?.pick(s, pixel[1] > this.#frame.bottom ? null : t);
    };
    const point = (pixel: Point | null): void => {
      if (!pixel || !this.#figure || !this.#frame?.contains(pixel)) return this.#probe.clear();
      this.#probe.show(this.#figure, this.#frame, this.#frame.roundPoint(pixel));
    };
    const pans = (pixel: Point): boolean =>
      !picker || (camera.isZoomed && !grabsCursor(pixel, picker.current()));
    const moves = camera.gestures(() => this.#frame);
    listen(this.element, { ...moves, pans, pick, drag: pick, point }, this.context.signal);
    this.element.addEventListener('dblclick', (event) =>
      moves.zoom?.(position(event, this.element), 2),
    );
  }

  #listenToKeys(): void {
    const moves = this.picker ? 'Arrow keys move s and t. ' : '';
    const ariaLabel = `Diagram. ${moves}Plus and minus zoom, Shift with an arrow key pans, and 0 resets.`;
    Object.assign(this.element, { tabIndex: 0, role: 'application', ariaLabel });
    listenForKeys(this.element, (event) => {
      const arrow = ARROWS[event.key];
      this.#probe.clear();
      if (this.camera.press(event)) return true;
      if (!arrow || !this.picker) return false;
      this.#moveCursor(this.picker, arrow);
      return true;
    });
  }

  #moveCursor(picker: Picker, [across, up]: Point): void {
    const [frame, [s, t]] = [this.#frame, picker.current()];
    if (!frame || !this.#figure) return;
    const moved = frame.roundPoint([
      frame.x(s) + (across * frame.box.width) / KEY_STEPS,
      frame.y(t) - (up * frame.box.height) / KEY_STEPS,
    ]);
    picker.pick(across ? moved[0] : s, up ? moved[1] : t);
    this.#probe.show(this.#figure, frame, picker.current());
    this.#probe.speak();
  }
}

/** Says what the highlighted edges or areas are. */
function highlightNote(frame: Frame, em: number, meaning: string): Child {
  const text = fitted(meaning, em, frame.box.width - 3 * em);
  const width = textWidth(text, em) + 1.2 * em;
  const paint = { fill: ink('surface'), stroke: ink('highlight'), 'stroke-width': 2 };
  return shifted(
    [frame.right - width - 6, frame.box.top + 6],
    svg('rect', { width, height: 1.8 * em, rx: 5, ...paint }),
    label([0.6 * em, 0.9 * em], text, { fill: ink('ink') }),
  );
}
