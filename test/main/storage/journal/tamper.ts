import { openDatabase, withDatabase, type Database } from '../../../../src/main/storage/journal/driver';
import { whileUnguarded } from '../../../../src/main/storage/journal/schema';

/** Changes a day file as someone with `sqlite3` could. */
export function tamper(path: string, change: string | ((db: Database) => void)) {
  withDatabase(openDatabase(path), (db) =>
    whileUnguarded(db, () => (typeof change === 'string' ? db.exec(change) : change(db))),
  );
}
