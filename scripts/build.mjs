// Writes the static site to dist/. With --dev the core is not optimised, which builds far sooner.
import { ensurePackages, npx, say } from './tools.mjs';
import { buildFirstScreen, buildWasm } from './wasm.mjs';

const dev = process.argv.includes('--dev');
ensurePackages();
buildWasm({ dev });
buildFirstScreen({ dev });
say('Bundling the page into dist/');
npx('vite', 'build', '--logLevel', 'warn');
