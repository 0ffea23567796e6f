import { declares } from '../../core/store';
import type { View } from '../../core/view';

export default {
  id: 'gas',
  title: 'Gas network',
  order: 10,
  applies: (outline) => declares(outline, 'supply', 'node'),
  load: () => import('./view'),
  loadSketch: () => import('./sketch'),
} satisfies View;
