// Verdicts for a screen, which cannot wait for a year of signed days to be verified each time it opens.
import { statSync } from 'node:fs';
import type { DayVerification } from '../../../shared/audit/records/verification';
import { VERSION } from '../../base/paths';
import type { DayIndex } from '../../storage/index/day-index';
import { folderKey } from '../../storage/index/headers';
import { listDays, type DayPath } from '../../storage/journal/folder';
import { verifyDay, type CheckedDay } from '../../storage/journal/verify-day';
import type { RecordSet } from '../../storage/records/record-set';
import { checkLogs } from './logs';
import type { Findings } from './sign-offs';
import { stampOf } from '../../storage/journal/files';

/** Once a screen has had this much verified, the rest waits for its next opening or for "Verify all days". */
const BYTES_TO_AN_OPENING = 32 * 1024 * 1024;

type LastCheck = Pick<DayVerification, 'date' | 'fault'>;

const nameOf = ({ path }: DayPath): string => `${folderKey(path)}-verdict`;

const basisOf = ({ path }: DayPath): string => `${VERSION} ${stampOf(path)} ${stampOf(`${path}-wal`)}`;

/** Ask before the file is read. Its verdict is kept for as long as it is not written to or replaced. */
export function verdictKeeper(index: DayIndex, place: DayPath): (day: CheckedDay) => void {
  const stamp = basisOf(place);
  return ({ date, fault }) => index.put(nameOf(place), stamp, { date, fault } satisfies LastCheck);
}

export function recentFindings(
  { folders, mode }: RecordSet,
  officerDirs: readonly string[],
  index: DayIndex,
): Findings {
  const places = folders.flatMap((folder) => listDays(folder, mode));
  let bytes = 0;
  const lastCheckOf = (place: DayPath): LastCheck | null => {
    const kept = index.get(nameOf(place), basisOf(place)) as LastCheck | undefined;
    if (kept || bytes >= BYTES_TO_AN_OPENING) return kept ?? null;
    bytes += statSync(place.path).size;
    const keep = verdictKeeper(index, place);
    const day = verifyDay(place, mode);
    keep(day);
    return day;
  };
  return {
    logs: checkLogs([], mode, { officerDirs }),
    filesOn: (date) => places.filter((place) => place.date === date).map(lastCheckOf),
  };
}
