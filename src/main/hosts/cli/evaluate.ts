import { resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { READING_WORDS } from '../../../shared/rulebook/readings';
import type { EvaluateOptions } from '../../compliance/evaluate/evaluate';
import { addImportOptions, pairArgument } from './file-options';
import { dateArgument } from '../workstation/start-options';
import { repeatedArgument } from './repeated';
import { InputError } from '../../../shared/base/errors';
import { systemClock } from '../../base/clock';
import { printWarnings } from './records-options';

interface Flags extends EvaluateOptions {
  json?: boolean;
  out?: string;
  column?: EvaluateOptions['columns'];
  reading?: EvaluateOptions['readings'];
  passMark?: EvaluateOptions['passMarks'];
}

const READINGS = Object.entries(READING_WORDS).map(([name, words]) => ({ name, values: Object.keys(words) }));
const READING_CHOICES = READINGS.map(({ name, values }) => `${name}=${values.join('|')}`);

function parseReading(name: string, value: string): string {
  if (READINGS.some((reading) => reading.name === name && reading.values.includes(value))) return value;
  throw new InvalidArgumentError(`Expected one of ${READING_CHOICES.join(', ')}.`);
}

function parsePassMark(_group: string, value: string): string {
  const percent = Number(/^(\d{1,3}(?:\.\d{1,4})?)%$/.exec(value)?.[1]);
  if (percent > 0 && percent <= 100) return (percent / 100).toFixed(6);
  throw new InvalidArgumentError('Expected a group and a percentage, such as BE-OLO=80%.');
}

async function document(
  log: string[],
  options: EvaluateOptions,
  out: string,
  json?: boolean,
): Promise<string> {
  const { logReport } = await import('../../audit/reports/log-report');
  const { formatOfPath, writeReport } = await import('../../audit/reports/output');
  const { cautions } = await import('../../audit/reports/report-words');
  formatOfPath(out);
  const { peers, venueReport, exemptions, instruments } = options;
  if (
    [...log, peers, venueReport, exemptions, instruments].some(
      (path) => path && resolve(path) === resolve(out),
    )
  )
    throw new InputError(`${out} is one of the files to be read. Give the report another name`);
  const { report, result } = logReport(log, options, systemClock.wallUs());
  await writeReport(report, out);
  printWarnings({ warnings: cautions(report) });
  return json ? JSON.stringify(result) : `${report.title}, ${report.period}: ${out}`;
}

async function run(log: string[], { json, out, column, reading, passMark, ...flags }: Flags): Promise<void> {
  const options = { ...flags, columns: column, readings: reading, passMarks: passMark };
  if (out !== undefined) return console.log(await document(log, options, out, json));
  const { evaluate, TAKEN_AS_COMPLETE } = await import('../../compliance/evaluate/evaluate');
  const result = evaluate(log, options);
  if (json) return console.log(JSON.stringify(result));
  const { formatEvaluation, readingsNote } = await import('./evaluation-table');
  console.log(formatEvaluation(result, [TAKEN_AS_COMPLETE, readingsNote(result.readings)], result.notes));
}

export function addEvaluateCommand(program: Command): void {
  const command = program
    .command('evaluate')
    .description('score a quote log against the quoting obligations')
    .argument('<quotes...>', 'a quote log: CSV, TSV, xlsx or FIX; also gzip, zip, several files or a folder')
    .option('--peers <file>', "the other makers' spreads, from which caps are computed")
    .option('--venue-report <file>', "the venue's caps and figures")
    .option('--exemptions <file>', 'accepted exemptions')
    .option('--instruments <file>', 'an assignment list, which replaces the built-in one for its groups')
    .option('--country <code>', "exempt this country's bank holidays")
    .option('--rulebook <id-or-file>', "a market's rulebook, for every date; repeatable", repeatedArgument)
    .option('--from <date>', "the first day (default: the log's first)", dateArgument)
    .option('--to <date>', "the last day (default: the log's last)", dateArgument)
    .option('--skip-unassigned', 'leave out and count the rows of unknown ISINs')
    .option('--reading <name=value>', 'switch an open reading; repeatable', pairArgument(parseReading))
    .option(
      '--pass-mark <group=percent>',
      "a group's quarterly pass mark; repeatable",
      pairArgument(parsePassMark),
    )
    .option('--out <file>', 'write a report: .pdf, .xlsx or .csv')
    .option('--json', 'print JSON');
  addImportOptions(command)
    .addHelpText('after', `\nReadings, the default first:\n  ${READING_CHOICES.join('\n  ')}`)
    .action(run);
}
