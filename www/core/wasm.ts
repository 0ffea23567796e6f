import * as bindings from '../generated/polder';
import address from '../generated/polder_bg.wasm?url';

export type Exports = Omit<typeof bindings, 'default' | 'initSync'>;
/** The name of a function that the core exports. */
export type Export = keyof Exports;

let compiled: Promise<WebAssembly.Module> | undefined;

/** The core, compiled once for this thread and every worker. */
export function compile(): Promise<WebAssembly.Module> {
  // Not streamed, because that needs a host that knows the type of .wasm files.
  compiled ??= fetch(address)
    .then((response) => response.arrayBuffer())
    .then((bytes) => WebAssembly.compile(bytes));
  return compiled;
}

let started: Promise<unknown> | undefined;

/** One of the core's functions on this thread: for drawing and other work that cannot take long. */
export async function local<Name extends Export>(name: Name): Promise<Exports[Name]> {
  started ??= bindings.default({ module_or_path: compile() });
  await started;
  return (bindings as Exports)[name];
}
