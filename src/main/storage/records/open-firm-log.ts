// Brings a folder's firm log up to date with what format 1 left in its other files.
import type { Author } from '../../../shared/audit/firm-log/fact';
import type { Mode } from '../../../shared/desk/events';
import { terminalDate } from '../../../shared/market/time';
import { systemClock } from '../../base/clock';
import { runJob } from '../../base/job';
import { FirmLog } from '../firm-log/firm-log';
import { settingsDrafts } from '../firm-log/lift-settings';
import { listDays } from '../journal/folder';
import { SettingsStore } from '../settings-store';
import { liftJob, unliftedFiles } from './lifting';

/** True where a file may hold facts that the log lacks. One that is later than all lifted was written beside the log. */
export function mustLift(log: FirmLog): boolean {
  const { days, reviews } = unliftedFiles(log);
  const unlifted = new Set(days.map(({ date }) => date));
  const latest = listDays(log.dataDir, log.mode).findLast(({ date }) => !unlifted.has(date))?.date;
  return reviews.length > 0 || days.some(({ date }) => !latest || date < latest);
}

interface LiftOptions {
  signal?: AbortSignal;
  /** This thread has nothing else to do until it is done. */
  idle?: boolean;
}

/** Reads only the files that were not lifted before, on a thread of its own. Returns what the user must be told. */
export async function liftFiles(
  log: FirmLog,
  author: Author,
  { signal, idle }: LiftOptions = {},
): Promise<string[]> {
  const input = { dataDir: log.dataDir, mode: log.mode, author };
  const files = Object.values(unliftedFiles(log)).flat().length;
  if (files === 0) return [];
  // One file is read sooner than a thread starts.
  const { namedHeads, warnings } = await (idle && files === 1
    ? liftJob.run(input, () => {})
    : runJob(liftJob, input, { signal }));
  log.expect(namedHeads);
  return warnings;
}

export function liftSettings(log: FirmLog, settings: SettingsStore, { recordedUs, venueUs }: Author): void {
  const { dataDir, mode, facts } = log;
  const goingLive = mode === 'live' && listDays(dataDir, mode).length === 0;
  const practice = goingLive ? new FirmLog(dataDir, 'practice') : null;
  const from = terminalDate(venueUs ?? recordedUs);
  const drafts = settingsDrafts(settings, facts, from, practice?.count ? practice.facts : undefined);
  if (drafts.length > 0 && !log.fault) log.append({ author: 'settings', recordedUs, venueUs }, ...drafts);
}

/** For a command that writes to the log with no terminal round it. */
export async function openFirmLog(
  dataDir: string,
  mode: Mode,
  warn: (text: string) => void = console.error,
): Promise<FirmLog> {
  const log = new FirmLog(dataDir, mode);
  const author = { author: 'Bestfive', recordedUs: systemClock.wallUs() };
  for (const text of await liftFiles(log, author)) warn(text);
  liftSettings(log, new SettingsStore(dataDir, true), author);
  return log;
}
