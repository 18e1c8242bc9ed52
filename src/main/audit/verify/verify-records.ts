// Everything in the folders: what `bestfive verify` and the Records screen run.
import type { Mode } from '../../../shared/desk/events';
import type { Verification } from '../../../shared/audit/records/verification';
import { checkDays, conclude, keysOf, type VerifyOptions } from '../../storage/journal/verify';
import { checkLogs } from './logs';

export interface RecordsCheck extends VerifyOptions {
  /** Further folders, of which only the notes and sign-offs matter. */
  officerDirs?: readonly string[];
}

export function verifyRecords(
  folders: readonly string[],
  modes: readonly Mode[],
  options: RecordsCheck = {},
): Verification {
  // A slip in typing should not wait for years of days to be checked.
  keysOf(options);
  const checked = modes.map((mode) => {
    const inFolders = folders.map((folder) => ({ folder, days: checkDays(folder, mode, options) }));
    return { days: inFolders.flatMap(({ days }) => days), logs: checkLogs(inFolders, mode, options) };
  });
  return conclude(
    checked.flatMap(({ days }) => days),
    options,
    checked.flatMap(({ logs }) => logs),
  );
}
