// What a folder keeps beside its day files, and figures or sign-offs rest on.
import { existsSync } from 'node:fs';
import type { Mode } from '../../../shared/desk/events';
import { verifyFirmLog } from '../../storage/firm-log/verify';
import { checkDays, headsOf, type Anchors, type CheckedLog } from '../../storage/journal/verify';
import type { CheckedDay } from '../../storage/journal/verify-day';
import { distinctFolders } from '../../storage/records/day-files';
import { reviewDir } from '../../storage/records/lifting';

/** A folder of records, and those of its days that were verified. */
export interface CheckedFolder {
  folder: string;
  days: readonly CheckedDay[];
}

/** It is signed with the officer's key, so the fingerprints of the records do not apply to it. */
function checkReviewJournal(folder: string, mode: Mode, { heads }: Anchors): CheckedLog[] {
  return checkDays(reviewDir(folder), mode, { heads }).map((day) => ({
    kind: 'reviewJournal',
    path: day.path,
    entries: day.entries,
    unsealed: day.seal ? 0 : day.entries,
    head: day.head,
    fault: day.fault && `The review journal ${day.path} is broken: ${day.fault.words}.`,
    headsFound: day.headsFound,
  }));
}

function checkFirmLog({ folder, days }: CheckedFolder, mode: Mode, anchors: Anchors): CheckedLog[] {
  const named = days.flatMap(({ seal }) => seal?.firmLog ?? []);
  const { path, exists, head, heads, count, unsealed, faults } = verifyFirmLog(folder, mode, named);
  if (!exists && faults.length === 0) return [];
  const headsFound = headsOf(anchors).filter((wanted) => heads.some((it) => it.startsWith(wanted)));
  const fault = faults.join(' ') || null;
  return [{ kind: 'firmLog', path, entries: count, unsealed, head: fault ? null : head, fault, headsFound }];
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
    return [...checkFirmLog({ folder, days }, mode, anchors), ...checkReviewJournal(folder, mode, anchors)];
  });
}
