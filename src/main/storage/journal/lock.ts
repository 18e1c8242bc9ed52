// One writer for a folder. Node has no file locks, but SQLite's are the system's own, which end with the process
// however it dies.
import { accessSync, constants, mkdirSync, statSync, truncateSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { openDatabase, type Database } from './driver';
import { codeOf, whenWriting } from './errors';
import { journalDir } from './folder';

/** Deleting a lock's file frees its name, and people do delete lock files. One holds until the other is back. */
const NAMES = ['.writer', 'writer.lock'];

export class FolderTakenError extends InputError {
  override readonly name = 'FolderTakenError';
}

function exclusive(path: string): Database {
  const db = openDatabase(path, { timeout: 0 });
  try {
    return db.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    db.close();
    if (codeOf(error) !== 'SQLITE_NOTADB' || statSync(path).size === 0) throw error;
    // Nobody holds it, and what is in it means nothing.
    truncateSync(path);
    return exclusive(path);
  }
}

/** Returns what frees the lock, or null where another program holds it. */
export function tryLock(path: string): (() => void) | null {
  try {
    const db = exclusive(path);
    return () => void db.close();
  } catch (error) {
    if (codeOf(error) === 'SQLITE_BUSY') return null;
    throw whenWriting(path, error);
  }
}

export class FolderLock {
  private readonly held = new Map<string, { db: Database; inode: bigint }>();

  constructor(
    private readonly dataDir: string,
    private readonly mode: Mode,
  ) {
    try {
      for (const name of NAMES) this.take(join(dataDir, mode, name));
    } catch (error) {
      this.release();
      throw error;
    }
  }

  /** Takes again what was deleted or replaced. It waits for the disk off this thread. */
  async renew(): Promise<void> {
    for (const [path, { inode }] of [...this.held]) {
      const [found] = await Promise.allSettled([stat(path, { bigint: true })]);
      if (this.held.has(path) && (found.status === 'rejected' || found.value.ino !== inode)) this.take(path);
    }
  }

  release(): void {
    for (const { db } of this.held.values()) db.close();
    this.held.clear();
  }

  private take(path: string): void {
    const { dataDir, mode } = this;
    const folder = journalDir(dataDir, mode);
    try {
      mkdirSync(folder, { recursive: true });
      accessSync(folder, constants.W_OK);
      const db = exclusive(path);
      this.held.get(path)?.db.close();
      this.held.set(path, { db, inode: statSync(path, { bigint: true }).ino });
    } catch (error) {
      const code = codeOf(error);
      if (code === 'ENOTDIR' || code === 'EEXIST')
        throw new InputError(`${dataDir} cannot hold records: a file is in the way`);
      if (code !== 'SQLITE_BUSY') throw whenWriting(folder, error);
      throw new FolderTakenError(
        `another Bestfive is already writing the ${mode} records in ${dataDir}. Close it, or choose another --data-dir`,
      );
    }
  }
}

/** Claims the folder, and returns what frees it. */
export function lockFolder(dataDir: string, mode: Mode): () => void {
  const lock = new FolderLock(dataDir, mode);
  return () => lock.release();
}
