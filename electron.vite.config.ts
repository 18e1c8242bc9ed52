import { readdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';
import { fastSpread } from './scripts/fast-spread.mts';

// Each file in src/main/hosts/entries is a process or a thread, built to out/main under its own name.
const entries = Object.fromEntries(
  readdirSync('src/main/hosts/entries').map((file) => [
    basename(file, '.ts'),
    resolve('src/main/hosts/entries', file),
  ]),
);

// The targets are those of Electron 25, the oldest that the shell is tested on.
export default defineConfig({
  main: {
    plugins: [fastSpread()],
    build: {
      target: 'node18',
      // Most processes and threads load these, and do so sooner from the bundle.
      externalizeDeps: { exclude: ['zod', 'decimal.js', 'fraction.js', 'commander', 'heap-js', 'fflate'] },
      // The engine folds a `const` into the code that uses it, and reads a `var` each time.
      rolldownOptions: {
        input: entries,
        output: { format: 'cjs', chunkFileNames: '[name]-[hash].js', topLevelVar: false },
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      rolldownOptions: { input: { preload: 'src/main/hosts/desktop/preload.ts' }, output: { format: 'cjs' } },
    },
  },
  renderer: {
    plugins: [react()],
    build: { target: 'chrome114', minify: true, assetsInlineLimit: 0 },
  },
});
