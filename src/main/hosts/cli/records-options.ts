// The options that the commands on records share.
import { userInfo } from 'node:os';
import { InvalidArgumentError, Option, type Command } from 'commander';
import type { Mode } from '../../../shared/desk/events';
import type { Period } from '../../../shared/market/dates';
import { periodNamed } from '../../../shared/audit/records/period-names';
import { systemClock } from '../../base/clock';
import { defaultDataDir } from '../../base/paths';
import type { DateRange, RecordSet } from '../../storage/records/record-set';
import type { Officer } from '../../audit/review/review-journal';
import { dateArgument } from '../workstation/start-options';
import { InputError } from '../../../shared/base/errors';
import { parseAddress } from '../../storage/database/address';

export const FOLDERS_HELP = "a data folder or a copy of one; several workstations' folders count as one firm";

export const DATABASE_FLAG = '--database <url>';
export const DATABASE_HELP = 'postgresql://LOGIN@HOST/NAME; PGPASSWORD may hold the password';

export interface OfficerOptions {
  reason?: string;
  officer?: string;
  dataDir?: string;
}

export interface ModeOptions {
  practice?: boolean;
  live?: boolean;
}

export interface RangeOptions extends Partial<DateRange> {
  period?: Period;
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
    .option('--from <date>', 'the first day (default: the first on record)', dateArgument)
    .option('--to <date>', 'the last day (default: the last on record)', dateArgument)
    .addOption(period.argParser(parsePeriod).conflicts(['from', 'to']));
}

export function withOfficerOptions(command: Command): Command {
  return command
    .option('--reason <text>', "why the venue's market data may be passed on; without one it stays out")
    .option('--officer <name>', 'who gives the reason (default: your user name)')
    .option('--data-dir <dir>', 'your own data folder, where the reason is recorded');
}

export function officerOf({ officer, reason, dataDir = defaultDataDir() }: OfficerOptions): Officer {
  const name = officer ?? (reason === undefined ? '' : userInfo().username);
  return { name, dataDir, nowUs: systemClock.wallUs() };
}

export function modeOf({ practice, live }: ModeOptions): Mode | undefined {
  if (practice) return 'practice';
  return live ? 'live' : undefined;
}

export function rangeOf({ from, to, period }: RangeOptions): Partial<DateRange> {
  return period ? { from: period.first, to: period.last } : { from, to };
}

export async function openRecords(folders: string[], options: ModeOptions): Promise<RecordSet> {
  const { commonMode, RecordSet } = await import('../../storage/records/record-set');
  return new RecordSet(folders, commonMode(folders, modeOf(options)));
}

export function printWarnings({ warnings }: { warnings: Iterable<string> }): void {
  for (const warning of warnings) console.error(`bestfive: ${warning}`);
}

export async function withRecords<T>(
  folders: string[],
  options: ModeOptions & { database?: string; refold?: boolean },
  use: (records: RecordSet) => Promise<T>,
): Promise<T> {
  if (folders.length > 0 === (options.database !== undefined))
    throw new InputError("Name either folders of records, or the firm's database with --database");
  if (options.database === undefined) return use(await openRecords(folders, options));
  if (options.refold)
    throw new InputError('--refold needs the day files. Name their folders in place of --database');
  const { DatabaseRecords } = await import('../../storage/database/database-records');
  return DatabaseRecords.using(parseAddress(options.database), { mode: modeOf(options) }, use);
}
