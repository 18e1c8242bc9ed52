// What a folder keeps beside its day files, and figures or sign-offs rest on.
import { existsSync } from 'node:fs';
import type { Mode } from '../../../shared/desk/events';
import { FirmLog } from '../../storage/firm-log/firm-log';
import { verifyFirmLog } from '../../storage/firm-log/verify';
import { checkDays, headsOf, type Anchors, type CheckedLog } from '../../storage/journal/verify';
import type { CheckedDay } from '../../storage/journal/verify-day';
import { distinctFolders } from '../../storage/records/day-files';
import { reviewDir } from '../../storage/records/lifting';
import { liftFaults } from './lifted';
import { addDays } from '../../../shared/market/dates';

/** A folder of records, and those of its days that were verified. */
export interface CheckedFolder {
  folder: string;
  days: readonly CheckedDay[];
}

function reviewVerdict(day: CheckedDay): CheckedLog {
  return {
    kind: 'reviewJournal',
    path: day.path,
    entries: day.entries,
    unsealed: day.seal ? 0 : day.entries,
    head: day.head,
    fault: day.fault && `The review journal ${day.path} is broken: ${day.fault.words}.`,
    headsFound: day.headsFound,
  };
}

function checkFirmLog(
  { folder, days }: CheckedFolder,
  reviews: CheckedDay[],
  mode: Mode,
  anchors: Anchors,
): CheckedLog[] {
  const named = days.flatMap(({ seal }) => seal?.firmLog ?? []);
  const { path, exists, head, heads, count, unsealed, restart, faults } = verifyFirmLog(folder, mode, named);
  if (!exists && faults.length === 0) return [];
  const since = new Set(heads.slice(restart?.position ?? 0));
  const earlier = restart
    ? days.filter(({ date, seal }) => (seal?.firmLog ? !since.has(seal.firmLog) : date < restart.date))
    : [];
  // A recorded loss does not explain a later one.
  if (restart && earlier.some(({ date }) => date > restart.date))
    faults.push(`The firm log ${path} lacks facts that it once held.`);
  if (faults.length === 0) faults.push(...liftFaults(new FirmLog(folder, mode).facts, days, reviews));
  const headsFound = headsOf(anchors).filter((wanted) => heads.some((it) => it.startsWith(wanted)));
  const log = { kind: 'firmLog', path, entries: count, unsealed, headsFound } as const;
  if (faults.length > 0) return [{ ...log, head: null, fault: faults.join(' ') }];
  if (!restart) return [{ ...log, head, fault: null }];
  const { date, words } = restart;
  const provableFrom = earlier.some((day) => day.date === date) ? addDays(date, 1) : date;
  const advice = `The days from ${provableFrom} can be proved, with "bestfive verify --from ${provableFrom}".`;
  return [
    { ...log, head, fault: earlier.length > 0 ? `${words} ${advice}` : null, loss: { words, provableFrom } },
  ];
}

/** Of `officerDirs` only the notes and sign-offs matter. */
export function checkLogs(
  checked: readonly CheckedFolder[],
  mode: Mode,
  { officerDirs = [], ...anchors }: Anchors & { officerDirs?: readonly string[] },
): CheckedLog[] {
  const folders = [...checked.map(({ folder }) => folder), ...officerDirs];
  return distinctFolders(folders.filter((folder) => existsSync(folder))).flatMap((folder) => {
    const days = checked.filter((it) => it.folder === folder).flatMap((it) => it.days);
    // These are signed with the officer's key, so the fingerprints of the records do not apply to them.
    const reviews = checkDays(reviewDir(folder), mode, { heads: anchors.heads });
    return [...checkFirmLog({ folder, days }, reviews, mode, anchors), ...reviews.map(reviewVerdict)];
  });
}
