// The gallery's picture: a bundle of sampled level curves.
import type { Sketch } from '../../core/view';
import { svg } from '../../ui/dom';
import type { Fan } from './types';

const [WIDTH, HEIGHT, MARGIN] = [200, 100, 12];
const SHOWN = 14;

export const sketch: Sketch = async (request, call) => {
  const { paths, times } = await call<Fan>('simulationFan', request, '');
  const shown = paths.slice(0, SHOWN);
  const top = Math.max(...shown.flat()) || 1;
  const point = (value: number, index: number): string => {
    const y = HEIGHT - MARGIN - ((HEIGHT - 2 * MARGIN) * value) / top;
    return `${((WIDTH * index) / (times.length - 1)).toFixed(1)},${y.toFixed(1)}`;
  };
  const curves = shown.map((values) => svg('polyline', { points: values.map(point).join(' ') }));
  const style = 'fill: none; stroke: var(--series-0); stroke-opacity: 0.55; stroke-width: 1.2';
  const attributes = { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, preserveAspectRatio: 'none', style };
  return svg('svg', attributes, ...curves);
};
