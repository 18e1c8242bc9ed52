import { expect, test } from 'vitest';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';

async function folderOfImports() {
  const dataDir = tempDir();
  await runCommand(
    'import',
    'quotes',
    'test/fixtures/cases/size-difference/quotes.csv',
    '--data-dir',
    dataDir,
  );
  return dataDir;
}

test('a backup of imports alone says that it copied the firm log', async () => {
  const [dataDir, target] = [await folderOfImports(), tempDir()];
  expect((await runCommand('backup', dataDir, target)).out).toMatch(/^Firm log in .*: \d+ facts copied\./);
  expect((await runCommand('backup', dataDir, target)).out).toContain('nothing new');
});

test('verification says so when it had no key to hold a fingerprint against', async () => {
  const { out } = await runCommand('verify', await folderOfImports(), '--key', 'a'.repeat(32));
  expect(out).toContain('no key was checked');
});
