// Installs Polder as its users do, in a folder outside the checkout, and uses each install:
// the packaged crate, a git URL (the last commit), and the npm package. Name some to check only those.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { ensurePackages, fail, findBrowser, root, say } from './tools.mjs';

const outside = mkdtempSync(join(tmpdir(), 'polder-installs-'));
process.on('exit', () => rmSync(outside, { recursive: true, force: true }));

/**
 * Runs a command that must succeed, and gives what it printed.
 * @param {string} cwd
 * @param {string} command
 * @param {string[]} args
 */
function succeed(cwd, command, ...args) {
  const shell = process.platform === 'win32' && command.startsWith('np');
  const result = spawnSync(command, args, { cwd, shell, encoding: 'utf8', maxBuffer: Infinity });
  if (result.status !== 0) {
    const printed = result.error?.message ?? result.stdout + result.stderr;
    fail(`\`${[command, ...args].join(' ')}\` failed:\n${printed}`);
  }
  return result;
}

/**
 * @param {number} actual
 * @param {number} expected
 */
function assertClose(actual, expected) {
  assert.ok(Math.abs(actual - expected) < 1e-9, `${actual} is not ${expected}`);
}

const metadata = JSON.parse(
  succeed(root, 'cargo', 'metadata', '--no-deps', '--format-version=1').stdout,
);

/**
 * @param {string} name
 * @param {string[]} source the arguments that tell cargo where to install from
 */
function installCommand(name, ...source) {
  const folder = join(outside, name);
  // Unoptimised and in the checkout's target folder, so that the dependencies are not built again.
  const quickly = ['--debug', '--target-dir', metadata.target_directory];
  succeed(outside, 'cargo', 'install', ...source, '--locked', '--root', folder, ...quickly);
  /** @param {string[]} args */
  const polder = (...args) => succeed(outside, join(folder, 'bin/polder'), ...args).stdout;
  // The reservoir holds water at time 8 if its pump lasts until 2.5.
  const { results } = JSON.parse(polder('check', 'reservoir', '--check', 'has_water', '--json'));
  assertClose(results[0].value, Math.exp(-0.25));
  for (const file of readdirSync(join(root, 'models')).filter((file) => file.endsWith('.polder'))) {
    assert.match(polder('convert', file.replace('.polder', '')), /^title /m);
  }
}

function checkCrate() {
  say('Installing the packaged crate');
  // The install builds it, so packaging need not.
  const { stderr } = succeed(
    root,
    'cargo',
    'package',
    '--allow-dirty',
    '--no-verify',
    '--color=never',
  );
  assert.doesNotMatch(stderr, /^warning/m);
  const name = `polder-${metadata.packages[0].version}`;
  succeed(outside, 'tar', '-xzf', join(metadata.target_directory, 'package', `${name}.crate`));
  installCommand('from-crate', '--path', join(outside, name));
}

function checkGit() {
  say('Installing from a git URL');
  const commit = succeed(root, 'git', 'rev-parse', 'HEAD').stdout.trim();
  installCommand('from-git', '--git', pathToFileURL(root).href, '--rev', commit, 'polder');
}

/**
 * Judges what npm/example/use.mjs prints.
 * @param {string} printed
 */
function assertUsed(printed) {
  const { exact, sampled, imported, format, line } = JSON.parse(printed);
  const expected = Math.exp(-4 / 8);
  assertClose(exact.value, expected);
  assertClose(imported.value, expected);
  assert.ok(sampled.low < expected && expected < sampled.high);
  assert.deepEqual([exact.holds, sampled.method, format, line], [true, 'simulation', 'fst', 4]);
}

/**
 * What the page in `folder` logs first, in Chromium.
 * @param {string} folder
 */
async function logged(folder) {
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({
    executablePath: findBrowser('CHROMIUM'),
    args: ['--disable-gpu', '--disable-quic'],
  });
  try {
    const page = await browser.newPage();
    page.on('pageerror', (error) => console.error(error));
    // Every request is answered from the folder, so no server is needed.
    await page.route('**', (route) =>
      route.fulfill({ path: join(folder, new URL(route.request().url()).pathname) }),
    );
    const [message] = await Promise.all([
      page.waitForEvent('console'),
      page.goto('http://localhost/index.html'),
    ]);
    return message.text();
  } finally {
    await browser.close();
  }
}

/**
 * Runs each release's program from docs/library.md against the package that is installed in `folder`.
 * @param {string} folder
 */
function runReleasedPrograms(folder) {
  const releases = readdirSync(join(root, 'tests/released'), { withFileTypes: true });
  for (const { name } of releases.filter((entry) => entry.isDirectory())) {
    const copy = join(folder, name);
    cpSync(join(root, 'tests/released', name), copy, { recursive: true });
    const printed = succeed(copy, process.execPath, 'program.mjs').stdout;
    const [value, method] = stripVTControlCharacters(printed).trim().split(' ');
    // The pump must last until 2.5, and has a mean lifetime of 5.
    assertClose(Number(value), Math.exp(-0.5));
    assert.equal(method, 'regions');
  }
}

async function checkNpm() {
  say('Installing the npm package');
  ensurePackages();
  const folder = join(outside, 'from-npm');
  cpSync(join(root, 'npm/example'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  succeed(root, 'npm', 'pack', '--pack-destination', folder);
  const archive = readdirSync(folder).find((file) => file.endsWith('.tgz'));
  succeed(folder, 'npm', 'install', '--no-audit', '--no-fund', `./${archive}`);
  const strictly = ['--noEmit', '--strict', '--allowJs', '--checkJs', '--module', 'nodenext'];
  succeed(
    folder,
    process.execPath,
    join(root, 'node_modules/typescript/bin/tsc'),
    ...strictly,
    'use.mjs',
  );
  assertUsed(succeed(folder, process.execPath, 'use.mjs').stdout);
  assertUsed(await logged(folder));
  runReleasedPrograms(folder);
}

/** @type {Record<string, () => void | Promise<void>>} */
const checks = { crate: checkCrate, git: checkGit, npm: checkNpm };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(checks);
for (const name of names) {
  if (!Object.hasOwn(checks, name))
    fail(`there is no install called ${name}: name crate, git or npm`);
  await checks[name]();
}
say(`These installs work: ${names.join(', ')}`);
