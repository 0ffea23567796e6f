// Fetches and compiles the core's editions, once for this thread and every worker.
import first from '../generated/first/polder_bg.wasm?url';
import whole from '../generated/polder_bg.wasm?url';
import { type Bindings, type Edition, loadBindings } from './bindings';
import { failToLoad } from './failure';
import type { Calls } from '../generated/types';

/** The bindings know the types of bytes, and `Calls` those of all plain data. */
export type Exports = Calls & Omit<Bindings, keyof Calls | 'default' | 'initSync' | 'Diagram'>;
/** The name of a function that the core exports. */
export type Export = keyof Exports;

export interface Core {
  edition: Edition;
  module: WebAssembly.Module;
}

const ADDRESSES = { first, whole };
const loading = new Map<Edition, Promise<Core>>();
let wholeCore: Core | undefined;

async function compile(edition: Edition): Promise<Core> {
  // Not streamed, because that needs a host that knows the type of .wasm files.
  const bytes = await fetch(ADDRESSES[edition])
    .then((response) => (response.ok ? response.arrayBuffer() : failToLoad()))
    .catch(failToLoad);
  const core = { edition, module: await WebAssembly.compile(bytes) };
  if (edition === 'whole') wholeCore = core;
  return core;
}

/** After a failure, the next call tries again. */
export function loadCore(edition: Edition): Promise<Core> {
  const core = loading.get(edition) ?? compile(edition);
  loading.set(edition, core);
  core.catch(() => loading.delete(edition));
  return core;
}

/** The best edition that has this function and can be had without needless waiting. */
export async function coreWith(name: Export): Promise<Core> {
  if (wholeCore) return wholeCore;
  const core = await loadCore('first');
  const has = WebAssembly.Module.exports(core.module).some((each) => each.name === name);
  return has ? core : loadCore('whole');
}

const started = new Map<Edition, Promise<unknown>>();

/** One of the core's functions on this thread: for drawing and other work that cannot take long. */
export async function local<Name extends Export>(name: Name): Promise<Exports[Name]> {
  const { edition, module } = await coreWith(name);
  const bindings = await loadBindings(edition);
  const starting = started.get(edition) ?? bindings.default({ module_or_path: module });
  started.set(edition, starting);
  starting.catch(() => started.delete(edition));
  await starting;
  return (bindings as Exports)[name];
}
