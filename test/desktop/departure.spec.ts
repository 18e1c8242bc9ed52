import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { entryPath } from '../../src/main/base/paths';
import { LEFT_IN_ORDER, quotedGateway } from '../support/quoted-gateway';

// On Windows each of these ends the launcher outright, and the app must notice that it is gone.
for (const signal of ['SIGINT', 'SIGKILL'] as const) {
  test(`the app cancels and logs out when its launcher gets ${signal}`, async () => {
    // Not a folder that is removed at once: Chromium writes to it as it exits, and nobody is left to wait for that.
    const dataDir = test.info().outputPath('data');
    const gateway = await quotedGateway(dataDir);
    // Electron cannot sandbox as root, and the launcher passes on no switch of Chromium's.
    const env = { ...process.env, ...(process.getuid?.() === 0 && { ELECTRON_DISABLE_SANDBOX: '1' }) };
    const launcher = spawn(process.execPath, [entryPath('cli'), '--no-open', '--data-dir', dataDir], { env });
    const exited = once(launcher, 'exit');
    try {
      expect(String(await once(launcher.stdout, 'data'))).toContain('opening its window');
      await gateway.synchronised();
      launcher.kill(signal);
      const [code] = await exited;
      if (signal === 'SIGINT' && process.platform !== 'win32') expect(code).toBe(0);
      await expect.poll(gateway.seen).toEqual(LEFT_IN_ORDER);
      // The app closes its journal last, which ends the write-ahead log.
      const journal = join(gateway.recordsDir, 'practice', 'journal');
      await expect.poll(() => readdirSync(journal)).toEqual(['2022-03-15.sqlite']);
    } finally {
      launcher.kill();
      gateway.close();
    }
  });
}
