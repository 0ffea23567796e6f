import type { Sketch } from '../../core/view';
import { local } from '../../core/wasm';
import { svg } from '../../ui/dom';
import { ink, stroke } from './drawing';
import { Frame } from './frame';
import type { Summary } from './types';

const BOX = { left: 0, top: 0, width: 200, height: 100 };

export const sketch: Sketch = async (request, call) => {
  const choice = { branch: 0, free: null, delays: {} };
  const bytes = await call<Uint8Array>('describeDiagram', request, choice);
  const atlas = (await local('openAtlas'))(bytes);
  const { focus, horizon }: Summary = atlas.summary();
  atlas.colour({ by: 'marking', tank: 0 });
  const frame = new Frame([0, focus, 0, Math.min(horizon, 2 * focus)], BOX);
  const [outlines, , ...areas] = atlas.paths(frame.packed());
  atlas.free();
  return svg(
    'svg',
    { viewBox: `0 0 ${BOX.width} ${BOX.height}`, preserveAspectRatio: 'none' },
    ...areas.map((d, index) => svg('path', { d, fill: ink(`series-${index % 8}`), opacity: 0.45 })),
    stroke(outlines, 'surface', 0.8),
  );
};
