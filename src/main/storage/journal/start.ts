// What the journal must know of a day before it appends. These reads are short, and happen once a day.
import { accessSync, constants, existsSync, renameSync, statSync } from 'node:fs';
import type { Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { DayFile } from './day-file';
import { codeOf, DamagedJournalError, whenWriting } from './errors';
import { SIDE_FILES } from './files';
import type { DayPath } from './folder';

export interface DayState {
  sealed: boolean;
  /** Still in write-ahead mode. */
  logged: boolean;
  position: number;
}

/** Checking every page of a larger file would hold up a restart in the middle of the day. */
const PAGE_CHECK_LIMIT_BYTES = 32 * 1024 * 1024;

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
      const logged = file.db.pragma('journal_mode', { simple: true }) === 'wal';
      return { sealed, logged, position: file.lastPosition() };
    });
  } catch (error) {
    if (error instanceof DamagedJournalError) return error;
    throw error;
  }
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
      renameSync(path + suffix, kept + suffix);
    return kept;
  }
}
