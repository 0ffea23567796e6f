// Compiles the Rust core to WebAssembly, with its JavaScript bindings.
//
// The page has two editions of it. The whole core is built for speed. The first-screen edition is
// built for size and has only region analysis: it serves until the whole one has arrived.
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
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

const WHOLE = join(root, 'www/generated');
const FIRST = join(WHOLE, 'first');

/**
 * Does nothing where the Rust is unchanged.
 * @param {string} folder
 * @param {string} profile
 * @param {string[]} [flags] For rustc.
 */
function build(folder, profile, flags = []) {
  ensureWasmTarget();
  const bindgen = ensureBindgen();
  const library = ['--lib', '--crate-type', 'cdylib', '--no-default-features'];
  run('cargo', [
    'rustc',
    ...library,
    '--target',
    WASM_TARGET,
    '--profile',
    profile,
    '--',
    ...flags,
  ]);

  const metadata = JSON.parse(
    output('cargo', ['metadata', '--no-deps', '--format-version=1']) ?? '',
  );
  const built = join(metadata.target_directory, WASM_TARGET, profile === 'dev' ? 'debug' : profile);
  const compiled = join(built, 'polder.wasm');
  const stamp = join(folder, 'profile');
  if (!existsSync(stamp) || isNewer(compiled, stamp) || readFileSync(stamp, 'utf8') !== profile) {
    const strip = profile === 'dev' ? [] : ['--remove-name-section', '--remove-producers-section'];
    run(bindgen, [compiled, '--target', 'web', '--out-dir', folder, ...strip]);
    writeFileSync(stamp, profile);
  }
}

/**
 * Writes polder.js, polder.d.ts and polder_bg.wasm to www/generated, and returns that folder.
 * @param {{ dev?: boolean }} [options] `dev` compiles much faster and runs much slower.
 * @returns {string}
 */
export function buildWasm({ dev = false } = {}) {
  say('Compiling the core to WebAssembly');
  build(WHOLE, dev ? 'dev' : 'release');
  return WHOLE;
}

/**
 * Call this after `buildWasm`.
 * @param {{ dev?: boolean }} [options] With `dev` the whole core stands in, which spares a build.
 */
export function buildFirstScreen({ dev = false } = {}) {
  if (dev) {
    for (const file of ['polder.js', 'polder.d.ts', 'polder_bg.wasm', 'profile']) {
      cpSync(join(WHOLE, file), join(FIRST, file));
    }
    return;
  }
  say("Compiling the first screen's small edition of it");
  // Leaving code unused is this edition's purpose. The whole core is linted for that.
  build(FIRST, 'first-screen', ['--cfg', 'first_screen', '--cap-lints', 'allow']);
}
