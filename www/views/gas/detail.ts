// The map close up: every node and pipe with its symbol and its label.
import { type Attributes, type Child, svg } from '../../ui/dom';
import { formatPercent } from '../../ui/format';
import { Room } from './labels';
import type { Point } from './plane';
import { describe, formatPressure, NEGLIGIBLE } from './scene';
import { colourOf, inView, line, type Picture, spot, stroke, whole } from './strokes';

const JUNCTION_NAMES_FROM = 150;
const RADIUS = 10;
const RING = RADIUS + 4;
const LINE = 14;
/** About the width of a letter, as text cannot be measured before it is on the page. */
const LETTER = 7;
const LONGEST_NAME = 16;

export function detail(picture: Picture): SVGElement[] {
  const { scene, geometry } = picture;
  const { points, courses } = geometry;
  const nodes = [...points.keys()].filter((i) => inView(geometry, points[i]!));
  const pipes = [...courses.keys()].filter((i) =>
    Object.values(courses[i]!).some((at) => inView(geometry, at)),
  );

  const room = new Room(geometry.width, geometry.height);
  for (const { from, middle, to } of pipes.map((i) => courses[i]!)) {
    room.takeLine(from, middle);
    room.takeLine(middle, to);
    room.take(middle, 10);
  }
  for (const i of nodes)
    room.take(points[i]!, scene.topology.nodes[i]!.role === 'junction' ? 12 : 2 * RING);
  const fastest = (scene.situation?.state.rates ?? []).reduce(
    (a, b) => Math.max(a, Math.abs(b)),
    0,
  );
  // Nodes pick the places for their labels first, and are drawn on top.
  const above = nodes.map((i) => node(picture, i, room));
  return [...pipes.map((i) => pipe(picture, i, room, fastest)), ...above];
}

function pipe(picture: Picture, index: number, room: Room, fastest: number): SVGElement {
  const { scene, geometry, palette } = picture;
  const { pipes, failing } = scene.topology;
  const [ends, course] = [pipes[index]!, geometry.courses[index]!];
  const { from, middle, to } = course;
  const rate = scene.situation?.state.rates[index] ?? 0;
  const width = 2.5 + 4.5 * Math.sqrt(Math.abs(rate) / (fastest || 1));
  const degrees = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI + (rate < 0 ? 180 : 0);
  const mark = (kind: string, d: string): SVGElement =>
    svg('path', {
      d,
      fill: palette.ink,
      transform: `translate(${spot(middle)}) rotate(${degrees})`,
      'data-mark': kind,
      ...rim(picture),
    });
  const body = scene.shut.has(index)
    ? [
        stroke(whole(course), palette.muted, 2, { 'stroke-dasharray': '2 6' }),
        mark('shut', 'M-8-6V6L8-6V6Z'),
      ]
    : [
        stroke(line(from, middle), colourOf(picture, ends.from), width),
        stroke(line(middle, to), colourOf(picture, ends.to), width),
        Math.abs(rate) > NEGLIGIBLE * fastest && mark('flow', 'M5.5 0-4.5 5-2 0-4.5-5Z'),
      ];
  const isChosen = ends.name === failing?.chosen;
  const name = shortened(ends.name);
  const look = isChosen ? { fill: palette.chosen, 'font-weight': 700 } : { fill: palette.muted };
  const centre = room.place(middle, 8, LETTER * name.length + 2, 12);
  const attributes = {
    'data-pipe': ends.name,
    'aria-label': describe(scene, { pipe: index }).join(', '),
    ...(failing ? { role: 'button', 'aria-pressed': isChosen } : { role: 'img' }),
  };
  return svg(
    'g',
    attributes,
    ...body,
    centre && text(picture, centre, { 'font-size': 11, ...look }, name),
  );
}

function node(picture: Picture, index: number, room: Room): SVGElement {
  const { scene, geometry } = picture;
  const { name, role } = scene.topology.nodes[index]!;
  const attributes = {
    role: 'img',
    'aria-label': describe(scene, { node: index }).join(', '),
    'data-node': name,
    'data-status': scene.situation?.state.status[index],
    'data-risk': scene.risks.get(index),
  };
  const labelled = role !== 'junction' || geometry.unit >= JUNCTION_NAMES_FROM;
  return svg(
    'g',
    attributes,
    symbol(picture, index),
    ...(labelled ? label(picture, index, room) : []),
  );
}

