import first from '../../models/sewage-rain.polder?raw';
import { failToLoad } from '../core/failure';

export const FIRST_EXAMPLE = 'sewage-rain';

/** Line ends as the editor keeps them, so that places in the text agree. */
export function withPlainLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** The built-in examples' texts, by the stem of their file. All but one need `loadExamples`. */
export const examples = new Map([[FIRST_EXAMPLE, withPlainLineEnds(first)]]);

export async function loadExamples(): Promise<void> {
  const { files } = await import('./example-files').catch(failToLoad);
  for (const [path, text] of Object.entries(files)) {
    examples.set(path.replace(/^.*\/|\.polder$/g, ''), withPlainLineEnds(text));
  }
}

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
