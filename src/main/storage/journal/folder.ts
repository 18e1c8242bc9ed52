import { readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { codeOf } from './errors';

export { storageWarning } from './storage';

export interface DayPath {
  date: IsoDate;
  path: string;
}

/** Holds a data folder for each practice profile. */
export function profilesDir(dataDir: string): string {
  return join(dataDir, 'profiles');
}

export function journalDir(dataDir: string, mode: Mode): string {
  return join(dataDir, mode, 'journal');
}

export function dayPath(dataDir: string, mode: Mode, date: IsoDate): string {
  return join(journalDir(dataDir, mode), `${date}.sqlite`);
}

function list(dataDir: string, mode: Mode, pattern: RegExp): DayPath[] {
  const folder = journalDir(dataDir, mode);
  try {
    const names = readdirSync(folder).filter((name) => pattern.test(name));
    // `join` would take ten times as long over years of days, and a start lists them often.
    return names.sort().map((name) => ({ date: name.slice(0, 10), path: folder + sep + name }));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error))) return [];
    throw codeOf(error) === 'EACCES' ? new InputError(`${folder} cannot be read: permission denied`) : error;
  }
}

export function listDays(dataDir: string, mode: Mode): DayPath[] {
  return list(dataDir, mode, /^\d{4}-\d\d-\d\d\.sqlite$/);
}

/** Files that were found damaged and set aside. */
export function listDamaged(dataDir: string, mode: Mode): DayPath[] {
  return list(dataDir, mode, /^\d{4}-\d\d-\d\d\.damaged-\d+\.sqlite$/);
}
