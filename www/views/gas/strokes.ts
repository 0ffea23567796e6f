// What both ways of drawing the map share.
import { clamp } from '../../ui/frame';
import type { Course, Geometry } from './geometry';
import type { Point } from './plane';
import type { Scene } from './scene';

export interface Picture {
  scene: Scene;
  geometry: Geometry;
}

export const spot = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;
export const line = (...points: Point[]): string => `M${points.map(spot).join('L')}`;
export const whole = ({ from, middle, to }: Course): string => line(from, middle, to);

/** Orange to blue, which colour-blind readers can tell apart and which shows in both themes. */
const RAMP = [
  [200, 72, 10],
  [232, 150, 30],
  [205, 198, 120],
  [92, 176, 200],
  [20, 112, 190],
];
/** Few enough that a large map needs only one path for each. */
export const SHADES = 32;

/** The colour at `share` of the way from the lowest pressure to the highest. */
export function shade(share: number): string {
  const position = (Math.round(clamp(share, 0, 1) * SHADES) / SHADES) * (RAMP.length - 1);
  const step = Math.min(Math.floor(position), RAMP.length - 2);
  const channels = RAMP[step].map((low, i) => low + (RAMP[step + 1][i] - low) * (position - step));
  return `rgb(${channels.map(Math.round).join()})`;
}

export function colourOf({ situation, range: [low, high] }: Scene, node: number): string {
  const pressure = situation?.state.pressures[node];
  return pressure == null ? 'line-strong' : shade((pressure - low) / (high - low));
}

/** Whether something at this point could reach into the picture. */
export function inView({ width, height, unit }: Geometry, { x, y }: Point): boolean {
  return x > -unit && x < width + unit && y > -unit && y < height + unit;
}
