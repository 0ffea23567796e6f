// Writes the npm package's files to npm/dist. With POLDER_DEV=1 the core is not optimised.
import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ensurePackages, npx, root, say } from '../scripts/tools.mjs';
import { buildWasm } from '../scripts/wasm.mjs';

ensurePackages();
const core = buildWasm({ dev: process.env.POLDER_DEV === '1' });
say('Writing the npm package to npm/dist');
const dist = join(root, 'npm/dist');
rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
for (const file of ['polder.js', 'polder_bg.wasm'])
  copyFileSync(join(core, file), join(dist, file));
for (const file of ['LICENSE-MIT', 'LICENSE-APACHE'])
  copyFileSync(join(root, file), join(dist, file));
npx('tsc', '-p', 'npm');
