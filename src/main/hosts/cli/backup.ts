import type { Command } from 'commander';
import { modeOf, withModeOptions, type ModeOptions } from './records-options';
import { EXIT } from './exit-status';

export function addBackupCommand(program: Command): void {
  withModeOptions(program.command('backup'))
    .description(
      'copy the records to another folder, also while the terminal is trading; exit 1 if a day is broken',
    )
    .argument('<dir>', 'the data folder')
    .argument('<target>', 'the folder for the copy; run again, it copies only what has grown')
    .option('--json', 'print the days as JSON')
    .action(async (folder: string, target: string, options: ModeOptions & { json?: boolean }) => {
      const { backUpFolder, describeBackup } = await import('../../audit/records/backup');
      const { chooseMode } = await import('../../storage/records/modes');
      const copied = await backUpFolder(folder, chooseMode(folder, modeOf(options)), target);
      console.log(options.json ? JSON.stringify(copied.days, null, 2) : describeBackup(copied, target));
      for (const fault of copied.faults) console.error(`bestfive: ${fault}`);
      if (copied.faults.length > 0) process.exitCode = EXIT.notVerified;
    });
}
