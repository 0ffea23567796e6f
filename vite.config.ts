import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Relative addresses let the site work under any path.
  base: './',
  publicDir: false,
  build: { target: 'es2022', reportCompressedSize: false, assetsInlineLimit: 0 },
  worker: { format: 'es' },
  server: { watch: { ignored: ['**/target/**'] } },
  test: {
    include: ['tests/browser/**/*.test.ts'],
    fileParallelism: false,
    // Tests wait for conditions and never for time, so these only bound a failure.
    testTimeout: 240_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
  },
});
