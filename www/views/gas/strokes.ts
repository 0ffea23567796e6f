// What both ways of drawing the map share. Colours are attributes, so that a picture can be exported.
import { type Attributes, svg } from '../../ui/dom';
import type { Course, Geometry } from './geometry';
import { type Palette, shade } from './palette';
import type { Point } from './plane';
import type { Scene } from './scene';

export interface Picture {
  scene: Scene;
  geometry: Geometry;
  palette: Palette;
}

export const spot = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
export const line = (...points: Point[]): string => `M${points.map(spot).join('L')}`;
export const whole = ({ from, middle, to }: Course): string => line(from, middle, to);

export function stroke(
  d: string,
  colour: string,
  width: number,
  more: Attributes = {},
): SVGElement {
  return svg('path', { d, fill: 'none', stroke: colour, 'stroke-width': width, ...more });
}

export function colourOf({ scene, palette }: Picture, node: number): string {
  const pressure = scene.situation?.state.pressures[node];
  const [low, high] = scene.range;
  return pressure == null ? palette.faint : shade((pressure - low) / (high - low));
}

/** Whether something at this point could reach into the picture. */
export function inView({ width, height, unit }: Geometry, { x, y }: Point): boolean {
  return x > -unit && x < width + unit && y > -unit && y < height + unit;
}
