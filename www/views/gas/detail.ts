// The map close up: every node and pipe with its symbol and its label.
import { type Attributes, type Child, svg } from '../../ui/dom';
import { fitted, HALO, ink, label, shifted, stroke, textWidth } from '../../ui/drawing';
import { formatPercent } from '../../ui/format';
import { Room } from './labels';
import type { Point } from './plane';
import { describe, formatPressure, NEGLIGIBLE } from './scene';
import { colourOf, inView, line, type Picture, spot, whole } from './strokes';
import { nodeSymbol, RING, riskRing, VALVE } from './symbols';

const JUNCTION_NAMES_FROM = 150;
const LINE = 14;
/** The longest that a name is written. */
const NAME_ROOM = 112;

export function detail(picture: Picture): SVGElement[] {
  const { scene, geometry } = picture;
  const { points, courses } = geometry;
  const nodes = [...points.keys()].filter((i) => inView(geometry, points[i]));
  const pipes = [...courses.keys()].filter((i) =>
    Object.values(courses[i]).some((at) => inView(geometry, at)),
  );

  const room = new Room(geometry.width, geometry.height);
  for (const { from, middle, to } of pipes.map((i) => courses[i])) {
    room.takeLine(from, middle);
    room.takeLine(middle, to);
    room.take(middle, 10);
  }
  for (const i of nodes)
    room.take(points[i], scene.topology.nodes[i].role === 'junction' ? 12 : 2 * RING);
  const fastest = (scene.situation?.state.rates ?? []).reduce(
    (a, b) => Math.max(a, Math.abs(b)),
    0,
  );
  // Nodes pick the places for their labels first, and are drawn on top.
  const above = nodes.map((i) => node(picture, i, room));
  return [...pipes.map((i) => pipe(picture, i, room, fastest)), ...above];
}

function pipe(picture: Picture, index: number, room: Room, fastest: number): SVGElement {
  const { scene, geometry } = picture;
  const { pipes, failing } = scene.topology;
  const [ends, course] = [pipes[index], geometry.courses[index]];
  const { from, middle, to } = course;
  const rate = scene.situation?.state.rates[index] ?? 0;
  const width = 2.5 + 4.5 * Math.sqrt(Math.abs(rate) / (fastest || 1));
  const degrees = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI + (rate < 0 ? 180 : 0);
  const mark = (kind: string, d: string): SVGElement =>
    svg('path', {
      d,
      fill: ink('ink'),
      transform: `translate(${spot(middle)}) rotate(${degrees})`,
      'data-mark': kind,
      ...HALO,
    });
  const body = scene.shut.has(index)
    ? [stroke(whole(course), 'muted', 2, { 'stroke-dasharray': '2 6' }), mark('shut', VALVE)]
    : [
        stroke(line(from, middle), colourOf(scene, ends.from), width),
        stroke(line(middle, to), colourOf(scene, ends.to), width),
        Math.abs(rate) > NEGLIGIBLE * fastest && mark('flow', 'M5.5 0-4.5 5-2 0-4.5-5Z'),
      ];
  const isChosen = ends.name === failing?.chosen;
  const name = fitted(ends.name, 11, NAME_ROOM);
  const look = isChosen ? { fill: ink('accent'), 'font-weight': 700 } : { fill: ink('muted') };
  const centre = room.place(middle, 8, textWidth(name, 12) + 2, 12);
  const attributes = {
    'data-pipe': ends.name,
    'aria-label': describe(scene, { pipe: index }).join(', '),
    ...(failing ? { role: 'button', 'aria-pressed': isChosen } : { role: 'img' }),
  };
  return svg('g', attributes, ...body, centre && text(centre, name, { 'font-size': 11, ...look }));
}

function node(picture: Picture, index: number, room: Room): SVGElement {
  const { scene, geometry } = picture;
  const { name, role } = scene.topology.nodes[index];
  const [status, risk] = [scene.situation?.state.status[index], scene.risks.get(index)];
  const attributes = {
    role: 'img',
    'aria-label': describe(scene, { node: index }).join(', '),
    'data-node': name,
    'data-status': status,
    'data-risk': risk,
  };
  const labelled = role !== 'junction' || geometry.unit >= JUNCTION_NAMES_FROM;
  const { x, y } = geometry.points[index];
  const ring = risk !== undefined && risk > NEGLIGIBLE ? riskRing(risk) : [];
  const symbol = shifted([x, y], ...ring, ...nodeSymbol(role, colourOf(scene, index), status));
  return svg('g', attributes, symbol, ...(labelled ? nodeLabel(picture, index, room) : []));
}

function nodeLabel({ scene, geometry }: Picture, index: number, room: Room): Child[] {
  const { name: fullName, role } = scene.topology.nodes[index];
  const [name, point] = [fitted(fullName, 13, NAME_ROOM), geometry.points[index]];
  if (role === 'junction') {
    const centre = room.place(point, 8, textWidth(name, 12), 12);
    const look = { fill: ink('muted'), 'font-size': 11, 'font-style': 'italic' };
    return [centre && text(centre, name, look)];
  }
  const pressure = scene.situation?.state.pressures[index];
  const risk = scene.risks.get(index) ?? 0;
  // The room taken does not depend on the values, so labels stay put while time moves.
  const width = Math.max(56, textWidth(name, 14) + (scene.risks.has(index) ? 40 : 0));
  const centre = room.place(point, RING + 3, width, 2 * LINE);
  if (!centre) return [];
  const { x, y } = centre;
  const title = text({ x, y: y - LINE / 2 }, name, { 'font-size': 13, 'font-weight': 600 });
  if (risk > NEGLIGIBLE)
    title.append(svg('tspan', { fill: ink('bad'), 'font-size': 11.5, dx: 4 }, percent(risk)));
  const reading = pressure == null ? 'offline' : `${formatPressure(pressure)} mbar`;
  const look = { 'font-size': 11.5, fill: ink((pressure ?? 0) < 0 ? 'bad' : 'ink') };
  return [title, scene.situation && text({ x, y: y + LINE / 2 }, reading, look)];
}

function percent(risk: number): string {
  if (risk < 0.005) return '<1%';
  return risk > 0.995 && risk < 1 - NEGLIGIBLE
    ? '>99%'
    : formatPercent(Math.round(100 * risk) / 100);
}

function text({ x, y }: Point, words: string, look: Attributes): SVGElement {
  return label([x, y], words, { 'text-anchor': 'middle', fill: ink('ink'), ...HALO, ...look });
}
