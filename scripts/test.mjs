// Runs every check and test, the quickest first.
import {
  ensureComponents,
  ensurePackages,
  ensureWasmTarget,
  npx,
  run,
  say,
  TYPES,
  WASM_TARGET,
} from './tools.mjs';

ensurePackages();
ensureComponents();
ensureWasmTarget();

say('Checking the formatting');
run('cargo', ['fmt', '--check']);
npx('prettier', '--check', '--log-level', 'warn', '.');

say('Linting');
const strictly = ['--', '-D', 'warnings'];
npx('oxlint', '--deny-warnings');
run('cargo', ['clippy', '--all-targets', '--all-features', ...strictly]);
run('cargo', ['clippy', '--lib', '--no-default-features', '--target', WASM_TARGET, ...strictly]);

say('Testing the core and the command');
run('cargo', ['test', '--profile', 'checked'], TYPES);

if (process.env.POLDER_CORPUS) {
  say("Testing on the earlier tools' own files");
  run('cargo', ['test', '--profile', 'checked', '--test', 'suite', '--', '--ignored'], TYPES);
}

await import('./build.mjs');

say('Checking the types');
npx('tsc', '--project', '.');
npx('tsc', '--project', 'tests/browser');

say('Testing the page in Chromium and Firefox');
npx('vitest', 'run');

say('Testing the installs outside the checkout');
run('node', ['scripts/check-installs.mjs']);

say(
  process.env.POLDER_CORPUS
    ? 'Everything passed'
    : 'Everything passed, but the tests that need POLDER_CORPUS were skipped',
);
