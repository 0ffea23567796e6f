// The gallery's picture: a bundle of sampled level curves.
import type { Sketch } from '../../core/view';
import { svg } from '../../ui/dom';
import { stroke } from '../../ui/drawing';
import { Frame } from '../../ui/frame';

const BOX = { left: 0, top: 12, width: 200, height: 76 };
const SHOWN = 14;

export const sketch: Sketch = async (request, call) => {
  const { paths, times } = await call('simulationFan', request, '');
  const shown = paths.slice(0, SHOWN);
  const frame = new Frame([0, times.length - 1, 0, Math.max(...shown.flat()) || 1], BOX);
  const curves = shown.map((values) => frame.path(values.map((value, index) => [index, value])));
  const attributes = {
    viewBox: '0 0 200 100',
    preserveAspectRatio: 'none',
    'stroke-opacity': 0.55,
  };
  return svg('svg', attributes, ...curves.map((d) => stroke(d, 'series-0', 1.2)));
};
