import { declares } from '../../core/store';
import type { View } from '../../core/view';

export default {
  id: 'repair',
  title: 'Repair',
  order: 10,
  applies: (outline) => declares(outline, 'component'),
  load: () => import('./view'),
  loadSketch: () => import('./sketch'),
} satisfies View;
