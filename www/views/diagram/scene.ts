import type { Run } from '../../core/task';
import type { Context } from '../../core/view';
import { local } from '../../core/wasm';
import type { Atlas } from '../../generated/polder';
import type { Choice, Summary } from './types';

/** A diagram, ready to be drawn and asked about on this thread. */
export interface Scene {
  summary: Summary;
  atlas: Atlas;
}

/** Fetches diagrams from a worker, and frees each when the next one has taken its place. */
export function sceneLoader(
  context: Context,
  show: (scene: Scene) => void,
): (run: Run, choice: Choice) => Promise<void> {
  let current: Atlas | undefined;
  context.signal.addEventListener('abort', () => current?.free());
  return async ({ call, signal }, choice) => {
    const [bytes, open] = await Promise.all([
      call<Uint8Array>('describeDiagram', context.store.request(), choice),
      local('openAtlas'),
    ]);
    signal.throwIfAborted();
    context.signal.throwIfAborted();
    const before = current;
    current = open(bytes);
    show({ summary: current.summary(), atlas: current });
    before?.free();
  };
}
