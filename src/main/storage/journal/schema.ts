// The layout of a day's file. Stored days must open in every later version, so change it only by a migration.
import type { Database } from './driver';
import { DamagedJournalError, NewerJournalError } from './errors';
import { Layout } from './layout';

/** Takes a file one format further. It may rearrange storage, but never what the chain covers. */
export type Migration = (db: Database) => void;

/** The first takes format 1 to format 2, and so on. */
export const MIGRATIONS: readonly Migration[] = [];
export const FORMAT = 1 + MIGRATIONS.length;

/** The most values that the `events` view puts back into a template. */
export const MAX_VALUES = 16;

const APPLICATION_ID = 0x42355f4a;

const values = Array.from({ length: MAX_VALUES }, (_, n) => `json_quote(json_extract(fields, '$[${n}]'))`);

const EVENTS_VIEW = `CREATE VIEW events AS
  SELECT position, kind, venue_us, local_us, isin, trader, algorithm, market_making, ref,
    CASE WHEN template IS NULL THEN fields ELSE printf(template, ${values.join(', ')}) END AS body
  FROM entries JOIN forms ON forms.id = entries.form`;

const TABLES = {
  day: `date TEXT NOT NULL, mode TEXT NOT NULL, format INTEGER NOT NULL, created_us INTEGER NOT NULL,
    public_key TEXT NOT NULL, predecessor_date TEXT, predecessor_head TEXT, replaces TEXT`,
  forms: `id INTEGER PRIMARY KEY, kind TEXT NOT NULL, isin TEXT, trader TEXT, algorithm TEXT,
    market_making INTEGER, ref_field TEXT, template TEXT`,
  entries: `position INTEGER PRIMARY KEY, form INTEGER NOT NULL, venue_us INTEGER NOT NULL,
    local_us INTEGER NOT NULL, ref TEXT, fields TEXT NOT NULL, link INTEGER NOT NULL`,
  marks: `position INTEGER PRIMARY KEY, row_count INTEGER NOT NULL, high_us INTEGER NOT NULL, head TEXT NOT NULL`,
  parts: `id INTEGER PRIMARY KEY, after_row INTEGER NOT NULL, type TEXT NOT NULL, name TEXT NOT NULL,
    version INTEGER NOT NULL, first_position INTEGER NOT NULL, last_position INTEGER NOT NULL,
    count INTEGER NOT NULL, high_us INTEGER NOT NULL, size INTEGER NOT NULL, digest TEXT NOT NULL,
    link INTEGER NOT NULL`,
  blobs: 'id INTEGER PRIMARY KEY, data BLOB NOT NULL',
  seal: 'statement TEXT NOT NULL, public_key TEXT NOT NULL, signature TEXT NOT NULL',
};

/** Format 1 and then each migration, so that a new file and a migrated one have the very same schema. */
export function createSchema(db: Database): void {
  db.pragma(`application_id = ${APPLICATION_ID}`);
  db.pragma('user_version = 1');
  for (const [table, columns] of Object.entries(TABLES)) db.exec(`CREATE TABLE ${table} (${columns})`);
  for (const table of Object.keys(TABLES))
    db.exec(`
      CREATE TRIGGER ${table}_no_update BEFORE UPDATE ON ${table}
        BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;
      CREATE TRIGGER ${table}_no_delete BEFORE DELETE ON ${table}
        BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END;
      CREATE TRIGGER ${table}_sealed BEFORE INSERT ON ${table} WHEN EXISTS (SELECT 1 FROM seal)
        BEGIN SELECT RAISE(ABORT, 'the day is sealed'); END`);
  db.exec(`
    CREATE INDEX entries_by_form ON entries (form);
    CREATE INDEX forms_by_kind ON forms (kind);
    CREATE INDEX forms_by_isin ON forms (isin);
    CREATE INDEX parts_by_position ON parts (type, last_position);
    ${EVENTS_VIEW}`);
  migrate(db);
}

/** Lifts the triggers that keep a file append-only, for a migration or for a copy. */
export function whileUnguarded(db: Database, change: () => void): void {
  const triggers = db.prepare("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").raw().all();
  for (const [name] of triggers as string[][]) db.exec(`DROP TRIGGER "${name?.replaceAll('"', '""')}"`);
  change();
  for (const [, sql = ''] of triggers as string[][]) db.exec(sql);
}

export function formatOf(db: Database, migrations = MIGRATIONS): number {
  const format = db.pragma('user_version', { simple: true }) as number;
  if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID || format < 1)
    throw new DamagedJournalError(db.name, 'it is not a Bestfive journal');
  if (format > 1 + migrations.length) throw new NewerJournalError(db.name, format, 1 + migrations.length);
  return format;
}

/** All steps or none. */
export function migrate(db: Database, migrations = MIGRATIONS): void {
  const steps = migrations.slice(formatOf(db, migrations) - 1);
  if (steps.length === 0) return;
  db.transaction(() => {
    whileUnguarded(db, () => steps.forEach((step) => step(db)));
    db.pragma(`user_version = ${1 + migrations.length}`);
  })();
}

export const DAY_LAYOUT = new Layout(createSchema);
