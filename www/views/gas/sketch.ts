// The gallery's picture: the map, with the pipe that fails.
import type { Sketch } from '../../core/view';
import { svg } from '../../ui/dom';
import { shifted, stroke } from '../../ui/drawing';
import { Frame, type Point } from '../../ui/frame';
import { layOut } from './layout';
import { nodeSymbol } from './symbols';

const [WIDTH, HEIGHT, MARGIN] = [190, 96, 14];

export const sketch: Sketch = async (request, call) => {
  const topology = await call('gasTopology', request);
  const { nodes, pipes, failing } = topology;
  const { points, width, height } = layOut(topology);
  const box = {
    left: 1.5 * MARGIN,
    top: MARGIN,
    width: WIDTH - 3 * MARGIN,
    height: HEIGHT - 2 * MARGIN,
  };
  const frame = new Frame([0, width || 1, height || 1, 0], box);
  const place = (node: number): Point => [frame.x(points[node].x), frame.y(points[node].y)];
  const lines = pipes.map(({ name, from, to }) => {
    const [d, fails] = [`M${place(from)}L${place(to)}`, name === failing?.chosen];
    return stroke(d, fails ? 'series-5' : 'series-4', 3, { 'stroke-dasharray': fails && '1 5' });
  });
  const dots = nodes.map(({ role }, i) => {
    const symbol = nodeSymbol(role, role === 'load' ? 'series-1' : 'series-0');
    return shifted(place(i), svg('g', { transform: 'scale(0.5)' }, ...symbol));
  });
  return svg(
    'svg',
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, 'stroke-linecap': 'round' },
    ...lines,
    ...dots,
  );
};
