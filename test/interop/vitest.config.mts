import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/interop/*.interop.ts'], testTimeout: 240_000, hookTimeout: 60_000 },
});
