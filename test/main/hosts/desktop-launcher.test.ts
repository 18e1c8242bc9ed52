import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { ManualClock } from '../../../src/main/base/clock';
import { launchDesktop } from '../../../src/main/hosts/workstation/desktop-launcher';
import { downloadElectron } from '../../../src/main/hosts/workstation/electron-download';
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
  expect(await downloadElectron(folder, new ManualClock())).toEqual({
    binary: join(folder, 'dist', 'electron'),
  });
});

test('a download that stands still is ended', async () => {
  const clock = new ManualClock();
  const download = downloadElectron(packageWithInstaller('setTimeout(() => {}, 600_000)'), clock);
  clock.advance(10_000);
  expect(await download).toEqual({ cannotRun: expect.stringContaining('nothing arrived for 8 s') });
});

test("a download goes through npm's proxy, and gives its own error", async () => {
  for (const name of ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy']) vi.stubEnv(name, '');
  vi.stubEnv('npm_config_https_proxy', 'the-proxy');
  const folder = packageWithInstaller(
    'const { env } = process; throw new TypeError(`407 from ${env.ELECTRON_GET_USE_PROXY && env.HTTPS_PROXY}`)',
  );
  expect(await downloadElectron(folder, new ManualClock())).toEqual({
    cannotRun: "Electron's binary could not be downloaded: TypeError: 407 from the-proxy",
  });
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
