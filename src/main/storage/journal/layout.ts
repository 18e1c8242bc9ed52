// A chain covers rows, but a reader sees them through a schema, types and indexes. These checks cover the rest.
import { isDeepStrictEqual } from 'node:util';
import { openDatabase, withDatabase, type Database } from './driver';

interface SchemaObject {
  type: string;
  name: string;
  tbl_name: string;
  sql: string | null;
}

interface Column {
  name: string;
  type: string;
  notnull: number;
}

interface Expected {
  objects: SchemaObject[];
  /** For each table, a query that names the first column with a value of another type. */
  typeQueries: Map<string, string>;
}

/** SQLite orders every number before every text, and every text before every blob. */
function misfit({ name, type, notnull }: Column): string {
  const column = `+"${name}"`;
  const other =
    type === 'TEXT'
      ? `${column} < '' OR ${column} >= x''`
      : type === 'BLOB'
        ? `typeof("${name}") NOT IN ('blob', 'null')`
        : `${column} >= ''`;
  // SQLite would answer a plain IS NULL from the constraint, without looking.
  return notnull ? `${other} OR typeof("${name}") = 'null'` : other;
}

function typeQuery(db: Database, table: string): string {
  const columns = (db.pragma(`table_info("${table}")`) as Column[]).filter(({ type }) => type !== 'ANY');
  const cases = columns.map((column) => `WHEN ${misfit(column)} THEN '${column.name}'`).join(' ');
  return `SELECT CASE ${cases} END AS misfit FROM "${table}" NOT INDEXED WHERE misfit IS NOT NULL LIMIT 1`;
}

function objectsOf(db: Database): SchemaObject[] {
  return db.prepare<[], SchemaObject>('SELECT type, name, tbl_name, sql FROM sqlite_master').all();
}

/** The layout that `create` gives a new file, against which a stored one is compared. */
export class Layout {
  private built: Expected | undefined;

  constructor(private readonly create: (db: Database) => void) {}

  /**
   * Ask before reading any row: until this gives null, a table may be a view and a value anything. A caller that
   * checks the types of a large table as it reads can spare that table's scan.
   */
  fault(db: Database, spared?: string): string | null {
    if (db.pragma('encoding', { simple: true }) !== 'UTF-8') return 'its text encoding was changed';
    return this.schemaFault(db) ?? this.typeFault(db, spared);
  }

  /** Triggers only guard against slips, so a file without them still reads the same. */
  isUnguarded(db: Database): boolean {
    return this.lacking(objectsOf(db)).some(({ type }) => type === 'trigger');
  }

  private get expected(): Expected {
    return (this.built ??= withDatabase(openDatabase(':memory:'), (db) => {
      this.create(db);
      const objects = objectsOf(db);
      const tables = objects.filter(({ type, name }) => type === 'table' && !name.startsWith('sqlite_'));
      return { objects, typeQueries: new Map(tables.map(({ name }) => [name, typeQuery(db, name)])) };
    }));
  }

  private lacking(found: SchemaObject[]): SchemaObject[] {
    return this.expected.objects.filter(({ name }) => !found.some((it) => it.name === name));
  }

  private schemaFault(db: Database): string | null {
    const found = objectsOf(db);
    const unmatched = new Map(this.expected.objects.map((it) => [it.name, it]));
    for (const object of found) {
      const wanted = unmatched.get(object.name);
      if (!wanted) return `the ${object.type} ${object.name} was added`;
      if (!isDeepStrictEqual(object, wanted)) return `the ${wanted.type} ${wanted.name} was changed`;
      unmatched.delete(object.name);
    }
    const lost = this.lacking(found).find(({ type }) => type !== 'trigger');
    return lost ? `the ${lost.type} ${lost.name} was removed` : null;
  }

  private typeFault(db: Database, spared?: string): string | null {
    for (const [table, sql] of this.expected.typeQueries) {
      const column = table !== spared && db.prepare<[], string>(sql).pluck().get();
      if (column) return `${table}.${column} holds a value of the wrong type`;
    }
    return null;
  }
}

/** SQLite's own check of every page, and that each index agrees with its table. */
export function pageFault(db: Database): string | null {
  const finding = db.pragma('integrity_check(1)', { simple: true }) as string;
  return finding === 'ok' ? null : finding.replaceAll('\n', ' ');
}
