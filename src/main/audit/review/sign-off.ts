// What the review screen asks for: a day's review, and its sign-off.
import type { DailyReview } from '../../../shared/audit/review/api';
import { leftOpen } from '../../../shared/audit/review/cases';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalDate, type EpochUs } from '../../../shared/market/time';
import { partOf, type Progress } from '../../base/job';
import type { RecordSet } from '../../storage/records/record-set';
import { checkLogs } from '../verify/logs';
import { readReview } from './read-review';
import { basisOf, NOT_SEALED, recordReview, requireIntact, type Officer } from './review-journal';
import { IMPORTED_KINDS } from '../../../shared/audit/firm-log/day-events';
import { casesAbout } from './case-steps';
import { DatabaseRecords } from '../../storage/database/database-records';
import { checkPeriod } from '../verify/period';

/** A day that only imports speak of has no seal to wait for, and nor has a past day of which nothing is known. */
function signingFault(records: RecordSet, date: IsoDate, nowUs: EpochUs): string | null {
  const files = records.tradingFilesOn(date);
  if (files.length > 0) return files.every(({ info }) => info.seal) ? null : `${date} ${NOT_SEALED}`;
  const begun = records.files.some((file) => file.date === date) && date > (records.dates.at(-1) ?? date);
  if (records.dates.includes(date) || (date < terminalDate(nowUs) && !(begun && records.mode === 'practice')))
    return null;
  return `Nothing is recorded or imported for ${date} yet`;
}

export function reviewOfDay(
  records: RecordSet,
  date: IsoDate,
  nowUs: EpochUs,
  onProgress?: Progress,
): DailyReview {
  const { review } = readReview(records, { from: date, to: date, onProgress });
  const place = records instanceof DatabaseRecords ? records.place : null;
  return {
    ...review,
    database: place,
    cannotSign: signingFault(records, date, nowUs),
    warnings: [...records.warnings],
  };
}

/** `seen` are the open items that the officer was shown: nobody signs for one that came meanwhile. */
export async function signOff(
  records: RecordSet,
  officer: Officer,
  { date, text, seen }: { date: IsoDate; text: string; seen?: readonly string[] | undefined },
  onProgress?: Progress,
): Promise<void> {
  requireIntact(records, date, partOf(onProgress, 0, 0.7));
  const held =
    records instanceof DatabaseRecords ? await checkPeriod(records, { from: date, to: date }) : null;
  const bad = held && [...held.records, ...held.supporting].find((file) => file.fault);
  if (bad) throw new InputError(`${bad.date} is broken: ${bad.fault?.words}`);
  const fault = signingFault(records, date, officer.nowUs);
  if (fault) throw new InputError(fault);
  const officerDirs = [officer.dataDir, ...records.folders];
  // Imports have no day file, so the log's chain is all that vouches for them.
  const broken =
    records.facts.on(date, ...IMPORTED_KINDS).length > 0 &&
    checkLogs([], records.mode, { officerDirs }).find((log) => log.kind === 'firmLog' && log.fault);
  if (broken) throw new InputError(`${date} rests on imports, and cannot be signed off. ${broken.fault}`);
  const open = leftOpen(
    reviewOfDay(records, date, officer.nowUs, partOf(onProgress, 0.7, 1)),
    casesAbout(records, officerDirs),
  );
  if (seen && open.items.some((id) => !seen.includes(id)))
    throw new InputError('The review has gained an item since it was shown. Read it again, and then sign');
  await recordReview(records, officer, { kind: 'signOff', date, text, ...basisOf(records, date), open });
}
