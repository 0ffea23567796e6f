import type { Sketch } from '../../core/view';
import { blockDiagram, THEMED } from './blocks';
import { DEFAULTS, failedCopies } from './settings';
import type { Overview } from './types';

/** The block diagram after the model's first disaster, without its words and frames. */
export const sketch: Sketch = async (request, call) => {
  const overview = await call<Overview>('plantOverview', request);
  const palette = { ...THEMED, 'accent-soft': 'var(--water)', 'bad-soft': 'var(--series-5)' };
  const diagram = blockDiagram({ overview, failed: failedCopies(overview, DEFAULTS), palette });
  for (const words of diagram.querySelectorAll('text, title, .repair-frame')) words.remove();
  for (const name of ['width', 'height', 'role', 'aria-label']) diagram.removeAttribute(name);
  return diagram;
};
