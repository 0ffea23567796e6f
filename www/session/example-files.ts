// A module of its own, so that the examples come in one download after the first result.
export const files = import.meta.glob<string>('../../models/*.polder', {
  query: '?raw',
  import: 'default',
  eager: true,
});