function symbol(picture: Picture, index: number): SVGElement {
  const { scene, geometry, palette } = picture;
  const { surface, bad, faint } = palette;
  const status = scene.situation?.state.status[index];
  const risk = scene.risks.get(index) ?? 0;
  const unserved = status === 'short' || status === 'offline';
  const look = { fill: unserved ? bad : colourOf(picture, index), ...rim(picture) };
  const shapes = {
    supply: () => svg('rect', { x: -11, y: -11, width: 22, height: 22, rx: 4, ...look }),
    load: () => svg('circle', { r: RADIUS, ...look }),
    junction: () => svg('circle', { r: 5, ...look }),
  };
  const ring = { r: RING, fill: 'none', 'stroke-width': 3.5, 'stroke-linecap': 'butt' };
  const arc = { pathLength: 1, 'stroke-dasharray': `${risk} 1`, transform: 'rotate(-90)' };
  return svg(
    'g',
    { transform: `translate(${spot(geometry.points[index]!)})` },
    risk > NEGLIGIBLE && svg('circle', { ...ring, fill: surface, stroke: faint }),
    risk > NEGLIGIBLE && svg('circle', { ...ring, ...arc, stroke: bad }),
    shapes[scene.topology.nodes[index]!.role](),
    status === 'short' && stroke('M0-5V1M0 5V5.1', surface, 2.5),
    status === 'offline' && stroke('M-4-4 4 4M-4 4 4-4', surface, 2.5),
  );
}

function label(picture: Picture, index: number, room: Room): Child[] {
  const { scene, geometry, palette } = picture;
  const { name: fullName, role } = scene.topology.nodes[index]!;
  const [name, point] = [shortened(fullName), geometry.points[index]!];
  if (role === 'junction') {
    const centre = room.place(point, 8, LETTER * name.length, 12);
    return [
      centre &&
        text(
          picture,
          centre,
          { fill: palette.muted, 'font-size': 11, 'font-style': 'italic' },
          name,
        ),
    ];
  }
  const pressure = scene.situation?.state.pressures[index];
  const risk = scene.risks.get(index) ?? 0;
  // The room taken does not depend on the values, so labels stay put while time moves.
  const width = Math.max(56, LETTER * (name.length + (scene.risks.has(index) ? 6 : 0)));
  const centre = room.place(point, RING + 3, width, 2 * LINE);
  if (!centre) return [];
  const { x, y } = centre;
  const chance =
    risk > NEGLIGIBLE &&
    svg('tspan', { fill: palette.bad, 'font-size': 11.5, dx: 4 }, percent(risk));
  const belowZero = pressure != null && pressure < 0;
  const reading = pressure == null ? 'offline' : `${formatPressure(pressure)} mbar`;
  return [
    text(picture, { x, y: y - LINE / 2 }, { 'font-size': 13, 'font-weight': 600 }, name, chance),
    text(
      picture,
      { x, y: y + LINE / 2 },
      { 'font-size': 11.5, ...(belowZero && { fill: palette.bad }) },
      scene.situation && reading,
    ),
  ];
}

function percent(risk: number): string {
  if (risk < 0.005) return '<1%';
  return risk > 0.995 && risk < 1 - NEGLIGIBLE
    ? '>99%'
    : formatPercent(Math.round(100 * risk) / 100);
}

/** Sets a shape or a text off from what lies under it. */
function rim({ palette }: Picture): Attributes {
  return { stroke: palette.surface, 'stroke-width': 3, 'paint-order': 'stroke' };
}

function text(
  picture: Picture,
  { x, y }: Point,
  look: Attributes,
  ...content: Child[]
): SVGElement {
  const place = { x: x.toFixed(1), y: (y + 4).toFixed(1), 'text-anchor': 'middle' };
  return svg('text', { ...place, fill: picture.palette.ink, ...rim(picture), ...look }, ...content);
}

function shortened(name: string): string {
  const letters = Array.from(name);
  return letters.length > LONGEST_NAME ? `${letters.slice(0, LONGEST_NAME - 1).join('')}…` : name;
}
