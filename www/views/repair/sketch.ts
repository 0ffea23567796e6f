import type { Sketch } from '../../core/view';
import { blockDiagram } from './blocks';
import { DEFAULTS, failedCopies } from './settings';

/** The block diagram after the model's first disaster, without its words and frames. */
export const sketch: Sketch = async (request, call) => {
  const overview = await call('plantOverview', request, {});
  const diagram = blockDiagram({ overview, failed: failedCopies(overview, DEFAULTS) });
  for (const words of diagram.querySelectorAll('text, title, .repair-frame')) words.remove();
  for (const name of ['width', 'height', 'role', 'aria-label']) diagram.removeAttribute(name);
  diagram.setAttribute('style', '--accent-soft: var(--water); --bad-soft: var(--series-5)');
  return diagram;
};
