// Takes a log's changes in any order, and gives them back by instrument and day, in time order.
// A fixed buffer spills to one temporary file, so memory follows the busiest instrument's day, not the log.
import type { IsoDate } from '../../shared/market/dates';
import type { QuoteSide } from '../../shared/market/quote';
import type { QuoteChange } from '../../shared/obligations/ledger';
import { readFully, TempFile } from '../imports/temp-file';

const BUFFER_ROWS = 1 << 17;
/** A row is a time, a quote, and for each side a price, a size and a hidden size. */
const WIDTH = 8;
const TIME = 0;
const QUOTE = 1;
const BID = 2;
const ASK = 5;
const ROW_BYTES = WIDTH * Float64Array.BYTES_PER_ELEMENT;
const RADIX = 2048;

/** One instrument's day. On disk it is a chain of segments, each led by a row that points to the one before. */
interface Part {
  rows: number;
  lastSegmentAt: number;
  lastSegmentRows: number;
  /** Its rows in the buffer, as a linked list. */
  buffered: number;
  head: number;
  tail: number;
}

/**
 * 52 bits in place of a quote id, since a table of ids would grow with the log. Ids clash only
 * among quotes live together on one instrument, with odds of one in 4 × 10^15 a pair.
 */
function fingerprint(id: string): number {
  let low = 0xdeadbeef;
  let high = 0x41c6ce57;
  for (let at = 0; at < id.length; at++) {
    low = Math.imul(low ^ id.charCodeAt(at), 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high ^ id.charCodeAt(at), 0x5f356495);
    high ^= high >>> 13;
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

function at(values: Float64Array | Uint32Array, index: number): number {
  return values[index] ?? 0;
}

function writeSide(values: Float64Array, start: number, side: QuoteSide | null): void {
  values[start] = side?.price ?? 0;
  values[start + 1] = side?.size ?? 0;
  values[start + 2] = side?.hiddenSize ?? 0;
}

function readSide(values: Float64Array, start: number): QuoteSide | null {
  const size = at(values, start + 1);
  return size > 0 ? { price: at(values, start), size, hiddenSize: at(values, start + 2) } : null;
}

function bytesOf(values: Float64Array, firstRow: number, rows: number): Uint8Array {
  return new Uint8Array(values.buffer, firstRow * ROW_BYTES, rows * ROW_BYTES);
}

/** Row numbers by time. A radix sort is stable, so at equal times the later row still comes last. */
function timeOrder(values: Float64Array, rows: number): Uint32Array {
  let order = new Uint32Array(rows);
  let [first, last, sorted] = [Infinity, -Infinity, true];
  for (let row = 0; row < rows; row++) {
    const time = at(values, row * WIDTH + TIME);
    order[row] = row;
    if (time < last) sorted = false;
    first = Math.min(first, time);
    last = Math.max(last, time);
  }
  if (sorted) return order;
  let next = new Uint32Array(rows);
  const digits = new Uint32Array(rows);
  for (let unit = 1; unit <= last - first; unit *= RADIX) {
    const starts = new Uint32Array(RADIX + 1);
    for (let row = 0; row < rows; row++) {
      const digit = ((at(values, row * WIDTH + TIME) - first) / unit) & (RADIX - 1);
      digits[row] = digit;
      starts[digit + 1] = at(starts, digit + 1) + 1;
    }
    for (let digit = 1; digit < RADIX; digit++) starts[digit] = at(starts, digit) + at(starts, digit - 1);
    for (let place = 0; place < rows; place++) {
      const digit = at(digits, at(order, place));
      next[at(starts, digit)] = at(order, place);
      starts[digit] = at(starts, digit) + 1;
    }
    [order, next] = [next, order];
  }
  return order;
}

export class ChangeStore {
  private readonly days = new Map<IsoDate, Map<string, Part>>();
  private readonly buffer: Float64Array;
  private readonly following: Uint32Array;
  private buffered = 0;
  private waiting: Part[] = [];
  private scratch = new Float64Array(0);
  private file: TempFile | undefined;

  constructor(private readonly bufferRows = BUFFER_ROWS) {
    this.buffer = new Float64Array(bufferRows * WIDTH);
    this.following = new Uint32Array(bufferRows);
  }

  add(date: IsoDate, isin: string, { atUs, quoteId, bid, ask, marketMaking }: QuoteChange): void {
    if (this.buffered === this.bufferRows) this.spill();
    const part = this.days.get(date)?.get(isin) ?? this.newPart(date, isin);
    const row = this.buffered++;
    if (part.buffered++ === 0) {
      part.head = row;
      this.waiting.push(part);
    } else {
      this.following[part.tail] = row;
    }
    part.tail = row;
    part.rows++;

    const { buffer } = this;
    const start = row * WIDTH;
    buffer[start + TIME] = atUs;
    // The sign carries the market-making flag.
    buffer[start + QUOTE] = (fingerprint(quoteId) + 1) * (marketMaking ? 1 : -1);
    writeSide(buffer, start + BID, bid);
    writeSide(buffer, start + ASK, ask);
  }

  dates(): IsoDate[] {
    return [...this.days.keys()].sort();
  }

  /** The number of rows by ISIN. */
  rowsOn(date: IsoDate): Map<string, number> {
    return new Map(Array.from(this.days.get(date) ?? [], ([isin, part]) => [isin, part.rows]));
  }

  /** A change's `quoteId` stands for the log's, and is not that text. */
  forEach(date: IsoDate, isin: string, visit: (change: QuoteChange) => void): void {
    const part = this.days.get(date)?.get(isin);
    if (!part) return;
    const values = this.load(part);
    let [quote, quoteId] = [0, ''];
    for (const row of timeOrder(values, part.rows)) {
      const start = row * WIDTH;
      const flagged = at(values, start + QUOTE);
      if (Math.abs(flagged) !== quote) quoteId = String((quote = Math.abs(flagged)));
      visit({
        atUs: at(values, start + TIME),
        quoteId,
        bid: readSide(values, start + BID),
        ask: readSide(values, start + ASK),
        marketMaking: flagged > 0,
      });
    }
  }

  close(): void {
    this.file?.close();
  }

  private newPart(date: IsoDate, isin: string): Part {
    const part = { rows: 0, lastSegmentAt: 0, lastSegmentRows: 0, buffered: 0, head: 0, tail: 0 };
    this.days.set(date, (this.days.get(date) ?? new Map<string, Part>()).set(isin, part));
    return part;
  }

  private scratchFor(rows: number): Float64Array {
    if (this.scratch.length < rows * WIDTH) this.scratch = new Float64Array(Math.ceil(rows * 1.1) * WIDTH);
    return this.scratch;
  }

  private copyBuffered(part: Part, into: Float64Array, firstRow: number): void {
    let row = part.head;
    for (let start = firstRow * WIDTH, left = part.buffered; left > 0; left--, start += WIDTH) {
      for (let field = 0; field < WIDTH; field++) into[start + field] = at(this.buffer, row * WIDTH + field);
      row = at(this.following, row);
    }
  }

  private spill(): void {
    const file = (this.file ??= new TempFile());
    const run = this.scratchFor(this.buffered + this.waiting.length);
    let row = 0;
    for (const part of this.waiting) {
      run.set([part.lastSegmentAt, part.lastSegmentRows], row * WIDTH);
      this.copyBuffered(part, run, row + 1);
      part.lastSegmentAt = file.size + row * ROW_BYTES;
      part.lastSegmentRows = part.buffered;
      row += 1 + part.buffered;
      part.buffered = 0;
    }
    file.append(bytesOf(run, 0, row));
    this.buffered = 0;
    this.waiting = [];
  }

  /** The part's rows in the order in which they came, filled in from the last. */
  private load(part: Part): Float64Array {
    const values = this.scratchFor(part.rows);
    const link = new Float64Array(WIDTH);
    let row = part.rows - part.buffered;
    this.copyBuffered(part, values, row);
    link.set([part.lastSegmentAt, part.lastSegmentRows]);
    while (this.file && row > 0) {
      const [position = 0, rows = 0] = link;
      row -= rows;
      const bytes = readFully(this.file.fd, bytesOf(values, row, rows), position + ROW_BYTES);
      if (rows === 0 || bytes < rows * ROW_BYTES) throw new Error('the temporary file was cut short');
      readFully(this.file.fd, bytesOf(link, 0, 1), position);
    }
    return values;
  }
}
