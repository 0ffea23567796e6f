import type { Sketch } from '../../core/view';
import { regions } from '../../diagram/figure';
import { FIRST_CHOICE, loadScene } from '../../diagram/scene';
import { svg } from '../../ui/dom';
import { ink } from '../../ui/drawing';
import { Frame } from '../../ui/frame';

const BOX = { left: 0, top: 0, width: 200, height: 100 };

export const sketch: Sketch = async (request, call) => {
  const {
    diagram,
    summary: { focus, horizon },
  } = await loadScene(call, request, FIRST_CHOICE);
  diagram.colour({ by: 'marking', tank: 0 });
  const frame = new Frame([0, focus, 0, Math.min(horizon, 2 * focus)], BOX);
  const colours = Array.from({ length: 8 }, (_, index) => ink(`series-${index}`));
  const shapes = regions(diagram, frame, colours, { stroke: ink('surface') });
  diagram.free();
  const viewBox = `0 0 ${BOX.width} ${BOX.height}`;
  return svg('svg', { viewBox, preserveAspectRatio: 'none', 'fill-opacity': 0.45 }, ...shapes);
};
