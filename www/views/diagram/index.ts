import { hasDiagram } from '../../core/store';
import type { View } from '../../core/view';

export default {
  id: 'diagram',
  title: 'Diagram',
  order: 20,
  applies: hasDiagram,
  load: () => import('./view'),
  loadSketch: () => import('./sketch'),
} satisfies View;
