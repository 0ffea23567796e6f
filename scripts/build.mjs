// Writes the static site to dist/. With --dev the core is not optimised, which builds far sooner.
import { ensurePackages, npx, say } from './tools.mjs';
import { buildWasm } from './wasm.mjs';

ensurePackages();
buildWasm({ dev: process.argv.includes('--dev') });
say('Bundling the page into dist/');
npx('vite', 'build', '--logLevel', 'warn');
