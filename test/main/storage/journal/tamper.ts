import { openDatabase, withDatabase, type Database } from '../../../../src/main/storage/journal/driver';
import { whileUnguarded } from '../../../../src/main/storage/journal/schema';

/** Rewrites the text that defines a table or an index, and leaves what is stored under it as it is. */
export function redefine(db: Database, name: string, edit: (sql: string) => string) {
  const sql = db.prepare('SELECT sql FROM sqlite_master WHERE name = ?').pluck().get(name) as string;
  db.unsafeMode(true).pragma('writable_schema = ON');
  db.prepare('UPDATE sqlite_master SET sql = ? WHERE name = ?').run(edit(sql), name);
  db.pragma('writable_schema = RESET');
  return () => void redefine(db, name, () => sql);
}

/** Changes a day file as someone with `sqlite3` could. */
export function tamper(path: string, change: string | ((db: Database) => void)) {
  withDatabase(openDatabase(path), (db) => {
    // Each trigger that is lifted is a commit.
    db.pragma('synchronous = OFF');
    whileUnguarded(db, () => (typeof change === 'string' ? db.exec(change) : change(db)));
  });
}
