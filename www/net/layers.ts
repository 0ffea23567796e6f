import { Failure } from '../core/failure';
import type { Arc, Graph } from '../generated/types';

/** All of a net that decides its layers. Names and numbers may change without moving them. */
export interface Structure {
  nodes: number;
  arcs: { from: number; to: number; kind: Arc['kind']; labelled: boolean; drains: boolean }[];
}

export interface Slot {
  column: number;
  y: number;
}

/** The net in columns from left to right. An arc has a slot in each column that it passes. */
export interface Layers {
  columns: number;
  nodes: Slot[];
  arcs: { via: Slot[]; labelColumn: number }[];
}

let latest: { key: string; layers: Layers } | undefined;

/** Sorts the net into layers, in a worker that ends when the signal aborts. */
export async function layersOf({ nodes, arcs }: Graph, signal: AbortSignal): Promise<Layers> {
  const structure: Structure = {
    nodes: nodes.length,
    arcs: arcs.map(({ from, to, kind, label }) => ({
      from,
      to,
      kind,
      labelled: label !== '',
      drains: kind === 'fluid' && nodes[from].symbol === 'tank',
    })),
  };
  const key = JSON.stringify(structure);
  if (latest?.key === key) return latest.layers;
  signal.throwIfAborted();
  const worker = new Worker(new URL('./layers.worker.ts', import.meta.url), { type: 'module' });
  const layers = await new Promise<Layers>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    worker.addEventListener('message', ({ data }: MessageEvent<Layers>) => resolve(data));
    worker.addEventListener('error', (event) => {
      event.preventDefault();
      const cause = `the net could not be laid out: ${event.message}`;
      reject(event.message ? new Error(cause) : Failure.notLoaded());
    });
    worker.postMessage(structure, []);
  }).finally(() => worker.terminate());
  latest = { key, layers };
  return layers;
}
