// The gallery's picture: the map, with the pipe that fails.
import type { Sketch } from '../../core/view';
import { svg } from '../../ui/dom';
import { layOut } from './layout';
import type { Topology } from './types';

const [WIDTH, HEIGHT, MARGIN] = [190, 96, 14];

export const sketch: Sketch = async (request, call) => {
  const topology = await call<Topology>('gasTopology', request);
  const { nodes, pipes, failing } = topology;
  const { points, width, height } = layOut(topology);
  const places = points.map(({ x, y }) => ({
    x: WIDTH / 2 + (x / (width || 1) - 0.5) * (WIDTH - 3 * MARGIN),
    y: HEIGHT / 2 + (y / (height || 1) - 0.5) * (HEIGHT - 2 * MARGIN),
  }));
  const lines = pipes.map(({ name, from, to }) => {
    const [a, b] = [places[from]!, places[to]!];
    const fails = name === failing?.chosen;
    const look = fails
      ? { stroke: 'var(--series-5)', 'stroke-dasharray': '1 5' }
      : { stroke: 'var(--series-4)' };
    return svg('path', {
      d: `M${a.x} ${a.y}L${b.x} ${b.y}`,
      'stroke-width': 3,
      'stroke-linecap': 'round',
      ...look,
    });
  });
  const dots = nodes.map(({ role }, i) => {
    const { x, y } = places[i]!;
    return role === 'supply'
      ? svg('rect', { x: x - 6, y: y - 6, width: 12, height: 12, rx: 2, fill: 'var(--series-0)' })
      : svg('circle', {
          cx: x,
          cy: y,
          r: role === 'load' ? 5 : 2.5,
          fill: `var(--series-${role === 'load' ? 1 : 0})`,
        });
  });
  return svg('svg', { viewBox: `0 0 ${WIDTH} ${HEIGHT}` }, ...lines, ...dots);
};
