import { declares } from '../../core/store';
import type { Outline } from '../../core/types';
import type { View } from '../../core/view';

/** A net without tanks has a diagram too, but with several delays a slice of it says little. */
export function hasDiagram(outline: Outline): boolean {
  const delays = outline.declarations.filter(({ kind }) => kind === 'random').length;
  return declares(outline, 'tank') || (declares(outline, 'place') && delays <= 1);
}

export default {
  id: 'diagram',
  title: 'Diagram',
  order: 20,
  applies: hasDiagram,
  load: () => import('./view'),
  loadSketch: () => import('./sketch'),
} satisfies View;
