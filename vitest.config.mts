import { defineConfig } from 'vitest/config';
import { V8_FLAGS } from './test/support/v8-flags.cjs';

const loader = new URL('test/support/typescript-loader.mjs', import.meta.url);
const registration = `import { register } from 'node:module'; register(${JSON.stringify(loader)});`;

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // No test replaces a module, and loading the core again for each file would take longer than the tests.
    isolate: false,
    maxWorkers: '100%',
    experimental: { viteModuleRunner: false, nodeLoader: false },
    execArgv: [`--import=data:text/javascript,${encodeURIComponent(registration)}`, ...V8_FLAGS],
  },
});
