const files = import.meta.glob<string>('../../models/*.polder', {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** Line ends as the editor keeps them, so that places in the text agree. */
export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** The built-in examples' texts, by the stem of their file. */
export const examples = new Map(
  Object.entries(files).map(([path, text]) => [
    path.replace(/^.*\/|\.polder$/g, ''),
    withPlainLineEnds(text),
  ]),
);

export const FIRST_EXAMPLE = 'sewage-rain';

export function exampleNamed(name: string): string {
  const text = examples.get(name);
  if (text === undefined) throw new Error(`There is no example called “${name}”.`);
  return text;
}

/** The example that a text is, letter for letter. */
export function exampleOf(text: string): string | null {
  for (const [name, example] of examples) if (example === text) return name;
  return null;
}
