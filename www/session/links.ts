// The address's fragment: `example=NAME&view=ID` for an example as it is, `model=…` for all else.
import { readerPool } from '../core/pool';
import { blankWorkspace, type Workspace } from '../core/store';
import { local } from '../core/wasm';
import type { Link } from '../generated/types';
import { exampleNamed, exampleOf, examples, loadExamples } from './examples';
import { isRecord, toWorkspace } from './workspace';

/** Gives a fragment that holds the model itself, so that it shows the same even if an example changes. */
export type Encoder = (workspace: Workspace) => string;

/** It works on this thread, because a page that is being left cannot wait for a worker. */
export async function loadEncoder(): Promise<Encoder> {
  const encodeLink = await local('encodeLink');
  return (workspace) => encodeLink(toLink(workspace));
}

export async function fullFragment(workspace: Workspace): Promise<string> {
  return (await loadEncoder())(workspace);
}

function toLink({ text, values, check, seed, ...page }: Workspace): Link {
  const blank = blankWorkspace(text);
  const differs = ([key, value]: [string, unknown]): boolean =>
    JSON.stringify(value) !== JSON.stringify(Reflect.get(blank, key));
  // Through JSON, because views may have saved what it cannot hold.
  const view: unknown = JSON.parse(
    JSON.stringify(Object.fromEntries(Object.entries(page).filter(differs))),
  );
  return { model: text, values, check, seed, view };
}

/** The short fragment, for an example of which only the tab and the guide were chosen. */
export function exampleFragment(workspace: Workspace): string | null {
  const { text, view, guide } = workspace;
  const example = exampleOf(text);
  const plain: Workspace = { ...blankWorkspace(text), view, guide };
  const same = Object.entries(plain).every(
    ([key, value]) => JSON.stringify(value) === JSON.stringify(Reflect.get(workspace, key)),
  );
  if (example === null || !same) return null;
  return String(new URLSearchParams({ example, ...(view && { view }), ...(guide && { guide }) }));
}

/** What a fragment asks for, or null for none. Throws where it cannot be read. */
export async function readFragment(fragment: string): Promise<Workspace | null> {
  if (fragment === '') return null;
  const fields = new URLSearchParams(fragment);
  const example = fields.get('example');
  if (example !== null) {
    if (!examples.has(example)) await loadExamples();
    return toWorkspace({ ...Object.fromEntries(fields), text: exampleNamed(example) });
  }
  const { model, view, ...rest } = await readerPool.caller()('decodeLink', fragment);
  return toWorkspace({ ...(isRecord(view) && view), ...rest, text: model });
}
