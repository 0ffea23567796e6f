import type { Call } from '../core/pool';
import type { Choice, Request, Summary } from '../generated/types';
import { local } from '../core/wasm';
import type { Diagram } from '../generated/polder';

/** A diagram, ready to be drawn and asked about on this thread. */
export interface Scene {
  summary: Summary;
  diagram: Diagram;
}

export const FIRST_CHOICE: Choice = { branch: 0, free: null, delays: {} };

/** Fetches a diagram from a worker. Free its diagram after use. */
export async function loadScene(call: Call, request: Request, choice: Choice): Promise<Scene> {
  // The diagram is awaited last, so that a stopped call never gives one.
  const open = await local('openDiagram');
  const diagram = open(await call('describeDiagram', request, choice));
  return { summary: diagram.summary(), diagram };
}
