// Checks many files side by side, each by itself.
import { statSync } from 'node:fs';
import { sum } from '../../../shared/base/collections';
import type { Mode } from '../../../shared/desk/events';
import { MAX_THREADS, runJobs, type Job, type Progress } from '../../base/job';
import type { DayPath } from './folder';
import { verifyDay, type CheckedDay, type DayCheck } from './verify-day';

interface DayToCheck extends DayPath, Pick<DayCheck, 'mayBeWithheld'> {
  mode: Mode;
  heads: readonly string[];
}

/** Checking less than this takes no longer than starting a thread. */
const LEAST_SHARE_BYTES = 16 * 1024 * 1024;
/** Each share starts a thread, so they are large; but the last must not keep the other cores idle for long. */
const MOST_SHARE_BYTES = 128 * 1024 * 1024;

export function verifyInTurn(days: readonly DayToCheck[], onProgress?: Progress): CheckedDay[] {
  return days.map(({ mode, heads, mayBeWithheld, ...place }, index) => {
    const tick = (): void => onProgress?.(index, days.length);
    tick();
    return verifyDay(place, mode, { heads, mayBeWithheld, tick });
  });
}

export const verifyJob: Job<DayToCheck[], CheckedDay[]> = { entry: 'verify', run: verifyInTurn };

function sharesOf(days: readonly DayToCheck[], leastBytes: number): DayToCheck[][] {
  const sizes = days.map(({ path }) => statSync(path, { throwIfNoEntry: false })?.size ?? 0);
  const shareBytes = Math.max(
    leastBytes,
    Math.min(MOST_SHARE_BYTES, sum(sizes, (size) => size) / MAX_THREADS),
  );
  const shares: DayToCheck[][] = [];
  let bytes = Infinity;
  for (const [index, day] of days.entries()) {
    if (bytes >= shareBytes) [shares[shares.length], bytes] = [[], 0];
    shares.at(-1)?.push(day);
    bytes += sizes[index] ?? 0;
  }
  return shares;
}

/** As `verifyDay` on each in turn. A single share is checked on the caller's thread, so that must not trade. */
export async function verifyDays(
  days: readonly DayToCheck[],
  onProgress: Progress = () => {},
  leastBytes = LEAST_SHARE_BYTES,
): Promise<CheckedDay[]> {
  const shares = sharesOf(days, leastBytes);
  if (shares.length < 2 || MAX_THREADS < 2) return verifyInTurn(days, onProgress);
  return (await runJobs(verifyJob, shares, onProgress)).flat();
}
