// The network as a map that zooms and pans, and whose pipes can be picked by pointer or keyboard.
import type { Context } from '../../core/view';
import { Camera } from '../../ui/camera';
import { h, setChildren, svg } from '../../ui/dom';
import { ink, label, shifted } from '../../ui/drawing';
import { Frame, type Point } from '../../ui/frame';
import { activates, type Gestures, listen, listenForKeys, listStep } from '../../ui/gestures';
import { legendItem, withLegend } from '../../ui/legend';
import { tableAlternative } from '../../ui/table';
import { enlargement, redrawer } from '../../ui/theme';
import { tooltip } from '../../ui/tooltip';
import { find, type Found, project } from './geometry';
import { type Layout, layOut } from './layout';
import { drawing, halo } from './picture';
import { describe, type Scene, sceneRows } from './scene';
import type { Picture } from './strokes';
import { samples } from './symbols';

const CLOSEST = 200;

export class NetworkMap {
  readonly element: HTMLElement;
  readonly camera: Camera;
  readonly legend = h('ul', { class: 'legend gas-key', 'aria-label': 'Legend' });
  readonly table = tableAlternative('Map', () => (this.#scene ? sceneRows(this.#scene) : []));
  readonly #halo = svg('g');
  readonly #content = svg('g');
  readonly #tooltip = tooltip();
  #scene?: Scene;
  #layout: Layout = { points: [], width: 0, height: 0 };
  #links = '';
  #drawn?: Picture & { scale: number };
  #pointed: Found | null = null;

  constructor(
    private readonly context: Context,
    private readonly pick: (pipe: string) => void,
  ) {
    const attributes = {
      role: 'group',
      tabindex: 0,
      'aria-label': 'Map of the network',
      'aria-description': 'The arrow keys go from pipe to pipe, and Enter makes one fail.',
    };
    const canvas = svg('svg', attributes, svg('g', {}, this.#halo, this.#content));
    this.element = h('div', { class: 'gas-map' }, canvas, this.#tooltip.element);
    this.camera = new Camera(context, () => this.#draw(), CLOSEST);
    this.#listen();
    redrawer(this.element, context, () => this.#draw());
    context.watch(['highlight'], () => this.#drawHalo());
  }

  show(scene: Scene): void {
    const { nodes, pipes } = scene.topology;
    const isNew = scene.topology !== this.#scene?.topology;
    const links = isNew && `${nodes.length}:${pipes.map(({ from, to }) => `${from}-${to}`).join()}`;
    this.#scene = scene;
    if (links && links !== this.#links) {
      const isOther = this.#links !== '';
      [this.#links, this.#layout, this.#pointed] = [links, layOut(scene.topology), null];
      if (isOther && this.camera.isZoomed) this.camera.reset();
    }
    this.#draw();
    this.table.refresh();
    setChildren(this.legend, ...samples(scene).map(legendItem));
    this.context.offer({
      title: 'Map',
      svg: () => this.#export(scene),
      rows: () => sceneRows(scene),
    });
  }

  /** The part in sight, laid on the element's pixels divided by `scale`. */
  #frame(scale = 1): Frame {
    const [width, height] = [this.element.clientWidth / scale, this.element.clientHeight / scale];
    return new Frame(this.camera.viewport, { left: 0, top: 0, width, height });
  }

  #draw(): void {
    if (!this.#scene || this.element.clientWidth === 0) return;
    const scale = enlargement();
    const geometry = project(this.#scene.topology, this.#layout, this.#frame(scale));
    this.#drawn = { scene: this.#scene, geometry, scale };
    this.#content.parentElement?.setAttribute('transform', `scale(${scale})`);
    this.element.classList.toggle('zoomed', this.camera.isZoomed);
    setChildren(this.#content, drawing(this.#drawn));
    this.#drawHalo();
    this.#drawTooltip();
  }

  #drawHalo(): void {
    setChildren(this.#halo, this.#drawn && halo(this.#drawn, this.context.store.state.highlight));
  }

  #drawTooltip(): void {
    const found = this.#pointed;
    this.element.classList.toggle('pickable', !!found && 'pipe' in found);
    this.#tooltip.element.hidden = !found;
    if (!found || !this.#drawn) return;
    const [name, ...lines] = describe(this.#drawn.scene, found);
    this.#tooltip.show(
      pixelOf(this.#drawn, found),
      h('b', {}, name),
      ...lines.map((line) => h('div', {}, line)),
    );
  }

  #name(found: Found | null): string | null {
    if (!found || !this.#scene) return null;
    const { nodes, pipes } = this.#scene.topology;
    return ('pipe' in found ? pipes[found.pipe] : nodes[found.node])?.name ?? null;
  }

  #point(found: Found | null): void {
    if (this.#name(found) === this.#name(this.#pointed)) return;
    this.#pointed = found;
    this.context.store.set({ highlight: this.#name(found) });
    this.#drawTooltip();
  }

  #activate(found: Found | null): void {
    const name = this.#name(found);
    if (name !== null && found && 'pipe' in found) this.pick(name);
  }

  /** The pipe that an element of the drawing belongs to. */
  #pipeOf(part: Element): Found | null {
    const name = part.closest('[data-pipe]')?.getAttribute('data-pipe');
    const pipe = this.#scene?.topology.pipes.findIndex((each) => each.name === name) ?? -1;
    return pipe >= 0 ? { pipe } : null;
  }

  /** A pipe's label stands for the pipe. */
  #under([x, y]: Point): Found | null {
    if (!this.#drawn) return null;
    const [{ geometry, scale }, { left, top }] = [
      this.#drawn,
      this.element.getBoundingClientRect(),
    ];
    const text = document.elementFromPoint(left + x, top + y)?.closest('text');
    return (text && this.#pipeOf(text)) ?? find(geometry, { x: x / scale, y: y / scale });
  }

  #listen(): void {
    const { element, camera, context } = this;
    const gestures: Gestures = {
      ...camera.gestures(() => this.#frame()),
      pans: () => camera.isZoomed,
      point: (at) => this.#point(at && this.#under(at)),
      pick: (at) => this.#activate(this.#under(at)),
    };
    listen(element, gestures, context.signal);
    // A screen reader clicks a pipe without any pointer.
    element.addEventListener('click', ({ detail, target }) => {
      if (detail === 0) this.#activate(this.#pipeOf(target as Element));
    });
    element.addEventListener('dblclick', () => {
      const name = this.#name(this.#pointed);
      if (name !== null) context.reveal(name);
    });
    listenForKeys(element, (event) => {
      if (camera.press(event)) return true;
      if (activates(event)) this.#activate(this.#pointed);
      else if (event.key === 'Escape' && this.#pointed) this.#point(null);
      else if (listStep(event)) this.#step(listStep(event));
      else return false;
      return true;
    });
  }

  /** Goes through the pipes and then the nodes, and keeps the one pointed at in view. */
  #step(by: number): void {
    if (!this.#drawn) return;
    const { courses, points } = this.#drawn.geometry;
    const [pipes, count, from] = [courses.length, courses.length + points.length, this.#pointed];
    const current = !from ? Math.min(0, -by) : 'pipe' in from ? from.pipe : pipes + from.node;
    const next = (current + by + count) % count;
    const found = next < pipes ? { pipe: next } : { node: next - pipes };
    this.#point(found);
    const [frame, [x, y]] = [this.#frame(), pixelOf(this.#drawn, found)];
    if (!frame.contains([x, y])) this.camera.pan([x / frame.right - 0.5, 0.5 - y / frame.bottom]);
  }

  #export(scene: Scene): string {
    const box = { left: 0, top: 0, width: 876, height: 510 };
    const geometry = project(scene.topology, this.#layout, new Frame([0, 1, 0, 1], box));
    const title = label([8, 10], scene.situation?.name, { 'font-size': 15, fill: ink('ink') });
    const map = shifted([0, 28], drawing({ scene, geometry }));
    return withLegend([box.width, box.height + 28], [title, map], samples(scene));
  }
}

function pixelOf({ geometry, scale }: Picture & { scale: number }, found: Found): Point {
  const { x, y } =
    'pipe' in found ? geometry.courses[found.pipe].middle : geometry.points[found.node];
  return [x * scale, y * scale];
}
