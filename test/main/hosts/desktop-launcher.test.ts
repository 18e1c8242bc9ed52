import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { ManualClock } from '../../../src/main/base/clock';
import { downloadElectron, launchDesktop } from '../../../src/main/hosts/workstation/desktop-launcher';
import { tempDir } from '../../support/temp-dir';

afterEach(() => vi.unstubAllEnvs());

function packageWithInstaller(script: string) {
  const folder = tempDir();
  writeFileSync(join(folder, 'install.js'), `const fs = require('fs'); process.chdir(__dirname); ${script}`);
  return folder;
}

test('a finished download gives the binary', async () => {
  const folder = packageWithInstaller(
    "fs.mkdirSync('dist'); fs.writeFileSync('dist/electron', ''); fs.writeFileSync('path.txt', 'electron')",
  );
  expect(await downloadElectron(folder, new ManualClock())).toBe(join(folder, 'dist', 'electron'));
});

test('a download that stands still is ended', async () => {
  const clock = new ManualClock();
  const download = downloadElectron(packageWithInstaller('setTimeout(() => {}, 600_000)'), clock);
  clock.advance(10_000);
  expect(await download).toBeNull();
});

test.runIf(process.platform === 'linux')('without a display nothing is started', async () => {
  vi.stubEnv('DISPLAY', '');
  vi.stubEnv('WAYLAND_DISPLAY', '');
  expect(await launchDesktop([])).toEqual({ cannotRun: 'there is no display' });
});

test.skipIf(process.platform === 'win32')('a binary that dies early gives its own reason', async () => {
  const binary = join(tempDir(), 'electron');
  writeFileSync(binary, '#!/bin/sh\necho "[1:FATAL] no sandbox here" >&2\nexit 1\n', { mode: 0o755 });
  vi.stubEnv('DISPLAY', ':0');
  vi.stubEnv('ELECTRON_PATH', binary);
  expect(await launchDesktop([])).toEqual({ cannotRun: 'no sandbox here' });
});
