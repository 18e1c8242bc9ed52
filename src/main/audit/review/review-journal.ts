// The officer's own journal. It has the format of the records, so `bestfive verify` checks it too.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { addDays, type IsoDate } from '../../../shared/market/dates';
import { brusselsDate, type EpochUs } from '../../../shared/market/time';
import type { ReviewAct, ReviewEntry, ReviewLine } from '../../../shared/audit/records/review';
import { systemClock } from '../../base/clock';
import { sha256 } from '../../storage/journal/chain';
import { listDays } from '../../storage/journal/folder';
import { Journal } from '../../storage/journal/journal';
import { inThreadPort } from '../../storage/journal/port';
import { checkDays } from '../../storage/journal/verify';
import type { Progress } from '../../base/job';
import { withDay } from '../../storage/records/reading';
import { distinctFolders } from '../../storage/records/day-files';
import type { RecordSet } from '../../storage/records/record-set';

export function reviewDir(dataDir: string): string {
  return join(dataDir, 'review');
}

/** Who acts, when, and where their journal is. */
export interface Officer {
  name: string;
  dataDir: string;
  nowUs: EpochUs;
}

/** Seals the last day that was written on, unless that is today. A clock that was set back loses nothing. */
async function useToday(journal: Journal, folder: string, mode: Mode, today: IsoDate): Promise<void> {
  const newest = listDays(folder, mode).at(-1);
  if (!newest) return journal.useDay(today);
  if (!withDay(newest.path, (reader) => reader.info.seal)) {
    await journal.useDay(newest.date);
    if (newest.date >= today) return;
    await journal.seal({ late: true });
  }
  await journal.useDay(today > newest.date ? today : addDays(newest.date, 1));
}

function keysOf(records: RecordSet): string[] {
  return [...new Set(records.files.map((file) => file.info.fingerprint))];
}

export async function recordReview(records: RecordSet, officer: Officer, act: ReviewAct): Promise<void> {
  if (!officer.name.trim()) throw new InputError('Give your name, which is kept with what you write');
  const dataDir = reviewDir(officer.dataDir);
  const { mode } = records;
  const warn = (text: string): void => void records.warnings.add(text);
  const listeners = { onWarning: warn, onHealth: (_: string, reason: string) => warn(reason) };
  const journal = await Journal.open({
    dataDir,
    mode,
    clock: systemClock,
    port: inThreadPort(),
    ...listeners,
  });
  try {
    await useToday(journal, dataDir, mode, brusselsDate(officer.nowUs));
    const stamp = { venueUs: officer.nowUs, localUs: officer.nowUs };
    const entry: ReviewEntry = { ...act, officer: officer.name.trim(), keys: keysOf(records), ...stamp };
    journal.append(entry);
    await journal.durable();
  } finally {
    await journal.close();
  }
}

function basisOf(records: RecordSet, date: IsoDate): { heads: string[]; basis: string } {
  const heads = records.tradingFilesOn(date).map((file) => file.info.head);
  return { heads, basis: sha256(JSON.stringify([heads.sort(), records.factsFiledElsewhere(date)])) };
}

/** Throws unless every file of the day is sealed and whole. */
export function requireSealed(records: RecordSet, date: IsoDate, onProgress?: Progress): void {
  const days = records.folders.flatMap((folder) =>
    checkDays(folder, records.mode, { from: date, to: date, onProgress }),
  );
  const broken = days.find((day) => day.fault);
  if (broken) throw new InputError(`${date} is broken: ${broken.fault?.words}`);
  if (records.tradingFilesOn(date).length === 0)
    throw new InputError(`No trading day is recorded on ${date}`);
  if (days.some((day) => day.state === 'unsealed'))
    throw new InputError(
      `${date} is not sealed yet. The terminal seals it after the close, or at its next start`,
    );
}

export async function signOff(
  records: RecordSet,
  officer: Officer,
  { date, text }: { date: IsoDate; text: string },
  onProgress?: Progress,
): Promise<void> {
  requireSealed(records, date, onProgress);
  await recordReview(records, officer, { kind: 'signOff', date, text, ...basisOf(records, date) });
}

/** The reason is on disk before any of the data leaves. */
export async function releaseMarketData(
  records: RecordSet,
  officer: Officer,
  release: { date: IsoDate; to: IsoDate; text: string; what: string },
): Promise<void> {
  if (!release.text.trim())
    throw new InputError(
      "The venue's market data may not be passed on without its consent. Give a reason, which is recorded",
    );
  await recordReview(records, officer, { kind: 'marketDataReleased', ...release });
}

function titleOf(entry: ReviewEntry): string {
  if (entry.kind === 'signOff') return 'Signed off';
  if (entry.kind === 'note') return entry.entry === null ? 'Note' : `Note on entry ${entry.entry}`;
  return `Market data released${entry.to === entry.date ? '' : ` to ${entry.to}`} (${entry.what})`;
}

/** What was written about these records, oldest first. */
export function reviewLines(records: RecordSet, dataDirs: readonly string[]): ReviewLine[] {
  const keys = keysOf(records);
  return distinctFolders(dataDirs.filter((folder) => existsSync(folder)))
    .flatMap((folder) => listDays(reviewDir(folder), records.mode))
    .flatMap((day) => records.read(day, (reader) => [...reader.events()]) ?? [])
    .map(({ event }) => event as unknown as ReviewEntry)
    .filter((entry) => entry.keys.some((key) => keys.includes(key)))
    .sort((a, b) => a.localUs - b.localUs)
    .map((entry) => {
      const { kind, date, localUs: atUs, officer, text } = entry;
      const overtaken = entry.kind === 'signOff' && entry.basis !== basisOf(records, date).basis;
      return { kind, date, atUs, officer, title: titleOf(entry), text, overtaken };
    });
}
