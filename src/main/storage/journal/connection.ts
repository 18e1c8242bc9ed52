import { copyFileSync, chmodSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { InputError, messageOf } from '../../../shared/base/errors';
import { openDatabase, withDatabase, type Database } from './driver';
import { codeOf, whenReading } from './errors';
import { formatOf, migrate, MIGRATIONS, type Migration } from './schema';

interface Connection {
  db: Database;
  close(): void;
}

function openCopy(path: string, migrations: readonly Migration[], copy: (to: string) => void): Connection {
  const folder = mkdtempSync(join(tmpdir(), 'bestfive-'));
  let db: Database | undefined;
  const close = (): void => {
    db?.close();
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    copy(join(folder, basename(path)));
    db = openDatabase(join(folder, basename(path)));
    migrate(db, migrations);
    return { db, close };
  } catch (error) {
    close();
    if (!['EACCES', 'EISDIR'].includes(codeOf(error))) throw whenReading(path, error);
    throw new InputError(`${path} cannot be read: ${messageOf(error)}`);
  }
}

function copyWithLog(path: string, to: string): void {
  for (const suffix of ['', '-wal', '-journal'].filter((ending) => existsSync(path + ending))) {
    copyFileSync(path + suffix, to + suffix);
    chmodSync(to + suffix, 0o600);
  }
}

/** Never writes to `path`. A file that must be recovered or migrated first is read from a temporary copy. */
export function connectToRead(path: string, migrations = MIGRATIONS): Connection {
  if (!existsSync(path)) throw new InputError(`${path}: no such file`);
  let db: Database | undefined;
  try {
    db = openDatabase(path, { readonly: true });
    if (formatOf(db, migrations) === 1 + migrations.length) return { db, close: db.close.bind(db) };
  } catch (error) {
    db?.close();
    if (!/^SQLITE_(CANTOPEN|READONLY)/.test(codeOf(error))) throw whenReading(path, error);
    return openCopy(path, migrations, (to) => copyWithLog(path, to));
  }
  return withDatabase(db, (old) => openCopy(path, migrations, (to) => old.prepare('VACUUM INTO ?').run(to)));
}
