// Draws a scene as SVG. Colours are attributes, so that the same picture can be exported.
import { type Attributes, svg } from '../../ui/dom';
import { formatPercent } from '../../ui/format';
import { type Course, type Geometry, openSide } from './geometry';
import type { Point } from './layout';
import { type Palette, shade } from './palette';
import { describe, formatPressure, NEGLIGIBLE, type Scene } from './scene';

/** Pipes shorter than this many pixels get no labels and no elements of their own. */
const DETAILED_FROM = 40;
const JUNCTION_NAMES_FROM = 130;
const RADIUS = 10;
const RING = RADIUS + 5;
const LINE = 14;

const spot = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
const line = (...points: Point[]): string => `M${points.map(spot).join('L')}`;
const whole = ({ from, middle, to }: Course): string => line(from, middle, to);
const stroke = (d: string, colour: string, width: number, more: Attributes = {}): SVGElement =>
  svg('path', { d, fill: 'none', stroke: colour, 'stroke-width': width, ...more });

export class Picture {
  readonly #fastest: number;

  constructor(
    private readonly scene: Scene,
    private readonly geometry: Geometry,
    private readonly palette: Palette,
  ) {
    this.#fastest = (scene.situation?.state.rates ?? []).reduce(
      (a, b) => Math.max(a, Math.abs(b)),
      0,
    );
  }

  draw(): SVGElement {
    const { topology } = this.scene;
    const { courses, unit } = this.geometry;
    const chosen =
      courses[topology.pipes.findIndex(({ name }) => name === topology.failing?.chosen)];
    return svg(
      'g',
      { 'font-family': this.palette.font, 'stroke-linecap': 'round', 'stroke-linejoin': 'round' },
      chosen && stroke(whole(chosen), this.palette.chosen, 20, { opacity: 0.2 }),
      ...(unit >= DETAILED_FROM ? this.#detail() : this.#overview()),
    );
  }

  /** A halo around the node or pipe of this name. */
  highlight(name: string | null, colour: string): SVGElement | null {
    const { nodes, pipes } = this.scene.topology;
    const course = this.geometry.courses[pipes.findIndex((pipe) => pipe.name === name)];
    const point = this.geometry.points[nodes.findIndex((node) => node.name === name)];
    const d = course ? whole(course) : point && line(point, point);
    const width = Math.min(course ? 16 : 42, Math.max(12, this.geometry.unit / 2));
    return d ? stroke(d, colour, width, { opacity: 0.45, 'stroke-linecap': 'round' }) : null;
  }

  #colour(node: number): string {
    const pressure = this.scene.situation?.state.pressures[node];
    const [low, high] = this.scene.range;
    return pressure == null ? this.palette.faint : shade((pressure - low) / (high - low));
  }

  #inView = ({ x, y }: Point): boolean => {
    const { width, height, unit } = this.geometry;
    return x > -unit && x < width + unit && y > -unit && y < height + unit;
  };

  #detail(): SVGElement[] {
    const { points, courses } = this.geometry;
    const neighbours: Point[][] = points.map(() => []);
    this.scene.topology.pipes.forEach(({ from, to }, i) => {
      for (const end of [from, to]) neighbours[end]!.push(courses[i]!.middle);
    });
    return [
      ...courses.flatMap(({ from, middle, to }, i) =>
        [from, middle, to].some(this.#inView) ? this.#pipe(i) : [],
      ),
      ...points.flatMap((point, i) => (this.#inView(point) ? this.#node(i, neighbours[i]!) : [])),
    ];
  }

  #pipe(index: number): SVGElement {
    const { topology, situation, shut } = this.scene;
    const { muted, surface, ink, chosen } = this.palette;
    const pipe = topology.pipes[index]!;
    const course = this.geometry.courses[index]!;
    const { from, middle, to } = course;
    const rate = situation?.state.rates[index] ?? 0;
    const width = 2.5 + 4.5 * Math.sqrt(Math.abs(rate) / (this.#fastest || 1));
    const angle = Math.atan2(to.y - from.y, to.x - from.x);
    const transform = `translate(${spot(middle)}) rotate(${(angle * 180) / Math.PI + (rate < 0 ? 180 : 0)})`;
    const outline = { transform, stroke: surface, 'stroke-width': 2.5, 'paint-order': 'stroke' };
    const body = shut.has(index)
      ? [
          stroke(whole(course), muted, 2, { 'stroke-dasharray': '2 6' }),
          svg('path', { d: 'M-8-6V6L8-6V6Z', fill: ink, ...outline, 'data-mark': 'shut' }),
        ]
      : [
          stroke(line(from, middle), this.#colour(pipe.from), width),
          stroke(line(middle, to), this.#colour(pipe.to), width),
          Math.abs(rate) > NEGLIGIBLE * this.#fastest &&
            svg('path', {
              d: 'M6 0-5 5.5-2.5 0-5-5.5Z',
              fill: ink,
              ...outline,
              'data-mark': 'flow',
            }),
        ];
    const isChosen = pipe.name === topology.failing?.chosen;
    // The label goes on the upper side, or on the outer one of a bend.
    const bend = Math.cos(angle) * (middle.y - from.y) - Math.sin(angle) * (middle.x - from.x);
    const side =
      angle + (Math.PI / 2) * Math.sign(Math.abs(bend) > 1 ? bend : -Math.cos(angle) || 1);
    const look = {
      fill: isChosen ? chosen : muted,
      'font-size': 11,
      'font-weight': isChosen ? 700 : 400,
    };
    const attributes = {
      'data-pipe': pipe.name,
      'aria-label': describe(this.scene, { pipe: index }).join(', '),
      ...(topology.failing ? { role: 'button', 'aria-pressed': isChosen } : { role: 'img' }),
    };
    return svg('g', attributes, ...body, this.#label(middle, side, 9, [[pipe.name, look]]));
  }

  #node(index: number, neighbours: Point[]): SVGElement {
    const { topology, situation, risks } = this.scene;
    const { ink, muted, surface, bad, faint } = this.palette;
    const { name, role } = topology.nodes[index]!;
    const point = this.geometry.points[index]!;
    const [pressure, status] = [situation?.state.pressures[index], situation?.state.status[index]];
    const risk = risks.get(index) ?? 0;
    const unserved = status === 'short' || status === 'offline';
    const fill = { fill: this.#colour(index), stroke: surface, 'stroke-width': 2 };
    const shapes = {
      supply: () => svg('rect', { x: -12, y: -12, width: 24, height: 24, rx: 4, ...fill }),
      load: () =>
        svg('circle', { r: RADIUS, ...fill, ...(unserved && { fill: surface, stroke: bad }) }),
      junction: () => svg('circle', { r: 6, ...fill }),
    };
    const ring = { r: RING, fill: 'none', 'stroke-width': 4, 'stroke-linecap': 'butt' };
    const arc = { pathLength: 1, 'stroke-dasharray': `${risk} 1`, transform: 'rotate(-90)' };
    const symbol = svg(
      'g',
      { transform: `translate(${spot(point)})` },
      risk > NEGLIGIBLE && svg('circle', { ...ring, fill: surface, stroke: faint }),
      risk > NEGLIGIBLE && svg('circle', { ...ring, ...arc, stroke: bad }),
      shapes[role](),
      status === 'short' && stroke('M0-5V1M0 5V5.1', bad, 2.5),
      status === 'offline' && stroke('M-4-4 4 4M-4 4 4-4', bad, 2.5),
    );

    const lines: [string, Attributes][] = [];
    if (role !== 'junction') {
      const reading = !situation
        ? ''
        : pressure == null
          ? 'offline'
          : `${formatPressure(pressure)} mbar`;
      lines.push([name, { fill: ink, 'font-size': 13, 'font-weight': 600 }]);
      if (reading) lines.push([reading, { fill: ink, 'font-size': 11.5 }]);
      if (risk > NEGLIGIBLE)
        lines.push([formatPercent(risk, 2), { fill: bad, 'font-size': 11.5, 'font-weight': 600 }]);
    } else if (this.geometry.unit >= JUNCTION_NAMES_FROM) {
      lines.push([name, { fill: muted, 'font-size': 11 }]);
    }
    const clearance = role === 'junction' ? 8 : RING + 4;
    const attributes = {
      role: 'img',
      'aria-label': describe(this.scene, { node: index }).join(', '),
      'data-node': name,
      'data-status': status,
      'data-risk': risks.get(index),
    };
    return svg(
      'g',
      attributes,
      symbol,
      this.#label(point, openSide(point, neighbours), clearance, lines),
    );
  }

  /** Lines of text beside a point, in the direction `angle`. */
  #label(at: Point, angle: number, clearance: number, lines: [string, Attributes][]): SVGElement {
    const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
    const x = at.x + dx * clearance;
    const centre =
      at.y +
      dy * clearance +
      ((Math.abs(dy) < 0.35 ? 0 : Math.sign(dy)) * (lines.length * LINE)) / 2;
    const attributes = {
      'text-anchor': Math.abs(dx) < 0.35 ? 'middle' : dx > 0 ? 'start' : 'end',
      stroke: this.palette.surface,
      'stroke-width': 3,
      'paint-order': 'stroke',
    };
    const texts = lines.map(([text, look], i) =>
      svg(
        'text',
        { x, y: centre + (i - (lines.length - 1) / 2) * LINE + 4, ...look },
        shortened(text),
      ),
    );
    return svg('g', attributes, ...texts);
  }

  /** One path for each colour, so that ten thousand pipes stay quick. */
  #overview(): SVGElement[] {
    const { topology, situation, shut, risks } = this.scene;
    const { points, courses, unit } = this.geometry;
    const { ink, bad, surface } = this.palette;
    const paths = new Map<string, string>();
    const add = (colour: string, d: string): unknown =>
      paths.set(colour, (paths.get(colour) ?? '') + d);
    topology.pipes.forEach((pipe, i) => {
      const { from, middle, to } = courses[i]!;
      if (shut.has(i) || !this.#inView(middle)) return;
      add(this.#colour(pipe.from), line(from, middle));
      add(this.#colour(pipe.to), line(middle, to));
    });
    const dots = (wanted: (node: number) => boolean): string =>
      points
        .map((point, i) => (wanted(i) && this.#inView(point) ? line(point, point) : ''))
        .join('');
    const unserved = dots((i) => ['short', 'offline'].includes(situation?.state.status[i] ?? ''));
    const supplies = dots((i) => topology.nodes[i]!.role === 'supply');
    const size = Math.min(10, Math.max(2.5, unit / 2));
    const atRisk = [0.25, 0.5, 0.75, 1].map((most) => {
      const within = (risk: number): boolean =>
        risk > Math.max(NEGLIGIBLE, most - 0.25) && risk <= most;
      return stroke(
        dots((i) => within(risks.get(i) ?? 0)),
        bad,
        1.8 * size,
        { opacity: 0.5 * most },
      );
    });
    return [
      ...Array.from(paths, ([colour, d]) => stroke(d, colour, Math.min(4, Math.max(1, unit / 4)))),
      stroke(Array.from(shut, (i) => whole(courses[i]!)).join(''), ink, 2, {
        'stroke-dasharray': '1 4',
      }),
      ...atRisk,
      stroke(unserved, bad, size),
      stroke(supplies, surface, 12, { 'stroke-linecap': 'square' }),
      stroke(supplies, ink, 8, { 'stroke-linecap': 'square' }),
    ];
  }
}

function shortened(text: string): string {
  const letters = Array.from(text);
  return letters.length > 16 ? `${letters.slice(0, 15).join('')}…` : text;
}
