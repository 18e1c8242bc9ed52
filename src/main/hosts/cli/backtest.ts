import { statSync } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { InputError } from '../../../shared/base/errors';
import { SCORED_AT } from '../../../shared/obligations/forecast/calibration-sample';
import type { Backtest, BacktestOptions } from '../../compliance/forecast/backtest';
import { addImportOptions } from './file-options';
import {
  openRecords,
  printWarnings,
  rangeOf,
  withModeOptions,
  withRangeOptions,
  type ModeOptions,
  type RangeOptions,
} from './records-options';
import { repeatedArgument } from './repeated';

interface Flags extends BacktestOptions, ModeOptions, RangeOptions {
  json?: boolean;
  column?: BacktestOptions['columns'];
}

/** Records hold these themselves. */
const FOR_LOGS = ['quotes', 'instruments', 'rulebook'] as const;

function parseTime(text: string): string {
  const time = text.padStart(5, '0');
  if (/^([01]\d|2[0-3]):[0-5]\d$/.test(time)) return time;
  throw new InvalidArgumentError('Expected a time such as 11:00.');
}

/** A folder of records, and not one of logs. */
async function holdsRecords(path: string): Promise<boolean> {
  const { modesIn } = await import('../../storage/records/modes');
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === true && modesIn(path).length > 0;
}

async function run(paths: string[], { json, column, ...flags }: Flags): Promise<void> {
  const { backtestLog, backtestRecords } = await import('../../compliance/forecast/backtest');
  const options = { ...flags, ...rangeOf(flags), columns: column };
  let result: Backtest;
  if (await holdsRecords(paths[0] ?? '')) {
    const needless = FOR_LOGS.find((name) => flags[name] !== undefined);
    if (needless) throw new InputError(`--${needless} is for a log of books. Records hold their own`);
    const records = await openRecords(paths, flags);
    result = backtestRecords(records, options);
    printWarnings(records);
    if (records.mode === 'practice') result.notes.push('These are practice records, of a simulated market.');
  } else {
    result = backtestLog(paths, options);
  }
  console.log(json ? JSON.stringify(result) : (await import('./backtest-table')).formatBacktest(result));
}

export function addBacktestCommand(program: Command): void {
  const command = withModeOptions(withRangeOptions(program.command('backtest')))
    .description("each day's cap estimate, from what was known by then, beside the cap that was reported")
    .argument(
      '<books-or-dir...>',
      'a log of books: CSV, TSV or xlsx, also packed or in several files; or a data folder',
    )
    .option(
      '--venue-report <file>',
      "the venue's caps: earlier days' calibrate, and the day's own is compared",
    )
    .option('--quotes <file>', "the firm's quote log, to take its own quotes out of the books")
    .option('--at <HH:MM>', "the time of the estimate, by the market's clock", parseTime, SCORED_AT)
    .option('--no-history', 'estimate each day as if it were the first')
    .option('--instruments <file>', 'an assignment list, which replaces the built-in one for its groups')
    .option('--rulebook <id-or-file>', "a market's rulebook, for every date; repeatable", repeatedArgument)
    .option('--skip-unassigned', 'leave out and count the rows of unknown ISINs')
    .option('--json', 'print JSON');
  addImportOptions(command).action(run);
}
