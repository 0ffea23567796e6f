// Draws a scene as SVG.
import { svg } from '../../ui/dom';
import { detail } from './detail';
import { NEGLIGIBLE } from './scene';
import { colourOf, inView, line, type Picture, stroke, whole } from './strokes';

/** Pipes shorter than this many pixels get no labels and no elements of their own. */
const DETAILED_FROM = 48;

export function drawing(picture: Picture): SVGElement {
  const { scene, geometry, palette } = picture;
  const { pipes, failing } = scene.topology;
  const chosen = geometry.courses[pipes.findIndex(({ name }) => name === failing?.chosen)];
  return svg(
    'g',
    { 'font-family': palette.font, 'stroke-linecap': 'round', 'stroke-linejoin': 'round' },
    chosen && stroke(whole(chosen), palette.chosen, 20, { opacity: 0.2 }),
    ...(geometry.unit >= DETAILED_FROM ? detail(picture) : outline(picture)),
  );
}

/** A halo around the node or pipe of this name. */
export function halo(
  { scene, geometry }: Picture,
  name: string | null,
  colour: string,
): SVGElement | null {
  const { nodes, pipes } = scene.topology;
  const course = geometry.courses[pipes.findIndex((pipe) => pipe.name === name)];
  const point = geometry.points[nodes.findIndex((node) => node.name === name)];
  const d = course ? whole(course) : point && line(point, point);
  const width = Math.min(course ? 16 : 42, Math.max(12, geometry.unit / 2));
  return d ? stroke(d, colour, width, { opacity: 0.45, 'stroke-linecap': 'round' }) : null;
}

/** One path for each colour, so that ten thousand pipes stay quick. */
function outline(picture: Picture): SVGElement[] {
  const { scene, geometry, palette } = picture;
  const { topology, situation, shut, risks } = scene;
  const { points, courses, unit } = geometry;
  const colours = points.map((_, node) => colourOf(picture, node));
  const paths = new Map<string, string>();
  const add = (node: number, d: string): unknown =>
    paths.set(colours[node]!, (paths.get(colours[node]!) ?? '') + d);
  topology.pipes.forEach((pipe, i) => {
    const { from, middle, to } = courses[i]!;
    if (shut.has(i) || !inView(geometry, middle)) return;
    add(pipe.from, line(from, middle));
    add(pipe.to, line(middle, to));
  });
  const dots = (wanted: (node: number) => boolean): string =>
    points
      .map((point, i) => (wanted(i) && inView(geometry, point) ? line(point, point) : ''))
      .join('');
  const unserved = dots((i) => ['short', 'offline'].includes(situation?.state.status[i] ?? ''));
  const supplies = dots((i) => topology.nodes[i]!.role === 'supply');
  const size = Math.min(10, Math.max(2.5, unit / 2));
  // The likelier a node is unserved, the stronger its glow.
  const quarters = (node: number): number => Math.ceil(4 * ((risks.get(node) ?? 0) - NEGLIGIBLE));
  const glow = (level: number): SVGElement =>
    stroke(
      dots((i) => quarters(i) === level),
      palette.bad,
      1.8 * size,
      { opacity: level / 8 },
    );
  const closed = Array.from(shut, (i) => whole(courses[i]!)).join('');
  return [
    ...Array.from(paths, ([colour, d]) => stroke(d, colour, Math.min(4, Math.max(1, unit / 4)))),
    stroke(closed, palette.ink, 2, { 'stroke-dasharray': '1 4' }),
    ...[1, 2, 3, 4].map(glow),
    stroke(unserved, palette.bad, size),
    stroke(supplies, palette.surface, 12, { 'stroke-linecap': 'square' }),
    stroke(supplies, palette.ink, 8, { 'stroke-linecap': 'square' }),
  ];
}
