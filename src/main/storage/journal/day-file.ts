// Reads the tables of one day, for the reader, the verifier and the writer alike.
import { extend, startOfChain, type ChainState, type DayHeader, type Link, type Part } from './chain';
import { connectToRead } from './connection';
import type { Database, Statement } from './driver';
import { DamagedJournalError, whenReading } from './errors';
import type { Form } from './row';
import { sealedHead, type StoredSeal } from './seal';

const PAGE = 2000;
/** A short page is seldom alive, and so copied, when the young heap is collected. */
export const SHORT_PAGE = 256;
/** Far shorter than the way from mark to mark, or every page could end just before one, and none be skipped. */
const UNSKIPPED_PAGE = 16;

const isExact = (column: string): string =>
  `typeof(${column}) = 'integer' AND ${column} BETWEEN 0 AND ${Number.MAX_SAFE_INTEGER}`;
/**
 * A row as one text, which SQLite writes and hands over much faster than its values. It is null wherever our JSON of
 * them could differ. JSON has no line end, so the fields follow the first.
 */
const STAMPED_ROWS = `SELECT CASE
    WHEN ${isExact('venue_us')} AND ${isExact('local_us')} AND typeof(form) = 'integer' AND typeof(link) = 'integer'
      AND typeof(ref) != 'blob' AND typeof(fields) = 'text'
    THEN json_array(position, form, link, venue_us, local_us, ref) || char(10) || fields END
  FROM entries WHERE position > ? AND position <= ? ORDER BY position LIMIT ${SHORT_PAGE}`;

interface StampedRow extends Pick<RowLink, 'position' | 'form' | 'fields' | 'link'> {
  stamp: string;
}

type StoredRow = [number, number, number, number, string | null, string, number];
type StoredHeader = Omit<DayHeader, 'predecessor'> & { beforeDate: string | null; beforeHead: string | null };
export type RowLink = Extract<Link, { type: 'row' }>;
type PartLink = Part & { link: number };

export class DayFile {
  private readonly statements = new Map<string, Statement>();
  private readonly knownForms = new Map<number, Form>();
  private lastFormId = -Infinity;

  constructor(
    readonly db: Database,
    readonly path: string,
  ) {}

  /** Opens `path` for as long as `use` runs, and shows it one moment of a file that may be growing. */
  static read<T>(path: string, use: (file: DayFile) => T): T {
    const { db, close } = connectToRead(path);
    try {
      db.exec('BEGIN');
      return use(new DayFile(db, path));
    } catch (error) {
      throw whenReading(path, error);
    } finally {
      close();
    }
  }

