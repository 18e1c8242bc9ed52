import { join, sep } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { defineConfig } from '@playwright/test';
import { addHook } from 'sucrase/dist/register';
import { V8_FLAGS } from './test/support/v8-flags.cjs';

V8_FLAGS.forEach((flag) => setFlagsFromString(flag));

// Playwright's own Babel takes ten times as long over the terminal's source, which the tests run in their process.
addHook(
  '.ts',
  { transforms: ['typescript', 'imports'], disableESTransforms: true },
  { matcher: (path) => path.startsWith(join(__dirname, 'src', sep)) },
);

export default defineConfig({
  outputDir: 'test-results',
  timeout: 180_000,
  expect: { timeout: 20_000 },
  workers: 2,
  build: { external: [join(__dirname, 'src/**').replaceAll(sep, '/')] },
  reporter: 'list',
  forbidOnly: true,
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 30_000,
    screenshot: 'only-on-failure',
    launchOptions: { executablePath: process.env.CHROMIUM_PATH, args: ['--disable-gpu'] },
  },
  projects: [
    { name: 'browser', testDir: 'test/e2e' },
    { name: 'desktop', testDir: 'test/desktop' },
  ],
});
