import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { entryPath } from '../../../src/main/base/paths';
import { listDays } from '../../../src/main/storage/journal/folder';
import { SettingsStore } from '../../../src/main/storage/settings-store';
import { linksSetting } from '../../../src/shared/protocol/profile';
import { Gateway } from '../../support/fix-gateway';
import { at, DAY } from '../../support/fix-terminal';
import { runCommand } from '../../support/run-command';
import { tempDir } from '../../support/temp-dir';

function folderOn(role: string, port: number) {
  const dataDir = tempDir();
  const sessions = [
    { role, host: '127.0.0.1', port, tls: false, senderCompId: 'FIRMDC', targetCompId: 'VENUE' },
  ];
  const profiles = [{ protocol: 'fix', id: 'desk', name: 'Desk', practice: true, sessions }];
  new SettingsStore(dataDir).set(linksSetting, { profiles, chosen: 'desk' });
  return dataDir;
}

test('with no window, a watch-only terminal logs on, records, and logs out when it is stopped', async () => {
  const gateway = new Gateway('FIRMDC', () => at('11:00'));
  const { port, close } = await gateway.listen();
  onTestFinished(close);
  const dataDir = folderOn('dropCopy', port);
  const child = spawn(process.execPath, [entryPath('cli'), 'watch', '--data-dir', dataDir], {
    timeout: 100_000,
  });
  const exited = once(child, 'exit');
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  await vi.waitFor(() => expect(output).toContain(`The link is up. ${DAY} is open.`), { timeout: 60_000 });
  child.kill('SIGTERM');
  expect(await exited).toEqual([0, null]);
  expect(gateway.received.at(-1)?.type).toBe('5');
  expect(listDays(join(dataDir, 'profiles', 'desk'), 'practice').map(({ date }) => date)).toEqual([DAY]);
});

test('it refuses a connection that can trade, and a folder that has none', async () => {
  const refusal = (words: string) => ({ status: 2, err: expect.stringContaining(words) });
  expect(await runCommand('watch', '--data-dir', folderOn('trading', 1))).toMatchObject(
    refusal('"Desk" can trade'),
  );
  expect(await runCommand('watch', '--data-dir', tempDir())).toMatchObject(refusal('no connection to watch'));
});
