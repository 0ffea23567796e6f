import { declares } from '../../core/store';
import type { View } from '../../core/view';

export default {
  id: 'net',
  title: 'Net',
  order: 40,
  applies: (outline) => declares(outline, 'place', 'tank'),
  load: () => import('./view'),
} satisfies View;
