// Backups and the archive. Both have the layout of a data folder, without the key.
import { existsSync, realpathSync } from 'node:fs';
import { copyFile, mkdir, open, rename, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import { InputError, messageOf } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { diskError } from '../../base/disk-errors';
import { retryInUse } from '../../base/in-use';
import type { Progress } from '../../base/job';
import { connectToRead } from './connection';
import { DayFile } from './day-file';
import { openDatabase, withDatabase } from './driver';
import { DamagedJournalError, whenReading } from './errors';
import { draftOf, removeSideFiles } from './files';
import { journalDir, listDamaged, listDays, type DayPath } from './folder';
import { verifyDay } from './verify-day';
import { extend, startOfChain } from './chain';

export interface CopiedDay {
  date: IsoDate;
  path: string;
  /** `unchanged`: the target had it already. `damaged`: it was copied byte for byte, as it is. */
  outcome: 'copied' | 'unchanged' | 'damaged';
  /** Of a day that fails verification. One that was set aside as damaged before has none. */
  fault?: string;
}

/** As `publish`, but off this thread, since the target may be a slow share. */
async function finish(draft: string, path: string): Promise<void> {
  const handle = await retryInUse(() => open(draft, 'r+'));
  await handle.sync().finally(() => handle.close());
  await retryInUse(() => removeSideFiles(path));
  await retryInUse(() => rename(draft, path));
}

/** SQLite's own backup takes in the write-ahead log, which a copy of the file would miss. */
export async function copyDatabase(source: string, target: string): Promise<void> {
  const { db, close } = connectToRead(source);
  const draft = draftOf(target);
  try {
    // Without one snapshot held throughout, each commit of the terminal would start the copy again.
    db.exec('BEGIN');
    db.prepare('SELECT 1 FROM day').get();
    await db.backup(draft);
    withDatabase(openDatabase(draft), (copy) => copy.pragma('journal_mode = DELETE'));
    await finish(draft, target);
  } catch (error) {
    await rm(draft, { force: true });
    removeSideFiles(draft);
    throw whenReading(source, diskError(error, target));
  } finally {
    close();
  }
}

async function copyDamaged({ date, path }: DayPath, folder: string): Promise<CopiedDay> {
  const name = basename(path);
  // Never in place of a copy that was made while the file was still whole.
  const taken = existsSync(join(folder, name)) && !name.includes('damaged');
  const target = join(folder, taken ? `${date}.damaged-0.sqlite` : name);
  for (const suffix of ['', '-wal'])
    if (existsSync(path + suffix) && !existsSync(target + suffix))
      await copyFile(path + suffix, target + suffix).catch((error: unknown) => {
        throw diskError(error, target);
      });
  return { date, path: target, outcome: 'damaged' };
}

function chainHolds(file: DayFile, head: string): boolean {
  const state = startOfChain(file.header());
  for (const link of file.links()) {
    if (state.head === head) return true;
    extend(state, link);
  }
  return state.head === head;
}

/** A copy that was left as it is, since it may be the better of the two. */
export class BadCopyError extends InputError {
  override readonly name = 'BadCopyError';
}

function headOfCopy(copy: DayPath, mode: Mode): string {
  const { fault, head } = verifyDay(copy, mode);
  if (!fault && head) return head;
  throw new BadCopyError(
    `${copy.path} is damaged: ${fault?.words}. Move it away, so that a new copy can be made`,
  );
}

/** Both are verified whole, since a changed entry leaves the head that is stored as it was. */
export async function copyDay({ date, path }: DayPath, mode: Mode, folder: string): Promise<CopiedDay> {
  const copy = { date, path: join(folder, basename(path)) };
  const { fault, head } = verifyDay({ date, path }, mode);
  if (fault) throw new DamagedJournalError(path, fault.words);
  if (existsSync(copy.path)) {
    const copied = headOfCopy(copy, mode);
    if (copied === head) return { ...copy, outcome: 'unchanged' };
    if (!DayFile.read(path, (file) => chainHolds(file, copied)))
      throw new BadCopyError(
        `${copy.path} holds other records of that day, and was left as it is. Choose another folder`,
      );
  }
  await copyDatabase(path, copy.path);
  headOfCopy(copy, mode);
  return { ...copy, outcome: 'copied' };
}

export async function targetFolder(dataDir: string, mode: Mode, target: string): Promise<string> {
  const folder = journalDir(target, mode);
  await mkdir(folder, { recursive: true }).catch((error: unknown) => {
    throw new InputError(`${target} cannot take a copy of the records: ${messageOf(diskError(error))}`);
  });
  const own = journalDir(dataDir, mode);
  // Records that are only imports have no folder of days.
  if (existsSync(own) && realpathSync(folder) === realpathSync(own))
    throw new InputError(`${target} is the data folder itself. Choose another folder for the copy`);
  if (existsSync(join(target, mode, 'writer.lock')))
    throw new InputError(`${target} is a terminal's own data folder. Choose another folder for the copy`);
  return folder;
}

/**
 * Works while the terminal writes. Run again, it replaces only a day that has grown from the copy.
 * A bad copy of one day keeps no other from being copied, and is thrown at the end.
 */
export async function backup(
  dataDir: string,
  mode: Mode,
  target: string,
  onProgress?: Progress,
): Promise<CopiedDay[]> {
  const folder = await targetFolder(dataDir, mode, target);
  const copied: CopiedDay[] = [];
  const refused: string[] = [];
  const days = listDays(dataDir, mode);
  for (const [index, day] of days.entries()) {
    onProgress?.(index, days.length);
    try {
      copied.push(await copyDay(day, mode, folder));
    } catch (error) {
      if (error instanceof BadCopyError) refused.push(error.message);
      else if (error instanceof DamagedJournalError)
        copied.push({ ...(await copyDamaged(day, folder)), fault: error.message });
      else throw error;
    }
  }
  for (const day of listDamaged(dataDir, mode)) copied.push(await copyDamaged(day, folder));
  if (refused.length > 0)
    throw new BadCopyError([...refused, ...copied.flatMap(({ fault }) => fault ?? [])].join('. '));
  return copied;
}
