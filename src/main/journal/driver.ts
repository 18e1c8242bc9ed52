import { createRequire } from 'node:module';
import { join } from 'node:path';
import type Sqlite from 'better-sqlite3';
import { ROOT } from '../paths';

export type Database = Sqlite.Database;
export type Statement<Result = unknown> = Sqlite.Statement<unknown[], Result>;

// better-sqlite3 13 needs N-API 10 and crashes Node 20, so it must not even be loaded there.
const DRIVER = Number(process.versions.napi) >= 10 ? 'better-sqlite3' : 'better-sqlite3-node20';
const load = createRequire(join(ROOT, 'package.json'));

export function openDatabase(path: string, options: Sqlite.Options = {}): Database {
  const Driver = load(DRIVER) as typeof Sqlite;
  return new Driver(path, options);
}

export function withDatabase<T>(db: Database, use: (db: Database) => T): T {
  try {
    return use(db);
  } finally {
    db.close();
  }
}
