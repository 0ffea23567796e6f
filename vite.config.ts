import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Rolldown } from 'vite';
import { defineConfig, type Plugin } from 'vitest/config';

/** Writes the service worker, with the list of the files that it keeps. */
function offline(): Plugin {
  return {
    name: 'offline',
    enforce: 'post',
    generateBundle(_, bundle) {
      const files = JSON.stringify(Object.keys(bundle).filter((name) => name !== 'index.html'));
      const page = (bundle['index.html'] as Rolldown.OutputAsset).source;
      const version = createHash('sha256').update(files).update(page).digest('hex').slice(0, 12);
      const worker = readFileSync(new URL('www/offline.js', import.meta.url), 'utf8');
      const source = `const VERSION = '${version}';\nconst FILES = ${files};\n${worker}`;
      this.emitFile({ type: 'asset', fileName: 'offline.js', source });
    },
  };
}

export default defineConfig({
  // Relative addresses let the site work under any path.
  base: './',
  plugins: [offline()],
  publicDir: false,
  build: {
    // index.html turns older browsers away.
    target: ['chrome117', 'firefox121', 'safari16.4'],
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    assetsInlineLimit: 0,
    rolldownOptions: { checks: { pluginTimings: false } },
  },
  worker: { format: 'es' },
  server: { watch: { ignored: ['**/target/**'] } },
  test: {
    include: ['tests/browser/**/*.test.ts'],
    fileParallelism: false,
    // A browser on a shared machine has races of its own. The report names each test that was retried.
    retry: process.env.CI ? 2 : 0,
    // Tests wait for conditions and never for time, so these only bound a failure.
    testTimeout: 240_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
