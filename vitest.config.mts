import { defineConfig } from 'vitest/config';
import { V8_FLAGS } from './test/support/v8-flags.cjs';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // No test replaces a module, and loading the core again for each file would take longer than the tests.
    isolate: false,
    maxWorkers: '100%',
    experimental: { viteModuleRunner: false, nodeLoader: false },
    setupFiles: ['test/support/setup.mjs'],
    execArgv: V8_FLAGS,
  },
});
