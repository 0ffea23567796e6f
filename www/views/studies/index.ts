import type { View } from '../../core/view';

export default {
  id: 'studies',
  title: 'Studies',
  order: 60,
  applies: (outline) => outline.checks.length > 0,
  load: () => import('./view'),
} satisfies View;
