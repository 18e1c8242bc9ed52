import type { Command } from 'commander';
import type { DayRules } from '../../../shared/rulebook/day-rules';
import { DEFAULT_READINGS } from '../../../shared/rulebook/readings';
import type { LogEvaluation } from '../../compliance/evaluate/evaluate';
import type { PeriodOptions } from '../../storage/records/evaluate-records';
import type { RecordSet } from '../../storage/records/record-set';
import {
  DATABASE_FLAG,
  DATABASE_HELP,
  FOLDERS_HELP,
  officerOf,
  printWarnings,
  rangeOf,
  withModeOptions,
  withRecords,
  withRangeOptions,
  type ModeOptions,
  type RangeOptions,
} from './records-options';
import type { Evaluation } from '../../../shared/obligations/first-results';

interface ReportOptions extends ModeOptions, RangeOptions {
  json?: boolean;
  out?: string;
  refold?: boolean;
  dataDir?: string;
  database?: string;
}

/** This reads no more than the summaries, so it says what each file claims and leaves the proof to `verify`. */
function recordNotes(records: RecordSet, { to }: Evaluation): string[] {
  const places = new Set([...records.folders, ...records.files.map(({ folder }) => folder)]);
  return [...places].flatMap((folder) => {
    const info = records.files.findLast((file) => file.folder === folder && file.date <= to)?.info;
    if (!info) return [];
    const state = info.seal ? 'sealed' : 'unsealed';
    return `${folder} to ${info.date} (${state}), not verified here: key ${info.fingerprint}, head ${info.head}`;
  });
}

function asJson(evaluation: Evaluation, rules: DayRules[], { warnings }: RecordSet): string {
  const readings = rules.at(-1)?.readings ?? DEFAULT_READINGS;
  const result: LogEvaluation = { ...evaluation, readings, skipped: {}, notes: [...warnings] };
  return JSON.stringify(result);
}

async function figures(records: RecordSet, period: PeriodOptions, json?: boolean): Promise<string> {
  const { evaluateRecords } = await import('../../storage/records/evaluate-records');
  const rules: DayRules[] = [];
  const evaluation = evaluateRecords(records, { ...period, onDay: (day) => rules.push(day.rules) });
  printWarnings(records);
  if (json) return asJson(evaluation, rules, records);
  const { formatEvaluation } = await import('./evaluation-table');
  const { PRACTICE_NOTICE, readingNotes } = await import('../../audit/reports/report-words');
  const practice = records.mode === 'practice' ? [PRACTICE_NOTICE] : [];
  return formatEvaluation(evaluation, [
    ...practice,
    ...readingNotes({ rules }),
    ...recordNotes(records, evaluation),
  ]);
}

async function document(
  records: RecordSet,
  period: PeriodOptions,
  out: string,
  options: ReportOptions,
): Promise<string> {
  const { complianceReport } = await import('../../audit/reports/compliance');
  const { formatOfPath, writeReport } = await import('../../audit/reports/output');
  const { cautions } = await import('../../audit/reports/report-words');
  formatOfPath(out);
  const { nowUs, dataDir } = officerOf(options);
  const report = await complianceReport(records, {
    ...period,
    nowUs,
    officerDirs: [dataDir, ...records.folders],
  });
  await writeReport(report, out);
  printWarnings({ warnings: cautions(report) });
  return options.json
    ? asJson(report.evaluation, report.rules, records)
    : `${report.title}, ${report.period}: ${out}`;
}

export function addReportCommand(program: Command): void {
  withModeOptions(withRangeOptions(program.command('report')))
    .description('the obligation figures from records')
    .argument('[dir...]', FOLDERS_HELP)
    .option(DATABASE_FLAG, `the firm's database, in place of folders: ${DATABASE_HELP}`)
    .option('--json', 'print the figures as JSON')
    .option('--out <file>', 'verify the period and write a report: .pdf, .xlsx or .csv')
    .option('--data-dir <dir>', 'your own data folder, whose notes and sign-offs the report prints')
    .option('--refold', "work from every entry, not from the sealed days' summaries")
    .action(async (folders: string[], options: ReportOptions) => {
      const { out, json, refold } = options;
      const period: PeriodOptions = { ...rangeOf(options), refold: refold ? 'all' : undefined };
      const write = (records: RecordSet): Promise<string> =>
        out ? document(records, period, out, options) : figures(records, period, json);
      console.log(await withRecords(folders, options, write));
    });
}
