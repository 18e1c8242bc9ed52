import { createRequire } from 'node:module';
import { join } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { InputError } from '../../../shared/base/errors';
import { ROOT } from '../../base/paths';

export type Database = Sqlite.Database;
export type Statement<Result = unknown> = Sqlite.Statement<unknown[], Result>;

// better-sqlite3 13 needs N-API 10 and crashes Node 20, so it must not even be loaded there.
const DRIVER = Number(process.versions.napi) >= 10 ? 'better-sqlite3' : 'better-sqlite3-node20';
const load = createRequire(join(ROOT, 'package.json'));

function driver(): typeof Sqlite {
  try {
    return load(DRIVER) as typeof Sqlite;
  } catch (error) {
    // npm goes on without an optional package that fails to compile.
    if ((error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND') throw error;
    const remedy =
      'Use Node 22 or later, or install Python, make and a C++ compiler and install Bestfive again';
    throw new InputError(`the SQLite driver for Node ${process.versions.node} is not installed. ${remedy}`, {
      cause: error,
    });
  }
}

export function openDatabase(path: string, options: Sqlite.Options = {}): Database {
  return new (driver())(path, options);
}

export function withDatabase<T>(db: Database, use: (db: Database) => T): T {
  try {
    return use(db);
  } finally {
    db.close();
  }
}
