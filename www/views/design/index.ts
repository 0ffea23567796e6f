import type { View } from '../../core/view';

export default {
  id: 'design',
  title: 'Design',
  order: 70,
  applies: (outline) => outline.checks.length > 0,
  load: () => import('./view'),
} satisfies View;
