// Shows any chart: the core lays it out as SVG, and the page adds only what follows the pointer.
import { track } from '../core/activity';
import type { Context } from '../core/view';
import { local } from '../core/wasm';
import { type Attributes, type Child, h, svg } from '../ui/dom';
import { svgDocument } from '../ui/drawing';
import { Frame, type Point, type Viewport } from '../ui/frame';
import { enlargement, redrawer } from '../ui/theme';
import type { Chart, Look, Picture, Plot, Runs, Spot } from '../generated/types';
import './chart.css';

/** Where the parts of a chart went, in CSS pixels. */
export interface Layout {
  width: number;
  height: number;
  /** The size of text. */
  em: number;
  spots: Spot[];
  /** The plot of strips or areas, and then each of its parts that is shown. */
  frames: (Frame | undefined)[];
  colours: string[];
}

const EM = 12;

/** Puts a picture's shapes into a group. The core has escaped all text in them. */
function fill(group: SVGGElement, picture: Picture, scale: number): Layout {
  group.setAttribute('transform', `scale(${scale})`);
  group.innerHTML = picture.markup;
  const frame = (packed: number[]): Frame => {
    const [left, top, width, height] = packed.slice(4).map((length) => length * scale);
    return new Frame(packed.slice(0, 4) as Viewport, { left, top, width, height });
  };
  return {
    width: picture.width * scale,
    height: picture.height * scale,
    em: EM * scale,
    spots: picture.spots.map((it) => ({ ...it, left: it.left * scale, top: it.top * scale })),
    frames: picture.windows.map((packed) => (packed ? frame(packed) : undefined)),
    colours: picture.colours,
  };
}

export interface SheetOptions {
  /** The core's function for this kind of chart. */
  by: 'layOutChart' | 'layOutRuns';
  class: string;
  /** Those of the picture, such as its name for screen readers. */
  attributes: Attributes;
  /** Whether the chart sets the height. If not, give the element one in CSS. */
  grows?: boolean;
  /** Null while there is nothing to show. */
  chart(): Chart<Plot | Runs> | null;
  drawn(layout: Layout): void;
}

type LayOut = (chart: Chart<Plot | Runs>, look: Look) => Picture;

function painter({ by }: SheetOptions): Promise<LayOut> {
  return local(by) as Promise<LayOut>;
}

export class Sheet {
  readonly element: HTMLElement;
  readonly picture: SVGSVGElement;
  /** For what is drawn on top. */
  readonly overlay = svg('g', { 'pointer-events': 'none' });
  /** Lays the chart out again before the next frame, once however often it is called. */
  readonly redraw: () => void;
  layout?: Layout;
  /** The angle from which a surface is seen. */
  turn = 0;
  readonly #shapes = svg('g');
  #layOut?: LayOut;

  constructor(
    private readonly context: Context,
    private readonly options: SheetOptions,
  ) {
    this.picture = svg('svg', options.attributes, this.#shapes, this.overlay);
    this.element = h('div', { class: `chart-sheet ${options.class}` }, this.picture);
    this.redraw = redrawer(this.element, context, () => this.#draw(), options.grows);
    const loading = painter(options).then((loaded) => (this.#layOut = loaded));
    void track(loading.then(this.redraw));
  }

  #draw(): void {
    const chart = this.options.chart();
    if (!chart || !this.#layOut) return;
    const scale = enlargement();
    const [width, height] = [this.element.clientWidth / scale, this.element.clientHeight / scale];
    const look = { width, height, dark: this.context.store.state.dark, turn: this.turn };
    this.layout = fill(this.#shapes, this.#layOut(chart, look), scale);
    this.picture.setAttribute('height', String(this.layout.height));
    this.picture.setAttribute('font-size', String(this.layout.em));
    this.element.dataset.frame = this.layout.frames[0]?.packed().join(' ') ?? '';
    this.options.drawn(this.layout);
  }

  /** A chart as an SVG document. `layers` can put more under and over its shapes. */
  async export(
    chart: Chart<Plot | Runs>,
    [width, height]: Point,
    layers: (shapes: Child, layout: Layout) => Child[] = (shapes) => [shapes],
  ): Promise<string> {
    const [shapes, look] = [svg('g'), { width, height, dark: false, turn: this.turn }];
    const layout = fill(shapes, (await painter(this.options))(chart, look), 1);
    return svgDocument(layout.width, layout.height, ...layers(shapes, layout));
  }
}
