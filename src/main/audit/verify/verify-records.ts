// Everything in the folders: what `bestfive verify` and the Records screen run.
import type { Mode } from '../../../shared/desk/events';
import type { Verification } from '../../../shared/audit/records/verification';
import {
  checkFolders,
  conclude,
  keysOf,
  type CheckedLog,
  type FoldersCheck,
  type VerifyOptions,
} from '../../storage/journal/verify';
import type { CheckedDay } from '../../storage/journal/verify-day';
import { checkLogs } from './logs';

export interface RecordsCheck extends VerifyOptions, FoldersCheck {
  /** Further folders, of which only the notes and sign-offs matter. */
  officerDirs?: readonly string[];
}

export async function verifyRecords(
  folders: readonly string[],
  modes: readonly Mode[],
  options: RecordsCheck = {},
): Promise<Verification> {
  // A slip in typing should not wait for years of days to be checked.
  keysOf(options);
  const scopes = folders.map((folder) => ({ folder, from: options.from, to: options.to }));
  const checked: { days: CheckedDay[]; logs: CheckedLog[] }[] = [];
  for (const mode of modes) {
    const inFolders = await checkFolders(scopes, mode, options);
    checked.push({ days: inFolders.flatMap(({ days }) => days), logs: checkLogs(inFolders, mode, options) });
  }
  return conclude(
    checked.flatMap(({ days }) => days),
    options,
    checked.flatMap(({ logs }) => logs),
  );
}
