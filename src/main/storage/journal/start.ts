// What the journal must know of a day before it appends. These reads are short, and happen once a day.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  openSync,
  readSync,
  renameSync,
  statSync,
} from 'node:fs';
import type { Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { retryInUseSync } from '../../base/in-use';
import { DayFile } from './day-file';
import { codeOf, DamagedJournalError, whenWriting } from './errors';
import { SIDE_FILES } from './files';
import type { DayPath } from './folder';

interface DayState {
  sealed: boolean;
  position: number;
}

/** Checking every page of a larger file would hold up a restart in the middle of the day. */
const PAGE_CHECK_LIMIT_BYTES = 32 * 1024 * 1024;
const WRITE_VERSION_OFFSET = 18;
const WRITE_AHEAD_VERSION = 2;

export function inspectDay({ path, date }: DayPath, mode: Mode): DayState | DamagedJournalError {
  try {
    return DayFile.read(path, (file) => {
      const header = file.header();
      if (header.mode !== mode || header.date !== date)
        throw new InputError(
          `${path} holds the ${header.mode} records of ${header.date}, and does not belong in this folder under that name`,
        );
      const sealed = file.seal() !== null;
      if (!sealed && statSync(path).size <= PAGE_CHECK_LIMIT_BYTES) {
        const finding = file.db.pragma('quick_check(1)', { simple: true }) as string;
        if (finding !== 'ok') throw new DamagedJournalError(path, finding.replaceAll('\n', ' '));
      }
      // The writer will go on from this head, so it must be readable.
      file.head();
      return { sealed, position: file.lastPosition() };
    });
  } catch (error) {
    if (error instanceof DamagedJournalError) return error;
    throw error;
  }
}

/** Whether the file is still in write-ahead mode, which one byte of SQLite's header tells. */
export function isLogged({ path }: DayPath): boolean {
  const version = Buffer.alloc(1);
  try {
    const descriptor = openSync(path, 'r');
    try {
      readSync(descriptor, version, 0, 1, WRITE_VERSION_OFFSET);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Inspecting it names the cause.
    return true;
  }
  return version[0] === WRITE_AHEAD_VERSION;
}

export function checkWritable(path: string): void {
  try {
    accessSync(path, constants.W_OK);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw whenWriting(path, error);
  }
}

/** Keeps a damaged file, with its log, under a name that verification reports. Returns that name. */
export function setAside(path: string): string {
  for (let count = 1; ; count++) {
    const kept = path.replace(/\.sqlite$/, `.damaged-${count}.sqlite`);
    if (existsSync(kept)) continue;
    for (const suffix of [...SIDE_FILES, ''].filter((ending) => existsSync(path + ending)))
      // The day is not open yet, so no pull waits on this thread.
      retryInUseSync(() => renameSync(path + suffix, kept + suffix));
    return kept;
  }
}
