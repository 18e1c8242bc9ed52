import { accessSync, constants, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { openDatabase, type Database } from './driver';
import { codeOf, whenWriting } from './errors';
import { journalDir } from './folder';

/**
 * Claims the folder for one writer, and returns what frees it. Node has no file locks, but SQLite's are the
 * system's own, which end with the process however it dies.
 */
export function lockFolder(dataDir: string, mode: Mode): () => void {
  const folder = journalDir(dataDir, mode);
  let db: Database | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    db = openDatabase(join(dataDir, mode, 'writer.lock'), { timeout: 0 });
    db.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    return db.close.bind(db);
  } catch (error) {
    db?.close();
    const code = codeOf(error);
    if (code === 'ENOTDIR' || code === 'EEXIST')
      throw new InputError(`${dataDir} cannot hold records: a file is in the way`);
    if (code !== 'SQLITE_BUSY') throw whenWriting(folder, error);
    throw new InputError(
      `another Bestfive is already writing the ${mode} records in ${dataDir}. Close it, or choose another --data-dir`,
    );
  }
}
