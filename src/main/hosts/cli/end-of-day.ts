import { Option, type Command } from 'commander';
import { REPORT_FORMATS, type ReportFormat } from '../../../shared/audit/records/exports';
import type { FileOptions } from '../../../shared/compliance/imports/options';
import type { IsoDate } from '../../../shared/market/dates';
import { defaultDataDir } from '../../base/paths';
import { dateArgument, wholeNumber } from '../workstation/start-options';
import { addImportOptions } from './file-options';
import { withModeOptions, type ModeOptions } from './records-options';
import { repeatedArgument } from './repeated';

export interface EndOfDayFlags extends ModeOptions, FileOptions {
  dataDir: string;
  inbox?: string;
  quietSeconds: number;
  date?: IsoDate;
  outDir?: string;
  format: ReportFormat;
  key?: string[];
  head?: string[];
  verifyFrom?: IsoDate;
  send: boolean;
  tries: number;
  failOnShortfall?: boolean;
  json?: boolean;
  column?: FileOptions['columns'];
}

const EXIT_HELP = `
Exit status, the first that applies: 1 verification failed, 2 a file was refused,
4 a message was not sent, 5 a shortfall (with --fail-on-shortfall), otherwise 0.`;

export function addEndOfDayCommand(program: Command): void {
  const command = withModeOptions(program.command('end-of-day'))
    .description("for a scheduler: import new files, verify, write the day's report and send it")
    .option('--data-dir <dir>', 'the folder of records; a new one gets live records', defaultDataDir())
    .option('--inbox <dir>', 'a folder of files to import, each once; it is only read')
    .option('--quiet-seconds <n>', 'how long a file must have stayed unchanged', wholeNumber(0, 3600), 5)
    .option(
      '--date <date>',
      'the day to report (default: the latest, and any that are new or changed)',
      dateArgument,
    )
    .option('--out-dir <dir>', "where reports go (default: the Records screen's folder)")
    .addOption(new Option('--format <format>', "the report's format").choices(REPORT_FORMATS).default('pdf'))
    .option('--key <fingerprint>', 'as in verify; repeatable', repeatedArgument)
    .option('--head <hash>', 'as in verify; repeatable', repeatedArgument)
    .option('--verify-from <date>', 'verify from this day on (default: every day)', dateArgument)
    .option('--no-send', 'send nothing, whatever Settings say')
    .option(
      '--tries <n>',
      'how often to try a message before leaving it to the next run',
      wholeNumber(1, 20),
      3,
    )
    .option('--fail-on-shortfall', 'exit with 5 where a reported day has a certain shortfall')
    .option('--skip-unassigned', 'leave out and count the rows of unknown ISINs')
    .option('--json', 'print JSON');
  addImportOptions(command)
    .addHelpText('after', EXIT_HELP)
    .action(async (flags: EndOfDayFlags) => (await import('./end-of-day-run')).endOfDay(flags));
}
