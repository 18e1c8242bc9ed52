// Takes a log's changes in any order, and gives them back by instrument and day, in time order.
// A fixed buffer spills to one temporary file, so memory does not follow the length of the log.
import type { IsoDate } from '../../../shared/market/dates';
import { readFully, TempFile } from './temp-file';
import { at, bytesOf, readRow, ROW_BYTES, timeOrder, WIDTH, writeRow } from './packed-rows';
import type { QuoteChange } from '../../../shared/market/quote';

const BUFFER_ROWS = 1 << 17;
const SLICES = 256;

type Visitor = (change: QuoteChange) => void;

interface Segment {
  position: number;
  rows: number;
}

/** One instrument's day. On disk it is a chain of segments, each led by a row that points to the one before. */
interface Part {
  rows: number;
  lastSegment: Segment;
  firstUs: number;
  lastUs: number;
  /** Its rows came in time order. */
  sorted: boolean;
  /** Its rows in the buffer, as a linked list. */
  buffered: number;
  head: number;
  tail: number;
}

export class ChangeStore {
  private readonly days = new Map<IsoDate, Map<string, Part>>();
  private readonly buffer: Float64Array;
  private readonly following: Uint32Array;
  private readonly venues: (string | undefined)[] = [undefined];
  private buffered = 0;
  private waiting: Part[] = [];
  private scratch = new Float64Array(0);
  private file: TempFile | undefined;

  constructor(private readonly bufferRows = BUFFER_ROWS) {
    this.buffer = new Float64Array(bufferRows * WIDTH);
    this.following = new Uint32Array(bufferRows);
  }

  add(date: IsoDate, isin: string, change: QuoteChange): void {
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
    const venue = this.venues.indexOf(change.venue);
    writeRow(this.buffer, row, change, venue < 0 ? this.venues.push(change.venue) - 1 : venue);
    if (change.atUs < part.lastUs) part.sorted = false;
    else part.lastUs = change.atUs;
    if (change.atUs < part.firstUs) part.firstUs = change.atUs;
  }

  dates(): IsoDate[] {
    return [...this.days.keys()].sort();
  }

  /** The number of rows by ISIN. */
  rowsOn(date: IsoDate): Map<string, number> {
    return new Map(Array.from(this.days.get(date) ?? [], ([isin, part]) => [isin, part.rows]));
  }

  /** A change's `quoteId` stands for the log's id and venue together, and is not that text. */
  forEach(date: IsoDate, isin: string, visit: Visitor): void {
    const part = this.days.get(date)?.get(isin);
    if (!part) return;
    if (part.sorted) return this.stream(part, visit);
    if (part.rows > this.bufferRows) return this.sortInSlices(part, visit);
    const values = this.scratchFor(part.rows);
    let filled = 0;
    for (const segment of this.segmentsOf(part)) filled += this.readSegment(segment, values, filled);
    this.copyBuffered(part, values, filled);
    for (const row of timeOrder(values, part.rows)) visit(readRow(values, row, this.venues));
  }

  close(): void {
    this.file?.close();
  }

  private newPart(date: IsoDate, isin: string): Part {
    const part = {
      rows: 0,
      lastSegment: { position: 0, rows: 0 },
      firstUs: Infinity,
      lastUs: -Infinity,
      sorted: true,
      buffered: 0,
      head: 0,
      tail: 0,
    };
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
      run.set([part.lastSegment.position, part.lastSegment.rows], row * WIDTH);
      this.copyBuffered(part, run, row + 1);
      part.lastSegment = { position: file.size + row * ROW_BYTES, rows: part.buffered };
      row += 1 + part.buffered;
      part.buffered = 0;
    }
    file.append(bytesOf(run, 0, row));
    this.buffered = 0;
    this.waiting = [];
  }

  /** The oldest first. */
  private segmentsOf(part: Part): Segment[] {
    const segments: Segment[] = [];
    const link = new Float64Array(WIDTH);
    for (
      let segment = part.lastSegment;
      segment.rows > 0;
      segment = { position: at(link, 0), rows: at(link, 1) }
    ) {
      segments.push(segment);
      this.read(bytesOf(link, 0, 1), segment.position);
    }
    return segments.reverse();
  }

  private readSegment({ position, rows }: Segment, into: Float64Array, firstRow: number): number {
    this.read(bytesOf(into, firstRow, rows), position + ROW_BYTES);
    return rows;
  }

  private read(into: Uint8Array, position: number): void {
    const bytes = this.file ? readFully(this.file.fd, into, position) : 0;
    if (bytes < into.length) throw new Error('the temporary file was cut short');
  }

  /** In the order in which the rows came. */
  private stream(part: Part, visit: Visitor): void {
    const values = this.scratchFor(Math.min(part.rows, this.bufferRows));
    const visitRows = (rows: number): void => {
      for (let row = 0; row < rows; row++) visit(readRow(values, row, this.venues));
    };
    for (const segment of this.segmentsOf(part)) visitRows(this.readSegment(segment, values, 0));
    this.copyBuffered(part, values, 0);
    visitRows(part.buffered);
  }

  /** A part too large to sort in memory goes through a second store, cut into slices of time. */
  private sortInSlices(part: Part, visit: Visitor): void {
    const sliceUs = Math.ceil((part.lastUs - part.firstUs + 1) / SLICES);
    const slices = new ChangeStore(this.bufferRows);
    try {
      this.stream(part, (change) =>
        slices.add('', String(Math.floor((change.atUs - part.firstUs) / sliceUs)), change),
      );
      for (let slice = 0; slice < SLICES; slice++) slices.forEach('', String(slice), visit);
    } finally {
      slices.close();
    }
  }
}
