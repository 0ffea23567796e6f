import type { Call } from '../core/pool';
import type { Request } from '../core/types';
import { local } from '../core/wasm';
import type { Atlas } from '../generated/polder';
import type { Choice, Summary } from './types';

/** A diagram, ready to be drawn and asked about on this thread. */
export interface Scene {
  summary: Summary;
  atlas: Atlas;
}

export const FIRST_CHOICE: Choice = { branch: 0, free: null, delays: {} };

/** Fetches a diagram from a worker. Free its atlas after use. */
export async function loadScene(call: Call, request: Request, choice: Choice): Promise<Scene> {
  // The diagram is awaited last, so that a stopped call never gives one.
  const open = await local('openAtlas');
  const atlas = open(await call<Uint8Array>('describeDiagram', request, choice));
  return { summary: atlas.summary(), atlas };
}
