import type { DeskEvent, Mode } from '../../../shared/desk/events';
import { BULK_KINDS } from '../../../shared/desk/stamp';
import { upgraded } from '../../../shared/desk/versions';
import type { IsoDate } from '../../../shared/market/dates';
import type { EpochUs } from '../../../shared/market/time';
import { withheldDigest, type Part, type Predecessor, type Row, type DayHeader } from './chain';
import { connectToRead } from './connection';
import { DayFile, SHORT_PAGE } from './day-file';
import { DamagedJournalError, whenReading } from './errors';
import { lineMatcher, rowCondition, type Filter } from './filter';
import { decompress, readBlock, type Attachment } from './part';
import { Unpacker } from './row';
import { fingerprintOf, readSeal, type Seal, type StoredSeal } from './seal';

/** What the file says of itself. Only verification shows whether it is true. */
export interface DayInfo {
  date: IsoDate;
  mode: Mode;
  format: number;
  predecessor: Predecessor | null;
  seal: Seal | null;
  head: string;
  /** Of the key that sealed the day, or that is to seal it. */
  fingerprint: string;
  lastPosition: number;
}

export interface Entry {
  position: number;
  event: DeskEvent;
}

interface EventQuery extends Filter {
  afterPosition?: number;
  toPosition?: number;
  /** False leaves out the events in blocks. */
  bulk?: boolean;
  /** Leaves each event in the version that it was written in. */
  asStored?: boolean;
}

const DEFAULT_SEARCH_LIMIT = 200;
/** Positions to a query, which bounds what SQLite sorts when it goes by the index. */
const WINDOW = 16_384;

/** One day, read-only. It may be open while the terminal writes: each call sees what is committed by then. */
export class DayReader {
  private readonly unpacker = new Unpacker();

  private constructor(
    private readonly file: DayFile,
    readonly close: () => void,
  ) {}

  static open(path: string): DayReader {
    const { db, close } = connectToRead(path);
    const reader = new DayReader(new DayFile(db, path), close);
    try {
      reader.atOneMoment(() => reader.file.header());
    } catch (error) {
      close();
      throw error;
    }
    return reader;
  }

  get path(): string {
    return this.file.path;
  }

  get info(): DayInfo {
    return this.atOneMoment(() => {
      const { file } = this;
      const { date, mode, format, predecessor, publicKey } = file.header();
      const stored = file.seal();
      const seal = stored && readSeal(stored);
      const fingerprint = seal?.fingerprint ?? fingerprintOf(publicKey);
      const end = { head: file.head(), lastPosition: file.lastPosition() };
      return { date, mode, format, predecessor, seal, fingerprint, ...end };
    });
  }

  /** As they were written. */
  get stored(): { header: DayHeader; seal: StoredSeal | null } {
    return this.atOneMoment(() => ({ header: this.file.header(), seal: this.file.seal() }));
  }

  /** The kinds of event in its rows. */
  kinds(): string[] {
    return this.atOneMoment(() =>
      this.file.query<string>('SELECT DISTINCT kind FROM forms ORDER BY kind').pluck().all(),
    );
  }

  /** The traders that its rows name. */
  traders(): string[] {
    const sql = 'SELECT DISTINCT trader FROM forms WHERE trader IS NOT NULL ORDER BY trader';
    return this.atOneMoment(() => this.file.query<string>(sql).pluck().all());
  }

  /** Rows and blocks merged in position order, up to where the file ended when the first was asked for. */
  *events(query: EventQuery = {}): Generator<Entry> {
    try {
      const after = query.afterPosition ?? 0;
      const to = Math.min(query.toPosition ?? Infinity, this.file.lastPosition());
      const pages = this.rowPages(query, after, to);
      let rows: Row[] = [];
      let index = 0;
      const nextRow = (): Row | undefined => {
        if (index === rows.length) [rows, index] = [pages.next().value ?? [], 0];
        return rows[index++];
      };
      const read = query.asStored ? (event: DeskEvent): DeskEvent => event : upgraded;
      const entryOf = (stored: Row): Entry => ({
        position: stored.position,
        event: read(this.eventOf(stored)),
      });
      let row = nextRow();
      const match = lineMatcher(query);
      for (const block of query.bulk === false ? [] : this.blocks(query, after, to)) {
        for (const { position, json } of readBlock(this.dataOf(block))) {
          if (position <= after || position > to) continue;
          for (; row && row.position < position; row = nextRow()) yield entryOf(row);
          const event = match(json);
          if (event) yield { position, event: read(event) };
        }
      }
      for (; row; row = nextRow()) yield entryOf(row);
    } catch (error) {
      throw whenReading(this.file.path, error);
    }
  }

