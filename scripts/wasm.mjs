// Compiles the Rust core to WebAssembly, with its JavaScript bindings.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  ensureBindgen,
  ensureWasmTarget,
  isNewer,
  output,
  root,
  run,
  say,
  WASM_TARGET,
} from './tools.mjs';

/**
 * Writes polder.js, polder.d.ts and polder_bg.wasm to www/generated, and returns that folder.
 * `dev` compiles much faster and runs much slower. Does nothing where the Rust is unchanged.
 */
export function buildWasm({ dev = false } = {}) {
  ensureWasmTarget();
  const bindgen = ensureBindgen();
  say('Compiling the core to WebAssembly');
  const profile = dev ? 'dev' : 'release';
  const library = ['--lib', '--crate-type', 'cdylib', '--no-default-features'];
  run('cargo', ['rustc', ...library, '--target', WASM_TARGET, '--profile', profile]);

  const metadata = JSON.parse(output('cargo', ['metadata', '--no-deps', '--format-version=1']));
  const compiled = join(
    metadata.target_directory,
    WASM_TARGET,
    dev ? 'debug' : 'release',
    'polder.wasm',
  );
  const folder = join(root, 'www/generated');
  const stamp = join(folder, 'profile');
  if (!existsSync(stamp) || isNewer(compiled, stamp) || readFileSync(stamp, 'utf8') !== profile) {
    const strip = dev ? [] : ['--remove-name-section', '--remove-producers-section'];
    run(bindgen, [compiled, '--target', 'web', '--out-dir', folder, ...strip]);
    writeFileSync(stamp, profile);
  }
  return folder;
}
