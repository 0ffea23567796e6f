// Runs the build's tools, and installs those that are missing. Uses nothing but Node itself,
// because it runs before the npm packages are there.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
/** With this in its environment, one of the core's tests writes the page's types. */
export const TYPES = { POLDER_TYPES: join(root, 'www/generated/types.ts') };
export const WASM_TARGET = 'wasm32-unknown-unknown';

/** @param {string} message */
export function say(message) {
  console.error(`\n== ${message}`);
}

/**
 * @param {string} message
 * @returns {never}
 */
export function fail(message) {
  console.error(`\nerror: ${message}`);
  process.exit(1);
}

/**
 * Runs a command in the project's root, and ends this process if it fails.
 * @param {string} command
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 */
export function run(command, args, env = {}) {
  const { status, error } = spawnSync(command, args, {
    cwd: root,
    stdio: 'inherit',
    env: { ...process.env, ...env },
    // On Windows npm and npx are batch files.
    shell: process.platform === 'win32' && command.startsWith('np'),
  });
  if (error) fail(`could not run ${command}: ${error.message}`);
  if (status !== 0) fail(`\`${[command, ...args].join(' ')}\` failed`);
}

/**
 * Runs the command of one of the project's npm packages.
 * @param {...string} args
 */
export function npx(...args) {
  run('npx', ['--no', '--', ...args]);
}

/**
 * What a command prints, or null where it is missing or fails.
 * @param {string} command
 * @param {string[]} args
 * @returns {string | null}
 */
export function output(command, args) {
  const { status, stdout } = spawnSync(command, args, { cwd: root, encoding: 'utf8' });
  return status === 0 ? stdout.trim() : null;
}

/**
 * @param {string} path
 * @param {string} than A file that is missing counts as older.
 * @returns {boolean}
 */
export function isNewer(path, than) {
  return !existsSync(than) || statSync(path).mtimeMs > statSync(than).mtimeMs;
}

const BROWSERS = {
  CHROMIUM: ['chromium', 'chromium-browser', 'google-chrome'],
  FIREFOX: ['firefox-esr', 'firefox'],
};

/**
 * The path of a browser: what the environment variable says, or else the first on the PATH.
 * @param {keyof typeof BROWSERS} variable
 * @returns {string}
 */
export function findBrowser(variable) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const paths = BROWSERS[variable].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env[variable] ?? paths.find((path) => existsSync(path));
  if (!found) throw new Error(`Install ${BROWSERS[variable][0]}, or set ${variable} to its path.`);
  return found;
}

export function ensurePackages() {
  if (isNewer(join(root, 'package-lock.json'), join(root, 'node_modules/.package-lock.json'))) {
    say('Installing the npm packages');
    run('npm', ['ci', '--include=dev', '--dry-run=false']);
  }
}

export function ensureWasmTarget() {
  const libraries = output('rustc', ['--print', 'target-libdir', '--target', WASM_TARGET]);
  if (libraries === null) fail('Rust is missing. Install it with rustup, then try again.');
  if (!existsSync(libraries)) {
    say("Installing Rust's WebAssembly target");
    run('rustup', ['target', 'add', WASM_TARGET]);
  }
}

/**
 * The wasm-bindgen command, which must have exactly the version of the crate in Cargo.lock.
 * @returns {string}
 */
export function ensureBindgen() {
  const lock = readFileSync(join(root, 'Cargo.lock'), 'utf8');
  const [, version] = /name = "wasm-bindgen"\s+version = "([^"]+)"/.exec(lock) ?? [];
  // Installed inside the project, so that another project's version is left alone.
  const tools = join(root, 'target/tools');
  const own = join(tools, 'bin/wasm-bindgen');
  /** @param {string} command */
  const fits = (command) => output(command, ['--version'])?.split(' ')[1] === version;
  const found = [own, 'wasm-bindgen'].find(fits);
  if (found) return found;
  say(`Installing wasm-bindgen ${version} (once; this takes a few minutes)`);
  const crate = `wasm-bindgen-cli@${version}`;
  run('cargo', ['install', crate, '--bin', 'wasm-bindgen', '--root', tools]);
  return own;
}

export function ensureComponents() {
  for (const [command, component] of Object.entries({ fmt: 'rustfmt', clippy: 'clippy' })) {
    if (output('cargo', [command, '--version']) !== null) continue;
    say(`Installing ${component}`);
    run('rustup', ['component', 'add', component]);
  }
}
