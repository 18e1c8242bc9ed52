// Verifies what one period's figures and sign-offs rest on. Years of other days would take too long.
import { dirname } from 'node:path';
import { DAY_KINDS } from '../../../shared/audit/firm-log/fact';
import { datesBetween, type IsoDate } from '../../../shared/market/dates';
import { isTradingDay } from '../../../shared/rulebook/trading-days';
import type { DayVerification, LogVerdict } from '../../../shared/audit/records/verification';
import type { Progress } from '../../base/job';
import { listDays, type DayPath } from '../../storage/journal/folder';
import { checkFolders } from '../../storage/journal/verify';
import type { CheckedDay } from '../../storage/journal/verify-day';
import type { DateRange, RecordSet } from '../../storage/records/record-set';
import { checkLogs } from './logs';
import { DatabaseRecords } from '../../storage/database/database-records';
import { checkHeld } from './held';

/** Workstations are numbered from 1. */
export type FileVerdict = DayVerification & { workstation: number };

export interface PeriodCheck {
  /** The period's own files. */
  records: FileVerdict[];
  /** Files of other days that hold facts about it, and the one that follows it. */
  supporting: FileVerdict[];
  logs: LogVerdict[];
  /** Where a folder's chain begins before its first file: the last day that it lacks. */
  movedThrough: IsoDate[];
  /** How many day files were left out. */
  unchecked: number;
  /** Where the records came from, if not from folders. */
  database?: string;
}

/** The dates of the other files from which facts about a day were taken. */
export function filesBehind(records: RecordSet, date: IsoDate): IsoDate[] {
  const lifted = records.facts.on(date, ...DAY_KINDS).flatMap(({ liftedFrom }) => liftedFrom ?? []);
  const reported = records.venueReports(date, { lateOnly: true }).map(({ journalDate }) => journalDate);
  return [...lifted, ...reported].filter((other) => other !== date);
}

/** A day with no file of its own is scored under the firm's rule changes, and perhaps the last day's country. */
function filesBehindRules(records: RecordSet, dates: IsoDate[]): IsoDate[] {
  const library = records.facts.library();
  if (dates.every((date) => !isTradingDay(date, library) || records.tradingFilesOn(date).length > 0))
    return [];
  const changes = records.facts.of('ruleChange').flatMap(({ liftedFrom }) => liftedFrom ?? []);
  const last = records.facts.country === undefined && records.files.findLast((file) => file.tradingDay);
  return last ? [...changes, last.date] : changes;
}

/** What comes after the close goes into the next file, which is checked even if such a fact was taken out of it. */
function rangesToCheck(
  dates: IsoDate[],
  { from, to }: DateRange,
  holders: ReadonlySet<IsoDate>,
): DateRange[] {
  const last = dates.find((date) => date > to) ?? to;
  const apart = dates.filter((date) => holders.has(date) && (date < from || date > last));
  return [{ from, to: last }, ...apart.map((date) => ({ from: date, to: date }))];
}

/** A sealed file that was replaced while the figures were being read is not the file that was checked. */
function asRead(records: RecordSet, day: CheckedDay): DayVerification {
  const { header, seal, headsFound, ...verdict } = day;
  const read = records.files.find(({ path }) => path === day.path)?.info;
  if (day.fault || !read?.seal || read.head === day.head) return verdict;
  const fault = { kind: 'rewritten', entry: null, words: 'it changed while it was being read' } as const;
  return { ...verdict, state: 'broken', fault };
}

/**
 * Days that have no file here and are not lost: another of the folders has them, or they precede the first file,
 * as when old days are moved to the archive.
 */
function elsewhere(days: CheckedDay[], present: DayPath[][]): { found: CheckedDay[]; moved: CheckedDay[] } {
  const absent = days.filter(({ fault, header }) => fault?.kind === 'missingDay' && !header);
  const inFolderOf = (day: CheckedDay) => (other: DayPath) => dirname(other.path) === dirname(day.path);
  const found = absent.filter((day) => {
    const named = days.filter(inFolderOf(day)).find(({ header }) => header?.predecessor?.date === day.date);
    return days.some(({ head, fault }) => !fault && head === named?.header?.predecessor?.head);
  });
  const leads = (day: CheckedDay): boolean =>
    present
      .flat()
      .filter(inFolderOf(day))
      .every(({ date }) => date > day.date);
  return { found, moved: absent.filter((day) => !found.includes(day) && leads(day)) };
}

export async function checkPeriod(
  records: RecordSet,
  range: DateRange,
  { officerDirs = [], onProgress }: { officerDirs?: readonly string[]; onProgress?: Progress } = {},
): Promise<PeriodCheck> {
  const { folders, mode } = records;
  const period = datesBetween(range.from, range.to);
  const holders = new Set([
    ...period.flatMap((date) => filesBehind(records, date)),
    ...filesBehindRules(records, period),
  ]);
  if (records instanceof DatabaseRecords) return checkHeld(records, range, holders);
  const present = folders.map((folder) => listDays(folder, mode));
  const steps = folders.flatMap((folder, index) => {
    const dates = present[index]?.map(({ date }) => date) ?? [];
    return rangesToCheck(dates, range, holders).map((part) => ({ folder, workstation: index + 1, ...part }));
  });
  const done = await checkFolders(steps, mode, { onProgress });
  const { found, moved } = elsewhere(
    done.flatMap(({ days }) => days),
    present,
  );
  const isHere = (day: CheckedDay): boolean => !found.includes(day) && !moved.includes(day);
  const files = done
    .flatMap(({ days, workstation }) =>
      days.filter(isHere).map((day) => ({ ...asRead(records, day), workstation })),
    )
    .sort((a, b) => a.date.localeCompare(b.date));
  const inPeriod = ({ date }: DayVerification): boolean => date >= range.from && date <= range.to;
  const checked = new Set(files.map(({ path }) => path));
  return {
    records: files.filter(inPeriod),
    supporting: files.filter((day) => !inPeriod(day)),
    logs: checkLogs(done, mode, { officerDirs }),
    movedThrough: [...new Set(moved.map(({ date }) => date))],
    unchecked: present.flat().filter(({ path }) => !checked.has(path)).length,
  };
}
