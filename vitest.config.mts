import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // No test replaces a module, and loading the core again for each file would take longer than the tests.
    isolate: false,
    maxWorkers: '100%',
    // Transforming the source takes longer than most single files of tests.
    experimental: { fsModuleCache: true, fsModuleCachePath: 'out/vitest' },
  },
});
