import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../../../shared/base/errors';
import { dateArgument } from '../workstation/start-options';
import {
  FOLDERS_HELP,
  officerOf,
  DATABASE_FLAG,
  DATABASE_HELP,
  withRecords,
  printWarnings,
  withModeOptions,
  type ModeOptions,
} from './records-options';

interface Options extends ModeOptions {
  year?: string;
  from?: string;
  to?: string;
  out: string;
  database?: string;
  dataDir?: string;
}

function yearArgument(text: string): string {
  if (!/^[1-9]\d{3}$/.test(text)) throw new InvalidArgumentError('Expected a year such as 2022.');
  return text;
}

async function writeExtract(folders: string[], options: Options): Promise<void> {
  const { year, from = year && `${year}-01-01`, to = year && `${year}-12-31`, out } = options;
  if (!from || !to) throw new InputError('Name the period: --year, or both --from and --to');
  const { selfAssessment } = await import('../../audit/reports/self-assessment');
  const { extractWriter } = await import('../../audit/reports/self-assessment-files');
  const { cautions } = await import('../../audit/reports/report-words');
  const write = extractWriter(out);
  const { nowUs, dataDir } = officerOf(options);
  const extract = await withRecords(folders, options, async (records) =>
    selfAssessment(records, { from, to, nowUs, officerDirs: [dataDir, ...records.folders] }),
  );
  await write(extract);
  printWarnings({ warnings: cautions(extract.report) });
  console.log(`${extract.report.title}, ${extract.report.period}: ${out}`);
}

export function addSelfAssessmentCommand(program: Command): void {
  withModeOptions(program.command('self-assessment'))
    .description("a year's extract for the self-assessment of Regulation 2017/589, art. 9")
    .argument('[dir...]', FOLDERS_HELP)
    .option(DATABASE_FLAG, `the firm's database, in place of folders: ${DATABASE_HELP}`)
    .addOption(
      new Option('--year <year>', 'a calendar year').argParser(yearArgument).conflicts(['from', 'to']),
    )
    .option('--from <date>', 'the first day of any other period', dateArgument)
    .option('--to <date>', 'its last day', dateArgument)
    .requiredOption('--out <file>', 'verify the period and write the extract: .pdf or .xlsx')
    .option('--data-dir <dir>', 'your own data folder, whose cases and sign-offs the extract counts')
    .action(writeExtract);
}
