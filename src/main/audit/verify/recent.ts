// Verdicts for a screen, which cannot wait for a year of signed days to be verified each time it opens.
import { statSync } from 'node:fs';
import type { DayVerification } from '../../../shared/audit/records/verification';
import { listDays, type DayPath } from '../../storage/journal/folder';
import { verifyDay } from '../../storage/journal/verify-day';
import type { RecordSet } from '../../storage/records/record-set';
import { checkLogs } from './logs';
import type { Findings } from './sign-offs';

/** Once a screen has had this much verified, the rest waits for its next opening or for "Verify all days". */
const BYTES_TO_AN_OPENING = 32 * 1024 * 1024;

type Verdict = Pick<DayVerification, 'date' | 'fault'>;

export function recentFindings({ folders, mode }: RecordSet, officerDirs: readonly string[]): Findings {
  const places = folders.flatMap((folder) => listDays(folder, mode));
  let bytes = 0;
  const verdictOf = (place: DayPath): Verdict | null => {
    if (bytes >= BYTES_TO_AN_OPENING) return null;
    bytes += statSync(place.path).size;
    return verifyDay(place, mode);
  };
  return {
    logs: checkLogs([], mode, { officerDirs }),
    filesOn: (date) => places.filter((place) => place.date === date).map(verdictOf),
  };
}
