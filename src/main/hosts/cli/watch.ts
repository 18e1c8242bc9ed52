import { resolve } from 'node:path';
import type { Command } from 'commander';
import { defaultDataDir } from '../../base/paths';

export function addWatchCommand(program: Command): void {
  program
    .command('watch')
    .description('run a watch-only terminal with no window: it records, and sends alerts and summaries')
    .option(
      '--data-dir <dir>',
      'the folder for records and settings',
      (dir) => resolve(dir),
      defaultDataDir(),
    )
    .action(async ({ dataDir }: { dataDir: string }) =>
      (await import('../workstation/watch')).watchWithoutWindow(dataDir),
    );
}
