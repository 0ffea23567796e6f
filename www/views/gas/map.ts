// The network as a map that zooms and pans, and whose pipes can be picked by pointer or keyboard.
import type { Context } from '../../core/view';
import { pointerPosition, token } from '../../ui/canvas';
import { iconButton } from '../../ui/controls';
import { h, setChildren, svg } from '../../ui/dom';
import { tableAlternative } from '../../ui/table';
import { type Camera, find, type Found, type Geometry, project } from './geometry';
import { key } from './key';
import { type Layout, layOut } from './layout';
import { ON_WHITE, themePalette } from './palette';
import { drawing, halo } from './picture';
import type { Point } from './plane';
import { describe, type Scene, sceneRows } from './scene';
import type { Picture } from './strokes';

const WHOLE: Camera = { zoom: 1, x: 0, y: 0 };
const CLOSEST = 200;
/** A pointer that moves further than this is dragging and not clicking. */
const DRAG_PIXELS = 5;
const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

export class NetworkMap {
  readonly element: HTMLElement;
  readonly zoom: HTMLElement;
  readonly #halo = svg('g');
  readonly #content = svg('g');
  readonly #canvas: SVGSVGElement;
  readonly #tooltip = h('div', { class: 'tooltip', role: 'status', hidden: true });
  readonly key = h('div', { class: 'gas-key' });
  readonly table = tableAlternative('Map', () => (this.#scene ? sceneRows(this.#scene) : []));
  #scene?: Scene;
  #layout: Layout = { points: [], width: 0, height: 0 };
  #links = '';
  #drawn?: Picture & { scale: number };
  #camera = WHOLE;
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
    this.#canvas = svg('svg', attributes, this.#halo, this.#content);
    this.zoom = h(
      'div',
      { class: 'gas-zoom' },
      iconButton('minus', 'Zoom out', () => this.#magnify(1 / 1.6)),
      iconButton('plus', 'Zoom in', () => this.#magnify(1.6)),
      iconButton('fit', 'Show the whole map', () => this.#move(WHOLE)),
    );
    this.element = h('div', { class: 'gas-map' }, this.#canvas, this.#tooltip);
    this.#listen();

    const observer = new ResizeObserver(() => this.#draw());
    observer.observe(this.element);
    context.signal.addEventListener('abort', () => observer.disconnect());
    context.watch(['dark', 'presenting'], () => this.#draw());
    context.watch(['highlight'], () => this.#drawHalo());
    context.offer({
      title: 'Map',
      svg: () => this.#document(),
      rows: () => (this.#scene ? sceneRows(this.#scene) : []),
    });
  }

  show(scene: Scene): void {
    const { nodes, pipes } = scene.topology;
    if (scene.topology !== this.#scene?.topology) {
      const links = `${nodes.length}:${pipes.map(({ from, to }) => `${from}-${to}`).join()}`;
      if (links !== this.#links) {
        [this.#links, this.#layout] = [links, layOut(scene.topology)];
        [this.#camera, this.#pointed] = [WHOLE, null];
      }
    }
    this.#scene = scene;
    this.#draw();
    this.table.refresh();
  }

  #draw(): void {
    const scale = Number(token('scale')) || 1;
    const [width, height] = [this.element.clientWidth / scale, this.element.clientHeight / scale];
    if (!this.#scene || width === 0) return;
    const palette = themePalette();
    const geometry = project(this.#scene.topology, this.#layout, this.#camera, width, height);
    this.#drawn = { scene: this.#scene, geometry, palette, scale };
    this.#canvas.setAttribute('viewBox', `0 0 ${width} ${height}`);
    this.element.classList.toggle('zoomed', this.#camera.zoom > 1);
    setChildren(this.#content, drawing(this.#drawn));
    setChildren(this.key, ...key(this.#scene, palette));
    this.#drawHalo();
    this.#drawTooltip();
  }

  #drawHalo(): void {
    const { highlight } = this.context.store.state;
    setChildren(this.#halo, this.#drawn && halo(this.#drawn, highlight, token('highlight')));
  }

  #drawTooltip(): void {
    const [found, tooltip] = [this.#pointed, this.#tooltip];
    tooltip.hidden = !found;
    this.element.classList.toggle('pickable', !!found && 'pipe' in found);
    if (!found || !this.#scene || !this.#drawn) return;
    const [name, ...lines] = describe(this.#scene, found);
    setChildren(tooltip, h('b', {}, name), ...lines.map((line) => h('div', {}, line)));
    const { x, y } = place(this.#drawn.geometry, found);
    const [left, top] = [x * this.#drawn.scale, y * this.#drawn.scale];
    const { offsetWidth: wide, offsetHeight: tall } = tooltip;
    tooltip.style.left = `${Math.max(0, Math.min(left - wide / 2, this.element.clientWidth - wide))}px`;
    tooltip.style.top = `${top - tall - 22 < 0 ? top + 22 : top - tall - 22}px`;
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

  #activate(): void {
    const name = this.#name(this.#pointed);
    if (name !== null && this.#pointed && 'pipe' in this.#pointed) this.pick(name);
  }

  #move(camera: Camera): void {
    this.#camera = camera.zoom > 1 ? camera : WHOLE;
    this.#draw();
  }

  /** Keeps what is at `around`, counted from the picture's centre, in its place. */
  #magnify(factor: number, around: Point = { x: 0, y: 0 }): void {
    const { zoom, x, y } = this.#camera;
    const by = Math.min(factor, CLOSEST / zoom);
    this.#move({
      zoom: zoom * by,
      x: around.x + (x - around.x) * by,
      y: around.y + (y - around.y) * by,
    });
  }

  #position(event: MouseEvent): Point {
    const { x, y } = pointerPosition(event, this.#canvas);
    return { x: x / (this.#drawn?.scale ?? 1), y: y / (this.#drawn?.scale ?? 1) };
  }

  /** A pipe's label stands for the pipe, and so does its element where a screen reader clicks it. */
  #under(event: MouseEvent): Found | null {
    if (!this.#drawn) return null;
    const synthetic = event.type === 'click' && event.detail === 0;
    const target = synthetic
      ? (event.target as Element)
      : document.elementFromPoint(event.clientX, event.clientY);
    const name =
      (synthetic || target?.tagName === 'text') &&
      target?.closest('[data-pipe]')?.getAttribute('data-pipe');
    const pipe = this.#drawn.scene.topology.pipes.findIndex((candidate) => candidate.name === name);
    return pipe >= 0 ? { pipe } : find(this.#drawn.geometry, this.#position(event));
  }

  #listen(): void {
    const canvas = this.#canvas;
    let press: { at: Point; camera: Camera; dragged: boolean } | null = null;
    const pointAt = (event: MouseEvent): void => this.#point(this.#under(event));

    canvas.addEventListener('pointerdown', (event) => {
      press = { at: this.#position(event), camera: this.#camera, dragged: false };
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener('pointermove', (event) => {
      if (!press || event.buttons === 0) return pointAt(event);
      const { x, y } = this.#position(event);
      const [dx, dy] = [x - press.at.x, y - press.at.y];
      press.dragged ||= Math.hypot(dx, dy) > DRAG_PIXELS;
      if (!press.dragged) return;
      this.#point(null);
      this.#move({ ...press.camera, x: press.camera.x + dx, y: press.camera.y + dy });
    });
    canvas.addEventListener('click', (event) => {
      if (!press?.dragged) {
        pointAt(event);
        this.#activate();
      }
      press = null;
    });
    canvas.addEventListener('dblclick', () => {
      const name = this.#name(this.#pointed);
      if (name !== null) this.context.reveal(name);
    });
    canvas.addEventListener('pointerleave', () => this.#point(null));
    canvas.addEventListener('blur', () => this.#point(null));
    canvas.addEventListener('wheel', (event) => this.#wheel(event), { passive: false });
    canvas.addEventListener('keydown', (event) => this.#press(event));
  }

  /** A plain wheel scrolls the page. Pinching a touchpad counts as Ctrl. */
  #wheel(event: WheelEvent): void {
    if (!(event.ctrlKey || event.metaKey) || !this.#drawn) return;
    event.preventDefault();
    const { x, y } = this.#position(event);
    const { width, height } = this.#drawn.geometry;
    this.#magnify(Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 100), {
      x: x - width / 2,
      y: y - height / 2,
    });
  }

  #press(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === 'Enter' || event.key === ' ') this.#activate();
    else if (event.key === '+' || event.key === '-')
      this.#magnify(event.key === '+' ? 1.6 : 1 / 1.6);
    else if (event.key === 'Escape' && this.#pointed) this.#point(null);
    else if (step) this.#step(step);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  /** Goes through the pipes and then the nodes, and keeps the one pointed at in view. */
  #step(by: number): void {
    if (!this.#drawn) return;
    const { geometry } = this.#drawn;
    const [pipes, count] = [
      geometry.courses.length,
      geometry.courses.length + geometry.points.length,
    ];
    const from = this.#pointed;
    const current = !from ? Math.min(0, -by) : 'pipe' in from ? from.pipe : pipes + from.node;
    const next = (current + by + count) % count;
    const found = next < pipes ? { pipe: next } : { node: next - pipes };
    this.#point(found);
    const at = place(geometry, found);
    const [dx, dy] = [geometry.width / 2 - at.x, geometry.height / 2 - at.y];
    if (Math.abs(dx) < geometry.width / 2 && Math.abs(dy) < geometry.height / 2) return;
    this.#move({ ...this.#camera, x: this.#camera.x + dx, y: this.#camera.y + dy });
  }

  #document(): string {
    const [width, height] = [900, 600];
    const page = svg('svg', { width, height, viewBox: `0 0 ${width} ${height}` });
    page.append(svg('rect', { width, height, fill: ON_WHITE.surface }));
    if (this.#scene) {
      const geometry = project(this.#scene.topology, this.#layout, WHOLE, width, height - 90);
      const map = drawing({ scene: this.#scene, geometry, palette: ON_WHITE });
      const title = {
        x: 20,
        y: 26,
        'font-size': 15,
        'font-family': ON_WHITE.font,
        fill: ON_WHITE.ink,
      };
      page.append(
        svg('text', title, this.#scene.situation?.name),
        svg('g', { transform: 'translate(0 44)' }, map),
      );
      let x = 20;
      for (const entry of key(this.#scene, ON_WHITE)) {
        page.append(svg('g', { transform: `translate(${x} ${height - 32})` }, entry));
        x += Number(entry.getAttribute('width')) + 16;
      }
    }
    return new XMLSerializer().serializeToString(page);
  }
}

function place({ points, courses }: Geometry, found: Found): Point {
  return 'pipe' in found ? courses[found.pipe]!.middle : points[found.node]!;
}
