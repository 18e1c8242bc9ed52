import { statSync } from 'node:fs';
import type { DayLine, RecordsOverview } from '../../../shared/audit/records/api';
import { DayIndex } from '../../storage/index/day-index';
import { listDamaged, listDays, type DayPath } from '../../storage/journal/folder';
import type { RecordSet } from '../../storage/records/record-set';
import { reviewLines, writtenAbout } from '../review/review-journal';
import { recentFindings } from '../verify/recent';
import { checkLines, type Findings } from '../verify/sign-offs';
import { reviewDates } from '../review/control-events';
import { getOrCreate } from '../../../shared/base/collections';
import type { IsoDate } from '../../../shared/market/dates';
import { DatabaseRecords } from '../../storage/database/database-records';
import { checkHeld } from '../verify/held';
import type { FileVerdict } from '../verify/period';

function lineOf(records: RecordSet, { date, path }: DayPath, folder: string): DayLine {
  const place = { date, folder, path, bytes: statSync(path).size };
  const file = records.files.find((it) => it.path === path) ?? records.copies.get(path);
  if (!file) return { ...place, tradingDay: false, seal: null, entries: 0, head: null, fingerprint: null };
  const { seal, lastPosition, head, fingerprint } = file.info;
  const sealed = seal && { late: seal.late, sealedUs: seal.sealedUs };
  return {
    ...place,
    tradingDay: file.tradingDay,
    seal: sealed,
    entries: seal?.count ?? lastPosition,
    head,
    fingerprint,
  };
}

/** Those of the last recorded day of each month, which leaves out no instrument that lived for long. */
function instrumentsOf(records: RecordSet): RecordsOverview['instruments'] {
  const traded = records.files.filter((file) => file.tradingDay);
  const files = [
    ...traded.slice(0, 1),
    ...new Map(traded.map((file) => [file.date.slice(0, 7), file])).values(),
  ];
  const listed = files.flatMap((file) => records.openingOf(file)?.rules.instruments ?? []);
  return [...new Map(listed.map(({ isin, description }) => [isin, { isin, description }])).values()];
}

/** A screen cannot wait for years of seals to be checked. */
const MAX_HELD_DAYS = 40;

function heldFindings(records: DatabaseRecords): Findings {
  const checked = new Map<IsoDate, FileVerdict[]>();
  const check = (date: IsoDate): FileVerdict[] =>
    checkHeld(records, { from: date, to: date }, new Set()).records;
  return {
    logs: [],
    filesOn: (date) =>
      checked.has(date) || checked.size < MAX_HELD_DAYS
        ? getOrCreate(checked, date, () => check(date))
        : [null],
  };
}

type ReviewOverview = Pick<RecordsOverview, 'reviewDates' | 'review' | 'warnings'>;

export function reviewOverview(records: RecordSet, dataDir: string): ReviewOverview {
  const officerDirs = [dataDir, ...records.folders];
  const lines = reviewLines(records, writtenAbout(records, officerDirs));
  const findings = (): Findings =>
    records instanceof DatabaseRecords
      ? heldFindings(records)
      : recentFindings(records, officerDirs, new DayIndex(dataDir, records.mode));
  return {
    reviewDates: reviewDates(records),
    review: lines.length === 0 ? [] : checkLines(records, lines, findings()),
    warnings: [...records.warnings],
  };
}

export function overviewOf(records: RecordSet, reviewed: ReviewOverview): RecordsOverview {
  const { folders, mode, files } = records;
  const days = folders.flatMap((folder) =>
    [...listDays(folder, mode), ...listDamaged(folder, mode)].map((day) => lineOf(records, day, folder)),
  );
  return {
    folders,
    days: days.sort((a, b) => b.date.localeCompare(a.date)),
    ...reviewed,
    instruments: instrumentsOf(records),
    traders: [...new Set(files.flatMap((file) => file.traders))].sort(),
    kinds: [...new Set(files.flatMap((file) => file.kinds))],
    warnings: [...new Set([...records.warnings, ...reviewed.warnings])],
  };
}
