// The firm log on disk: one table of hash-chained rows. It keeps no write-ahead log, so it is always one file.
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FACT_VERSION, type Fact, type FactHeader, type FactKind } from '../../../shared/audit/firm-log/fact';
import { InputError } from '../../../shared/base/errors';
import type { Mode } from '../../../shared/desk/events';
import { sha256 } from '../journal/chain';
import { openDatabase, withDatabase, type Database } from '../journal/driver';
import { codeOf, DamagedJournalError, NewerJournalError, whenReading, whenWriting } from '../journal/errors';

const APPLICATION_ID = 0x42355f46;
const FORMAT = 1;
const WAIT_MS = 10_000;

/** `digest` is the body's SHA-256, which lets the chain be checked without the bodies. */
export interface Row extends FactHeader {
  position: number;
  kind: FactKind;
  digest: string;
  /** The chain's head after this row. */
  head: string;
}

export type RowWithBody = Row & { body: string };

export function firmLogPath(dataDir: string, mode: Mode): string {
  return join(dataDir, mode, 'firm-log.sqlite');
}

export function createSchema(db: Database): void {
  db.pragma(`application_id = ${APPLICATION_ID}`);
  db.pragma(`user_version = ${FORMAT}`);
  // The body comes last, so that SQLite reads the other columns without its overflow pages.
  db.exec(`
    CREATE TABLE facts (position INTEGER PRIMARY KEY, id TEXT NOT NULL, kind TEXT NOT NULL,
      version INTEGER NOT NULL, author TEXT NOT NULL, recorded_us INTEGER NOT NULL, venue_us INTEGER NOT NULL,
      merge_order INTEGER NOT NULL, holds_from TEXT NOT NULL, part_of TEXT, lifted_from TEXT,
      digest TEXT NOT NULL, head TEXT NOT NULL, body TEXT NOT NULL);
    CREATE TRIGGER facts_no_update BEFORE UPDATE ON facts
      BEGIN SELECT RAISE(ABORT, 'the firm log is append-only'); END;
    CREATE TRIGGER facts_no_delete BEFORE DELETE ON facts
      BEGIN SELECT RAISE(ABORT, 'the firm log is append-only'); END`);
}

/** The head of a log with no facts. */
export function firstHead(mode: Mode): string {
  return sha256(JSON.stringify(['firm log', mode]));
}

/** Stands for a whole fact in the chain, so that an evidence pack can prove one fact and withhold the others. */
export function factDigest(fact: FactHeader & Pick<Fact, 'kind'>, bodyDigest: string): string {
  const { id, kind, version, author, recordedUs, venueUs, order, from, partOf, liftedFrom } = fact;
  const columns = [id, kind, version, author, recordedUs, venueUs, order, from, partOf, liftedFrom];
  return sha256(JSON.stringify([...columns, bodyDigest]));
}

export function headAfter(head: string, digestOfFact: string): string {
  return sha256(head + digestOfFact);
}

export class BusyLogError extends InputError {
  override readonly name = 'BusyLogError';
}

function busyOr(path: string, error: unknown): unknown {
  if (codeOf(error) !== 'SQLITE_BUSY') return error;
  return new BusyLogError(`Another program is using ${path}. Try again in a moment`);
}

/** False for a file that its first writer has not yet filled. */
function hasSchema(db: Database): boolean {
  const format = db.pragma('user_version', { simple: true }) as number;
  if (format === 0 && !db.prepare('SELECT 1 FROM sqlite_master').get()) return false;
  if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID || format < 1)
    throw new DamagedJournalError(db.name, 'it is not a Bestfive firm log');
  if (format > FORMAT) throw new NewerJournalError(db.name, format, FORMAT);
  return true;
}

/** Null where there is no log yet. `waitMs` is how long another process's commit is waited for. */
export function readTable<T>(path: string, read: (db: Database) => T, waitMs = WAIT_MS): T | null {
  if (!existsSync(path)) return null;
  const attempt = (readonly: boolean): T | null =>
    withDatabase(openDatabase(path, { readonly, timeout: waitMs }), (db) =>
      hasSchema(db) ? read(db) : null,
    );
  try {
    try {
      return attempt(true);
    } catch (error) {
      // A crash left half a commit, which only a connection that may write can roll back.
      if (codeOf(error) !== 'SQLITE_READONLY_ROLLBACK') throw error;
      return attempt(false);
    }
  } catch (error) {
    if (codeOf(error) === 'SQLITE_CANTOPEN')
      throw new InputError(`${path} cannot be read. Check its permissions`);
    throw busyOr(path, whenReading(path, error));
  }
}

/** One durable commit, with every other writer locked out from its start. */
export function writeTable<T>(path: string, write: (db: Database) => T, waitMs = WAIT_MS): T {
  try {
    mkdirSync(dirname(path), { recursive: true });
    return withDatabase(openDatabase(path, { timeout: waitMs }), (db) =>
      db
        .transaction(() => {
          if (!hasSchema(db)) createSchema(db);
          return write(db);
        })
        .immediate(),
    );
  } catch (error) {
    throw busyOr(path, whenWriting(path, error));
  }
}

/** The rows from `position` on. Those of the kinds in `without` come with an empty body. */
export function rowsFrom(
  db: Database,
  position: number,
  without: Iterable<string>,
  limit = -1,
): RowWithBody[] {
  const kinds = Array.from(without, (kind) => `'${kind}'`).join();
  return db
    .prepare(
      `SELECT position, id, kind, version, author, recorded_us AS recordedUs, venue_us AS venueUs,
        merge_order AS "order", holds_from AS "from", part_of AS partOf, lifted_from AS liftedFrom, digest, head,
        CASE WHEN kind IN (${kinds}) THEN '' ELSE body END AS body
      FROM facts WHERE position >= ? ORDER BY position LIMIT ?`,
    )
    .all(position, limit) as RowWithBody[];
}

export function insertRows(db: Database, rows: readonly RowWithBody[]): void {
  const insert = db.prepare(
    `INSERT INTO facts VALUES (:position, :id, :kind, :version, :author, :recordedUs, :venueUs, :order, :from,
      :partOf, :liftedFrom, :digest, :head, :body)`,
  );
  for (const row of rows) insert.run(row);
}

/** Throws unless `row` comes next in a chain of `count` rows that ends in `head`. */
export function checkLink(path: string, row: Row, count: number, head: string): void {
  if (row.position !== count + 1) throw new DamagedJournalError(path, `fact ${count + 1} is missing`);
  if (row.head !== headAfter(head, factDigest(row, row.digest)))
    throw new DamagedJournalError(path, `fact ${row.position} was changed`);
  if (row.version > FACT_VERSION) throw new NewerJournalError(path, row.version, FACT_VERSION);
}

export function checkBody(
  path: string,
  { position, digest }: Pick<Row, 'position' | 'digest'>,
  body: unknown,
): string {
  if (typeof body === 'string' && sha256(body) === digest) return body;
  throw new DamagedJournalError(path, `fact ${position} was changed`);
}
