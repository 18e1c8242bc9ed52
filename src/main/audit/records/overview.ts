import { statSync } from 'node:fs';
import type { DayLine, RecordsOverview } from '../../../shared/audit/records/api';
import { DayIndex } from '../../storage/index/day-index';
import { listDamaged, listDays, type DayPath } from '../../storage/journal/folder';
import type { RecordSet } from '../../storage/records/record-set';
import { reviewLines, writtenAbout } from '../review/review-journal';
import { recentFindings } from '../verify/recent';
import { checkLines } from '../verify/sign-offs';
import { reviewDates } from '../review/control-events';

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

export function overviewOf(records: RecordSet, dataDir: string): RecordsOverview {
  const { folders, mode, files } = records;
  const officerDirs = [dataDir, ...folders];
  const lines = reviewLines(records, writtenAbout(records, officerDirs));
  const days = folders.flatMap((folder) =>
    [...listDays(folder, mode), ...listDamaged(folder, mode)].map((day) => lineOf(records, day, folder)),
  );
  return {
    folders,
    days: days.sort((a, b) => b.date.localeCompare(a.date)),
    reviewDates: reviewDates(records),
    review:
      lines.length === 0
        ? []
        : checkLines(records, lines, recentFindings(records, officerDirs, new DayIndex(dataDir, mode))),
    instruments: instrumentsOf(records),
    traders: [...new Set(files.flatMap((file) => file.traders))].sort(),
    kinds: [...new Set(files.flatMap((file) => file.kinds))],
    warnings: [...records.warnings],
  };
}
