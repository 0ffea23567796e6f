import { hasDiagram } from '../../core/store';
import type { View } from '../../core/view';
import { loadExamples } from '../../session/examples';

export default [
  {
    id: 'steps',
    title: 'Step by step',
    order: 50,
    applies: hasDiagram,
    load: () => import('./building'),
  },
  {
    id: 'formula',
    title: 'Formula',
    order: 55,
    applies: (outline) =>
      hasDiagram(outline) && outline.checks.some(({ measure }) => measure === 'probability'),
    load: () => import('./formula'),
  },
  {
    id: 'lesson',
    title: 'Lesson',
    order: 90,
    guide: true,
    applies: () => true,
    load: () => Promise.all([import('./lesson'), loadExamples()]).then(([lesson]) => lesson),
  },
] satisfies View[];
