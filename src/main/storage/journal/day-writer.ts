import type { KeyObject } from 'node:crypto';
import type { EpochUs } from '../../../shared/market/time';
import { extend, formText, linkOf, sha256, type ChainState, type DayHeader, type Part } from './chain';
import { DayFile } from './day-file';
import { openDatabase, withDatabase, type Database } from './driver';
import { codeOf } from './errors';
import { draftOf, publish, removeSideFiles } from './files';
import type { PartHeader } from './part';
import { pack, type Form } from './row';
import { createSchema, migrate } from './schema';
import { signStatement } from './seal';

export interface Batch {
  positions: number[];
  /** The JSON of the event at each position. Text crosses between threads faster than objects do. */
  rows: string[];
  parts: { header: PartHeader; data: Uint8Array }[];
}

const ROWS_TO_A_MARK = 256;

export function createDay(path: string, header: DayHeader): void {
  const { date, mode, format, createdUs, publicKey, predecessor, replaces } = header;
  const draft = draftOf(path);
  withDatabase(openDatabase(draft), (db) =>
    db.transaction(() => {
      createSchema(db);
      const before = [predecessor?.date ?? null, predecessor?.head ?? null];
      const insert = db.prepare('INSERT INTO day VALUES (?, ?, ?, ?, ?, ?, ?, ?)');
      insert.run(date, mode, format, createdUs, publicKey, ...before, replaces);
    })(),
  );
  publish(draft, path);
}

/** Folds the write-ahead log into the file. False where a reader has the file open. */
function leaveLog(db: Database): boolean {
  db.pragma('busy_timeout = 0');
  try {
    return db.pragma('journal_mode = DELETE', { simple: true }) === 'delete';
  } catch (error) {
    if (codeOf(error).startsWith('SQLITE_BUSY')) return false;
    throw error;
  }
}

/** Makes a sealed day one file, since a copy made without its log would silently lack rows. */
export function makeSingleFile(path: string, replacesOpenFiles = process.platform !== 'win32'): void {
  const draft = withDatabase(openDatabase(path, { fileMustExist: true }), (db) => {
    // With the log empty, a crash between the steps below cannot apply it to the wrong file.
    const busy = db.pragma('wal_checkpoint(TRUNCATE)', { simple: true });
    if (busy) throw new Error('another program is in the middle of reading it');
    if (leaveLog(db)) return null;
    // Windows lets nothing take an open file's name. The file has every row now, and a later start ends its log.
    if (!replacesOpenFiles) return null;
    // Readers keep the file that they have open, and a copy takes its name.
    const copy = draftOf(path);
    db.prepare('VACUUM INTO ?').run(copy);
    return copy;
  });
  if (draft) publish(draft, path);
  // On Windows SQLite has removed them, unless a reader still holds them.
  if (replacesOpenFiles) removeSideFiles(path);
}

/** Appends to one day. After any error its state is in doubt: abandon it, and open the file again. */
export class DayWriter {
  private readonly file: DayFile;
  private readonly chain: ChainState;
  private readonly forms = new Map<string, { id: number; form: Form }>();
  private lastInBlocks: number;

  private constructor(db: Database) {
    this.file = new DayFile(db, db.name);
    this.chain = this.file.endOfChain();
    this.lastInBlocks = this.file.lastPositionOf('block');
    for (const [id, form] of this.file.forms()) this.forms.set(formText(form), { id, form });
  }

  static open(path: string, tune?: (db: Database) => void): DayWriter {
    const db = openDatabase(path, { fileMustExist: true });
    try {
      migrate(db);
      db.pragma('journal_mode = WAL');
      db.pragma('synchronous = FULL');
      // On macOS a plain fsync stops at the drive's cache.
      db.pragma('fullfsync = ON');
      tune?.(db);
      return new DayWriter(db);
    } catch (error) {
      db.close();
      throw error;
    }
  }

  get head(): string {
    return this.file.head();
  }

  /** One commit. A commit that reported failure may have reached the disk, so what is there already is skipped. */
  write({ positions, rows, parts }: Batch): void {
    this.file.query('BEGIN IMMEDIATE').run();
    positions.forEach((position, index) => {
      if (position > this.chain.lastRow) this.addRow(position, rows[index] as string);
    });
    for (const { header, data } of parts)
      if (header.type !== 'block' || header.lastPosition > this.lastInBlocks) this.addPart(header, data);
    this.file.query('COMMIT').run();
  }

  seal(late: boolean, sealedUs: EpochUs, key: KeyObject, firmLog?: string): void {
    const { file } = this;
    if (file.seal()) return;
    const { date, mode, predecessor } = file.header();
    const { head, rows, lastRow } = this.chain;
    const countOf = (type: Part['type']): number =>
      file.number('SELECT count(*) FROM parts WHERE type = ?', type) ?? 0;
    const count = rows + (file.number('SELECT sum(count) FROM parts') ?? 0);
    const counts = { rows, lastRow, blocks: countOf('block'), count, attachments: countOf('attachment') };
    const seal = signStatement({ date, mode, predecessor, head, ...counts, late, sealedUs, firmLog }, key);
    file.query('INSERT INTO seal VALUES (@statement, @publicKey, @signature)').run(seal);
  }

  /** Leaves one file where it can, so that a plain copy of a stopped terminal's records is whole. */
  close(): void {
    withDatabase(this.file.db, leaveLog);
  }

  /** Writes the whole day to a new file, also where its own has been deleted. */
  copyTo(path: string): void {
    this.file.db.prepare('VACUUM INTO ?').run(path);
  }

  abandon(): void {
    this.file.db.close();
  }

  private addRow(position: number, json: string): void {
    const { file, chain } = this;
    const packed = pack(json);
    const { id, form } = this.stored(packed.form);
    const { venueUs, localUs, ref, fields } = packed.values;
    extend(chain, { type: 'row', position, form, venueUs, localUs, ref, fields });
    const insert = file.query('INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)');
    insert.run(position, id, venueUs, localUs, ref, fields, linkOf(chain.head));
    if (chain.rows % ROWS_TO_A_MARK === 0)
      file.query('INSERT INTO marks VALUES (@lastRow, @rows, @highUs, @head)').run(chain);
  }

  private stored(form: Form): { id: number; form: Form } {
    const text = formText(form);
    let known = this.forms.get(text);
    if (!known) {
      const insert = this.file.query(
        'INSERT INTO forms VALUES (NULL, @kind, @isin, @trader, @algorithm, @marketMaking, @refField, @template)',
      );
      this.forms.set(text, (known = { id: Number(insert.run(form).lastInsertRowid), form }));
    }
    return known;
  }

  private addPart(header: PartHeader, data: Uint8Array): void {
    const { file, chain } = this;
    const id = Number(file.query('INSERT INTO blobs (data) VALUES (?)').run(data).lastInsertRowid);
    const part: Part = { ...header, id, afterRow: chain.lastRow, digest: sha256(data) };
    extend(chain, part);
    const insert = file.query(
      `INSERT INTO parts VALUES (@id, @afterRow, @type, @name, @version, @firstPosition, @lastPosition,
        @count, @highUs, @size, @digest, @link)`,
    );
    insert.run({ ...part, link: linkOf(chain.head) });
    if (header.type === 'block') this.lastInBlocks = header.lastPosition;
  }
}