  query<Result>(sql: string): Statement<Result> {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.db.prepare(sql)));
    return statement as Statement<Result>;
  }

  /** The single number that `sql` selects, if any. */
  number(sql: string, ...parameters: unknown[]): number | undefined {
    return (
      this.query<number | null>(sql)
        .pluck()
        .get(...parameters) ?? undefined
    );
  }

  header(): DayHeader {
    const [stored, second] = this.query<StoredHeader>(
      `SELECT date, mode, format, created_us AS createdUs, public_key AS publicKey, replaces,
        predecessor_date AS beforeDate, predecessor_head AS beforeHead FROM day`,
    ).all();
    if (!stored || second) throw new DamagedJournalError(this.path, 'it does not name one day');
    const { beforeDate, beforeHead, ...header } = stored;
    if (beforeDate === null && beforeHead !== null)
      throw new DamagedJournalError(this.path, 'it names a head before it, but no day');
    return { ...header, predecessor: beforeDate === null ? null : { date: beforeDate, head: beforeHead } };
  }

  seal(): StoredSeal | null {
    const sql = 'SELECT statement, public_key AS publicKey, signature FROM seal';
    const [seal, second] = this.query<StoredSeal>(sql).all();
    if (second) throw new DamagedJournalError(this.path, 'it has two seals');
    return seal ?? null;
  }

  forms(): ReadonlyMap<number, Form> {
    const added = this.query<Form & { id: number }>(
      `SELECT id, kind, isin, trader, algorithm, market_making AS marketMaking, ref_field AS refField, template
        FROM forms WHERE id > ? ORDER BY id`,
    ).all(this.lastFormId);
    for (const { id, ...form } of added) {
      this.knownForms.set(id, form);
      this.lastFormId = id;
    }
    return this.knownForms;
  }

  /** One query's worth. No statement stays open, so a reader that pauses never holds the writer up. */
  rowsWhere(condition: string, parameters: unknown[], limit = PAGE): RowLink[] {
    const stored = this.query<StoredRow>(
      `SELECT position, form, venue_us, local_us, ref, fields, link FROM entries
        WHERE ${condition} ORDER BY position LIMIT ${limit}`,
    )
      .raw()
      .all(...parameters);
    const forms = this.forms();
    return stored.map((row) => ({
      type: 'row',
      position: row[0],
      form: forms.get(row[1]),
      venueUs: row[2],
      localUs: row[3],
      ref: row[4],
      fields: row[5],
      link: row[6],
    }));
  }

  *rowsAfter(position: number, condition = '1', parameters: unknown[] = []): Generator<RowLink> {
    for (let after = position; ;) {
      const page = this.rowsWhere(`position > ? AND ${condition}`, [after, ...parameters]);
      yield* page;
      const last = page[PAGE - 1];
      if (!last) return;
      after = last.position;
    }
  }

  parts(clauses: string, ...parameters: unknown[]): PartLink[] {
    return this.query<PartLink>(
      `SELECT id, after_row AS afterRow, type, name, version, first_position AS firstPosition,
        last_position AS lastPosition, count, high_us AS highUs, size, digest, link FROM parts ${clauses}`,
    ).all(...parameters);
  }

  /** The compressed data of a part. */
  blob(id: number): Buffer | undefined {
    const data = this.query('SELECT data FROM blobs WHERE id = ?').pluck().get(id);
    return Buffer.isBuffer(data) ? data : undefined;
  }

  /** The next rows, with no more than their hashes need. It stops before one whose values are odd. */
  stampedRows(after: number, until: number): StampedRow[] {
    const forms = this.forms();
    const rows: StampedRow[] = [];
    for (const text of this.query<string | null>(STAMPED_ROWS).pluck().all(after, until)) {
      if (text === null) break;
      const form = text.indexOf(',') + 1;
      const link = text.indexOf(',', form) + 1;
      const stamp = text.indexOf(',', link) + 1;
      const fields = text.indexOf('\n', stamp) + 1;
      rows.push({
        position: Number(text.slice(1, form - 1)),
        form: forms.get(Number(text.slice(form, link - 1))),
        link: Number(text.slice(link, stamp - 1)),
        stamp: text.slice(stamp, fields - 1),
        fields: text.slice(fields),
      });
    }
    return rows;
  }

  /**
   * The chain in its own order, from just after the row at `afterRow`. `skip` may deal with the next rows itself, up to
   * the one that a part follows, and returns the position that it got to.
   */
  *links(
    afterRow = -Infinity,
    skip: (after: number, until: number) => number = (after) => after,
  ): Generator<Link> {
    const parts = this.parts('WHERE after_row >= ? ORDER BY id DESC', afterRow);
    const nextPartAfter = (): number => parts.at(-1)?.afterRow ?? Infinity;
    for (let after: number | undefined = afterRow; after !== undefined;) {
      const skipped = skip(after, nextPartAfter());
      const limit: number = skipped === after ? UNSKIPPED_PAGE : 1;
      const page: RowLink[] = this.rowsWhere('position > ?', [skipped], limit);
      for (const row of page) {
        while (nextPartAfter() < row.position) yield parts.pop() as PartLink;
        yield row;
      }
      after = page[limit - 1]?.position;
    }
    yield* parts.reverse();
  }

  /** The chain's state every few hundred rows, the latest first. */
  marks(limit = -1): ChainState[] {
    return this.query<ChainState>(
      `SELECT head, row_count AS rows, position AS lastRow, high_us AS highUs
        FROM marks ORDER BY position DESC LIMIT ?`,
    ).all(limit);
  }

  /** Where the chain stands, the seal aside. It trusts the last mark: only verification checks the past. */
  endOfChain(): ChainState {
    const state = this.marks(1)[0] ?? startOfChain(this.header());
    for (const link of this.links(state.lastRow)) extend(state, link);
    return state;
  }

  head(): string {
    const seal = this.seal();
    return seal ? sealedHead(seal) : this.endOfChain().head;
  }

  lastPositionOf(type: Part['type']): number {
    return this.number('SELECT max(last_position) FROM parts WHERE type = ?', type) ?? 0;
  }

  lastPosition(): number {
    const lastRow = this.number('SELECT max(position) FROM entries') ?? 0;
    return Math.max(lastRow, this.lastPositionOf('block'), this.lastPositionOf('attachment'));
  }
}
