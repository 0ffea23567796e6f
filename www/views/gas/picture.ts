// Draws a scene as SVG.
import { svg } from '../../ui/dom';
import { stroke } from '../../ui/drawing';
import { clamp } from '../../ui/frame';
import { detail } from './detail';
import type { Point } from './plane';
import { NEGLIGIBLE } from './scene';
import { colourOf, inView, line, type Picture, whole } from './strokes';
import type { Status } from '../../generated/types';

/** Pipes shorter than this many pixels get no labels and no elements of their own. */
const DETAILED_FROM = 48;
/** Below this they get no arrows either, and served nodes no dots. */
const ARROWS_FROM = 20;

export function drawing(picture: Picture): SVGElement {
  const { scene, geometry } = picture;
  const { pipes, failing } = scene.topology;
  const chosen = geometry.courses[pipes.findIndex(({ name }) => name === failing?.chosen)];
  return svg(
    'g',
    { 'stroke-linecap': 'round' },
    chosen && stroke(whole(chosen), 'accent', 20, { opacity: 0.2 }),
    ...(geometry.unit >= DETAILED_FROM ? detail(picture) : outline(picture)),
  );
}

/** A halo around the node or pipe of this name. */
export function halo({ scene, geometry }: Picture, name: string | null): SVGElement | null {
  const { nodes, pipes } = scene.topology;
  const course = geometry.courses[pipes.findIndex((pipe) => pipe.name === name)];
  const point = geometry.points[nodes.findIndex((node) => node.name === name)];
  const d = course ? whole(course) : point && line(point, point);
  const width = Math.min(course ? 16 : 42, Math.max(12, geometry.unit / 2));
  return d ? stroke(d, 'highlight', width, { opacity: 0.45, 'stroke-linecap': 'round' }) : null;
}

/** One path for each colour, so that ten thousand pipes stay quick. */
function outline(picture: Picture): SVGElement[] {
  const { scene, geometry } = picture;
  const { topology, situation, shut, risks } = scene;
  const { points, courses, unit } = geometry;
  const colours = points.map((_, node) => colourOf(scene, node));
  const paths = new Map<string, string>();
  const add = (node: number, d: string): unknown =>
    paths.set(colours[node], (paths.get(colours[node]) ?? '') + d);
  topology.pipes.forEach((pipe, i) => {
    const { from, middle, to } = courses[i];
    if (shut.has(i) || !inView(geometry, middle)) return;
    add(pipe.from, line(from, middle));
    add(pipe.to, line(middle, to));
  });
  const dots = (wanted: (node: number) => boolean): string =>
    points
      .map((point, i) => (wanted(i) && inView(geometry, point) ? line(point, point) : ''))
      .join('');
  const having = (status: Status): string => dots((i) => situation?.state.status[i] === status);
  const roomy = unit >= ARROWS_FROM;
  const supplies = dots((i) => topology.nodes[i].role === 'supply');
  const size = clamp(unit / 2, 2.5, 10);
  // The likelier a node is unserved, the stronger its glow.
  const quarters = (node: number): number => Math.ceil(4 * ((risks.get(node) ?? 0) - NEGLIGIBLE));
  const glow = (level: number): SVGElement =>
    stroke(
      dots((i) => quarters(i) === level),
      'bad',
      1.8 * size,
      { opacity: level / 8 },
    );
  const closed = Array.from(shut, (i) => whole(courses[i])).join('');
  return [
    ...Array.from(paths, ([colour, d]) => stroke(d, colour, clamp(unit / 4, 1, 4))),
    stroke(closed, 'ink', 2, { 'stroke-dasharray': '1 4' }),
    ...[1, 2, 3, 4].map(glow),
    stroke(roomy ? arrows(picture) : '', 'ink', 1.3),
    stroke(roomy ? having('served') : '', 'muted', 0.7 * size),
    stroke(having('short') + having('offline'), 'bad', size),
    stroke(having('offline'), 'surface', 0.5 * size),
    stroke(supplies, 'surface', 12, { 'stroke-linecap': 'square' }),
    stroke(supplies, 'ink', 8, { 'stroke-linecap': 'square' }),
  ];
}

/** An arrowhead in the middle of each pipe that carries gas. */
function arrows({ scene, geometry }: Picture): string {
  const heads = geometry.courses.map(({ from, middle, to }, i) => {
    const rate = scene.situation?.state.rates[i] ?? 0;
    if (Math.abs(rate) < NEGLIGIBLE || !inView(geometry, middle)) return '';
    const back = Math.atan2(to.y - from.y, to.x - from.x) + (rate > 0 ? Math.PI : 0);
    const barb = (turn: number): Point => ({
      x: middle.x + 4 * Math.cos(back + turn),
      y: middle.y + 4 * Math.sin(back + turn),
    });
    return line(barb(-0.7), middle, barb(0.7));
  });
  return heads.join('');
}
