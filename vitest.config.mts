import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { V8_FLAGS } from './test/support/v8-flags.cjs';

/** Short files that run long. In a new clone Vitest goes by size, and would end on them with the other cores idle. */
const LONG = /simulation|property|altered|replay|past-days|faults/;

class LongFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => Number(!LONG.test(moduleId));
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // They share the cores with the browser tests.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // No test replaces a module, and loading the core again for each file would take longer than the tests.
    isolate: false,
    maxWorkers: '100%',
    sequence: { sequencer: LongFirst },
    experimental: { viteModuleRunner: false, nodeLoader: false },
    setupFiles: ['test/support/setup.mjs'],
    execArgv: V8_FLAGS,
  },
});