  /** Blocks are searched only where `kinds` names a kind in them. Page on with `afterPosition`. */
  search(query: Filter & { afterPosition?: number; limit?: number }): Entry[] {
    const { limit = DEFAULT_SEARCH_LIMIT } = query;
    const found: Entry[] = [];
    if (limit < 1) return found;
    for (const entry of this.events({ ...query, bulk: query.kinds !== undefined }))
      if (found.push(entry) >= limit) break;
    return found;
  }

  /** The position just before the first event later than `venueUs`: what the desk knew at that instant. */
  positionAt(venueUs: EpochUs): number {
    return this.atOneMoment(() => {
      const { file } = this;
      const mark = file.number('SELECT max(position) FROM marks WHERE high_us <= ?', venueUs) ?? 0;
      const laterRow =
        'SELECT position FROM entries WHERE position > ? AND venue_us > ? ORDER BY position LIMIT 1';
      const row = file.number(laterRow, mark, venueUs) ?? file.lastPosition() + 1;
      const [block] = file.parts("WHERE +type = 'block' AND high_us > ? ORDER BY id LIMIT 1", venueUs);
      const lines = block && block.firstPosition < row ? readBlock(this.dataOf(block)) : [];
      const line = lines.find(({ json }) => (JSON.parse(json) as DeskEvent).venueUs > venueUs);
      return Math.min(row, line?.position ?? Infinity) - 1;
    });
  }

  /** The latest of that name. */
  attachment(name: string, options: { atOrBeforePosition?: number } = {}): Attachment | null {
    return this.atOneMoment(() => {
      const [part] = this.file.parts(
        `WHERE type = 'attachment' AND name = ? AND last_position <= ?
          ORDER BY last_position DESC, id DESC LIMIT 1`,
        name,
        options.atOrBeforePosition ?? Infinity,
      );
      return part ? this.attachmentOf(part) : null;
    });
  }

  attachments(): Attachment[] {
    const parts = (): Part[] => this.file.parts("WHERE type = 'attachment' ORDER BY id");
    return this.atOneMoment(() => parts().map((part) => this.attachmentOf(part)));
  }

  private attachmentOf(part: Part): Attachment {
    const { name, lastPosition: position, highUs: venueUs, version } = part;
    return { name, position, venueUs, version, data: decompress(this.dataOf(part)) };
  }

  /** All that `read` asks for is of one state of a file that may be growing. */
  atOneMoment<T>(read: () => T): T {
    try {
      return this.file.db.transaction(read)();
    } catch (error) {
      throw whenReading(this.file.path, error);
    }
  }

  private *rowPages(filter: Filter, after: number, to: number): Generator<Row[], undefined> {
    const { sql, parameters } = rowCondition(filter, this.file.forms());
    // Going by the index, SQLite sorts the window again for each page.
    const limit = parameters.length === 0 ? SHORT_PAGE : undefined;
    for (let from = after; from < to;) {
      const end = Math.min(from + WINDOW, to);
      const condition = `position > ? AND position <= ? AND ${sql}`;
      const page = this.file.rowsWhere(condition, [from, end, ...parameters], limit);
      const present = page.filter((row) => !withheldDigest(row));
      if (present.length > 0) yield present;
      from = page.at(-1)?.position ?? end;
    }
  }

  private *blocks({ kinds, fromUs = -Infinity }: Filter, after: number, to: number): Generator<Part> {
    if (kinds && !kinds.some((kind) => BULK_KINDS.has(kind))) return;
    const clauses = "WHERE type = 'block' AND last_position > ? ORDER BY last_position LIMIT 64";
    for (let from = after; from < to;) {
      const page = this.file.parts(clauses, from);
      for (const block of page) {
        const wanted = !kinds || block.name.split(' ').some((kind) => kinds.includes(kind));
        if (wanted && block.firstPosition <= to && block.highUs >= fromUs) yield block;
      }
      from = page.at(-1)?.lastPosition ?? to;
    }
  }

  private eventOf(row: Row): DeskEvent {
    const { position, form } = row;
    if (!form) throw new DamagedJournalError(this.file.path, `entry ${position} has lost its form`);
    return this.unpacker.unpack(form, row);
  }

  private dataOf(part: Part): Buffer {
    const data = this.file.blob(part.id);
    if (!data) throw new DamagedJournalError(this.file.path, `${part.type} ${part.id} has lost its data`);
    return data;
  }
}
