// The options that the commands on records share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Mode } from '../../shared/desk/events';
import { dateSchema, type IsoDate, type Period } from '../../shared/market/dates';
import { periodNamed } from '../../shared/records/period-names';
import type { DateRange, RecordSet } from '../records/record-set';

export interface ModeOptions {
  practice?: boolean;
  live?: boolean;
}

export interface RangeOptions extends Partial<DateRange> {
  period?: Period;
}

export function parseDate(text: string): IsoDate {
  if (dateSchema.safeParse(text).success) return text;
  throw new InvalidArgumentError('Expected a date such as 2022-03-15.');
}

function parsePeriod(text: string): Period {
  const period = periodNamed(text);
  if (period) return period;
  throw new InvalidArgumentError('Expected a day, month or quarter: 2022-03-15, 2022-03 or 2022-Q1.');
}

export function withModeOptions(command: Command): Command {
  return command
    .addOption(new Option('--practice', 'read the practice records, where there are both').conflicts('live'))
    .option('--live', 'read the live records, where there are both');
}

export function withRangeOptions(command: Command): Command {
  const period = new Option('--period <name>', 'a whole day, month or quarter: 2022-03-15, 2022-03, 2022-Q1');
  return command
    .option('--from <date>', 'the first day (default: the first on record)', parseDate)
    .option('--to <date>', 'the last day (default: the last on record)', parseDate)
    .addOption(period.argParser(parsePeriod).conflicts(['from', 'to']));
}

export function modeOf({ practice, live }: ModeOptions): Mode | undefined {
  if (practice) return 'practice';
  return live ? 'live' : undefined;
}

export function rangeOf({ from, to, period }: RangeOptions): Partial<DateRange> {
  return period ? { from: period.first, to: period.last } : { from, to };
}

export async function openRecords(folders: string[], options: ModeOptions): Promise<RecordSet> {
  const { commonMode, RecordSet } = await import('../records/record-set');
  return new RecordSet(folders, commonMode(folders, modeOf(options)));
}

export function printWarnings({ warnings }: { warnings: Iterable<string> }): void {
  for (const warning of warnings) console.error(`bestfive: ${warning}`);
}
