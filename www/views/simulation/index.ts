import { declares } from '../../core/store';
import type { View } from '../../core/view';

export default {
  id: 'simulation',
  title: 'Simulation',
  order: 30,
  applies: (outline) => declares(outline, 'random', 'outlet', 'component'),
  load: () => import('./view'),
  loadSketch: () => import('./sketch'),
} satisfies View;
