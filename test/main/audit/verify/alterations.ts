// Random changes to a stored file. They learn its tables from the file itself, so a new column is covered too.
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { Database } from '../../../../src/main/storage/journal/driver';
import type { Random } from '../../../../src/venue/random';
import { redefine, tamper } from '../../storage/journal/tamper';

interface Target {
  db: Database;
  random: Random;
  table: string;
  column: string;
  columns: string[];
  /** A condition that picks one row. */
  row: string;
}

const list = (db: Database, sql: string) => db.prepare(sql).pluck().all() as string[];
const named = (db: Database, type: string) =>
  list(db, `SELECT name FROM sqlite_master WHERE type = '${type}'`);

function run({ db }: Target, sql: string) {
  db.exec(sql);
  return sql;
}

function otherValue({ random, table, column }: Target) {
  return random.pick([
    `${column} + 1`,
    `${column} - 1`,
    `${column} + 0.5`,
    `-${column}`,
    `${column} || ' '`,
    `${column} || char(0) || 'x'`,
    `upper(${column})`,
    `replace(${column}, '1', '2')`,
    `CAST(${column} AS BLOB)`,
    `CAST(${column} AS TEXT)`,
    `(SELECT min(${column}) FROM ${table})`,
    `(SELECT max(${column}) FROM ${table})`,
    "'dayOpened'",
    '0',
    'NULL',
    'NULL',
  ]);
}

function changeRows(target: Target) {
  const { db, random, table, column, columns, row } = target;
  const [key] = list(db, `SELECT name FROM pragma_table_info('${table}') WHERE pk`);
  const copied = columns.map((it) => (it === column ? otherValue(target) : it === key ? 'NULL' : it));
  const update = `UPDATE ${table} SET ${column} = ${otherValue(target)}`;
  const contents = () =>
    list(
      db,
      `SELECT group_concat(${columns.map((it) => `hex(${it}) || typeof(${it})`).join(' || ')}) FROM ${table}`,
    )[0];
  const before = contents();
  const sql = run(
    target,
    random.pick([
      `${update} WHERE ${row}`,
      `${update} WHERE ${row}`,
      update,
      `INSERT INTO ${table} SELECT ${copied.join()} FROM ${table} WHERE ${row}`,
      `INSERT INTO ${table} SELECT ${copied.join()} FROM ${table} WHERE ${row}`,
      `DELETE FROM ${table} WHERE ${row}`,
      `DELETE FROM ${table} WHERE ${row.replace('=', '>=')}`,
    ]),
  );
  return contents() === before ? null : sql;
}

/** Changes rows while the column has another type or no constraint, and may put the definition back. */
function changeColumn(target: Target) {
  const { db, random, table, column } = target;
  const type = random.pick(['$1', '$1', 'BLOB', 'TEXT', 'REAL', '$1 COLLATE NOCASE', '$1 COLLATE RTRIM']);
  const definition = new RegExp(`(?<=\\b${column} )(TEXT|INTEGER|BLOB)( NOT NULL)?`);
  const restore = redefine(db, table, (sql) => sql.replace(definition, type));
  const rows = random.chance(0.8) ? changeRows(target) : '';
  if (rows === null) return null;
  const restored = random.chance(0.7) && (restore(), true);
  return `${table}.${column} as ${type}; ${rows}${restored ? '; definition put back' : ''}`;
}

function changeIndex(target: Target) {
  const { db, random } = target;
  if (named(db, 'index').length === 0) return changeSchema(target);
  const index = random.pick(named(db, 'index'));
  const kept = `WHERE rowid % 3 != ${random.integer(0, 2)}`;
  const restore = redefine(db, index, (sql) => `${sql} ${kept}`);
  db.exec(`REINDEX ${index}`);
  restore();
  return `${index} holds only the rows ${kept}`;
}

function changeSchema(target: Target) {
  const { db, random, table, column, row } = target;
  return run(
    target,
    random.pick([
      `ALTER TABLE ${table} ADD COLUMN extra DEFAULT 1`,
      `ALTER TABLE ${table} RENAME COLUMN ${column} TO other`,
      `ALTER TABLE ${table} RENAME TO hidden; CREATE VIEW ${table} AS SELECT * FROM hidden WHERE NOT ${row}`,
      `CREATE INDEX extra ON ${table} (${column} DESC)`,
      `CREATE TRIGGER extra BEFORE INSERT ON ${table} BEGIN SELECT RAISE(IGNORE); END`,
      ...named(db, 'index').map((index) => `DROP INDEX ${index}`),
      'DROP VIEW IF EXISTS events; CREATE VIEW events AS SELECT 1',
      'ANALYZE',
      'VACUUM',
      'PRAGMA journal_mode = WAL',
      'PRAGMA application_id = 1',
      `PRAGMA user_version = ${random.pick([0, 99])}`,
    ]),
  );
}

/** Null where SQLite refused the change, or it changed nothing. */
function alterDatabase(path: string, random: Random) {
  const before = readFileSync(path);
  let words: string | null = null;
  try {
    tamper(path, (db) => {
      const table = random.pick(
        named(db, 'table').filter((it) => list(db, `SELECT 1 FROM ${it}`).length > 0),
      );
      const columns = list(db, `SELECT name FROM pragma_table_info('${table}')`);
      const row = `rowid = ${random.pick(list(db, `SELECT rowid FROM ${table}`))}`;
      const change = random.pick([
        changeRows,
        changeRows,
        changeColumn,
        changeColumn,
        changeIndex,
        changeSchema,
      ]);
      words = change({ db, random, table, columns, column: random.pick(columns), row });
    });
  } catch (error) {
    if (!String((error as { code?: string }).code).startsWith('SQLITE_')) throw error;
  }
  // The triggers cannot be put back on a view, but the change itself was made.
  if (words === null) writeFileSync(path, before);
  return words;
}

function alterBytes(path: string, random: Random) {
  const bytes = readFileSync(path);
  const at = random.integer(0, Math.min(bytes.length, random.pick([100, Infinity, Infinity])) - 1);
  const way = random.pick(['flipped', 'flipped', 'flipped', 'flipped', 'cut', 'removed']);
  bytes[at] ^= 1 << random.integer(0, 7);
  if (way === 'removed') rmSync(path);
  else writeFileSync(path, way === 'cut' ? bytes.subarray(0, at) : bytes);
  return `${way} at byte ${at}`;
}

/** Changes the digits of an entry and gives it a checksum that fits, so that the index itself accepts it. */
function forgeIndexEntry(path: string) {
  const [label, json] = readFileSync(path, 'utf8').split('\n');
  const { basis } = JSON.parse(label);
  const name = /([^\\/]+)\.jsonl$/.exec(path)?.[1];
  const forged = json.replaceAll('1', '2');
  const sha256 = createHash('sha256')
    .update(JSON.stringify([name, basis]) + forged)
    .digest('hex');
  writeFileSync(path, `${JSON.stringify({ basis, sha256 })}\n${forged}\n`);
  return 'forged with its checksum';
}

/** Returns what was done. */
export function alter(path: string, random: Random): string {
  if (path.endsWith('.jsonl') && random.chance(0.7)) return forgeIndexEntry(path);
  if (!path.endsWith('.sqlite') || random.chance(0.12)) return alterBytes(path, random);
  return alterDatabase(path, random) ?? alter(path, random);
}
