import { join } from 'node:path';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/database/**/*.database.ts'],
    globalSetup: join(import.meta.dirname, 'global-setup.ts'),
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Logins belong to the server, which all the tests share.
    fileParallelism: false,
    isolate: false,
    experimental: { fsModuleCache: true, fsModuleCachePath: 'out/vitest' },
  },
});
