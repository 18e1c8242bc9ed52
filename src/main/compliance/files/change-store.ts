// Takes a log's changes in any order, and gives them back by instrument and day, in time order.
// A fixed buffer spills to one temporary file, so memory does not follow the length of the log.
import type { IsoDate } from '../../../shared/market/dates';
import { readFully, TempFile } from './temp-file';
import { at, bytesOf, copyRow, readRow, ROW_BYTES, TIME, timeOrder, WIDTH, writeRow } from './packed-rows';
import type { QuoteChange } from '../../../shared/market/quote';

const BUFFER_ROWS = 1 << 17;
const SLICES = 256;

type Visitor = (change: QuoteChange) => void;
/** The rows last until it returns. */
type RunVisitor = (rows: Float64Array) => void;

interface Segment {
  position: number;
  rows: number;
}

/** One instrument's day. On disk it is a chain of segments, each led by a row that points to the one before. */
export interface Part {
  rows: number;
  lastSegment: Segment;
  firstUs: number;
  lastUs: number;
  /** Its rows came in time order. */
  sorted: boolean;
  /** How many of its rows are in the buffer. */
  buffered: number;
  /** Its place among the parts that have any. */
  waitingAt: number;
  /** The row of `run` that leads them, once they are gathered. */
  linkRow: number;
}

export class ChangeStore {
  private readonly days = new Map<IsoDate, Map<string, Part>>();
  readonly buffer: Float64Array;
  /** Each buffered row's `waitingAt`. */
  private readonly owners: Int32Array;
  /** The buffer's rows, part by part. */
  private run = new Float64Array(0);
  private isGathered = false;
  private lastDate: IsoDate | undefined;
  private lastDay = new Map<string, Part>();
  /** What the rows' venue numbers stand for. */
  readonly venues: (string | undefined)[] = [undefined];
  private buffered = 0;
  private waiting: Part[] = [];
  private scratch = new Float64Array(0);
  private file: TempFile | undefined;

  constructor(private readonly bufferRows = BUFFER_ROWS) {
    this.buffer = new Float64Array(bufferRows * WIDTH);
    this.owners = new Int32Array(bufferRows);
  }

  add(date: IsoDate, isin: string, change: QuoteChange): void {
    const row = this.newRow(this.partOf(date, isin), change.atUs);
    writeRow(this.buffer, row, change, this.numberOf(change.venue));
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
    this.forEachRun(date, isin, (rows) => {
      for (let row = 0; row < rows.length / WIDTH; row++) visit(readRow(rows, row, this.venues));
    });
  }

  /** The same as packed rows, some at a time. */
  forEachRun(date: IsoDate, isin: string, visit: RunVisitor): void {
    const part = this.days.get(date)?.get(isin);
    if (!part) return;
    if (!this.isGathered) this.gather();
    if (part.sorted) return this.stream(part, visit);
    if (part.rows > this.bufferRows) return this.sortInSlices(part, visit);
    const values = this.scratchFor(2 * part.rows);
    let filled = 0;
    for (const segment of this.segmentsOf(part)) filled += this.readSegment(segment, values, filled);
    values.set(this.gatheredRows(part), filled * WIDTH);
    const order = timeOrder(values, part.rows);
    for (let row = 0; row < part.rows; row++) copyRow(values, order[row] as number, values, part.rows + row);
    visit(values.subarray(part.rows * WIDTH, 2 * part.rows * WIDTH));
  }

  close(): void {
    this.file?.close();
  }

  /** Undefined until it has a row. */
  knownPart(date: IsoDate, isin: string): Part | undefined {
    return this.days.get(date)?.get(isin);
  }

  /** Returns its place in `buffer`, which the caller fills. */
  newRow(part: Part, atUs: number): number {
    if (this.buffered === this.bufferRows) this.spill();
    if (part.buffered++ === 0) part.waitingAt = this.waiting.push(part) - 1;
    this.owners[this.buffered] = part.waitingAt;
    this.isGathered = false;
    part.rows++;
    if (atUs < part.lastUs) part.sorted = false;
    else part.lastUs = atUs;
    if (atUs < part.firstUs) part.firstUs = atUs;
    return this.buffered++;
  }

  private partOf(date: IsoDate, isin: string): Part {
    if (date !== this.lastDate) this.turnTo(date);
    return this.lastDay.get(isin) ?? this.newPart(isin);
  }

  private turnTo(date: IsoDate): void {
    this.lastDate = date;
    this.lastDay = this.days.get(date) ?? new Map<string, Part>();
    if (this.lastDay.size === 0) this.days.set(date, this.lastDay);
  }

  numberOf(venue: string | undefined): number {
    if (venue === undefined) return 0;
    const number = this.venues.indexOf(venue);
    return number < 0 ? this.venues.push(venue) - 1 : number;
  }

  private newPart(isin: string): Part {
    const part = {
      rows: 0,
      lastSegment: { position: 0, rows: 0 },
      firstUs: Infinity,
      lastUs: -Infinity,
      sorted: true,
      buffered: 0,
      waitingAt: 0,
      linkRow: 0,
    };
    this.lastDay.set(isin, part);
    return part;
  }

  private scratchFor(rows: number): Float64Array {
    if (this.scratch.length < rows * WIDTH) this.scratch = new Float64Array(Math.ceil(rows * 1.1) * WIDTH);
    return this.scratch;
  }

  private gather(): void {
    const { buffer, owners, buffered, waiting } = this;
    const length = (buffered + waiting.length) * WIDTH;
    if (this.run.length < length) this.run = new Float64Array(Math.ceil(length * 1.1));
    const { run } = this;
    const next = new Int32Array(waiting.length);
    let linkRow = 0;
    for (const part of waiting) {
      part.linkRow = linkRow;
      next[part.waitingAt] = linkRow + 1;
      linkRow += 1 + part.buffered;
    }
    for (let row = 0; row < buffered; row++) {
      const owner = owners[row] as number;
      const to = next[owner] as number;
      copyRow(buffer, row, run, to);
      next[owner] = to + 1;
    }
    this.isGathered = true;
  }

  private gatheredRows({ linkRow, buffered }: Part): Float64Array {
    return this.run.subarray((linkRow + 1) * WIDTH, (linkRow + 1 + buffered) * WIDTH);
  }

  private spill(): void {
    const file = (this.file ??= new TempFile());
    this.gather();
    for (const part of this.waiting) {
      this.run.set([part.lastSegment.position, part.lastSegment.rows], part.linkRow * WIDTH);
      part.lastSegment = { position: file.size + part.linkRow * ROW_BYTES, rows: part.buffered };
      part.buffered = 0;
    }
    file.append(bytesOf(this.run, 0, this.buffered + this.waiting.length));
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
  private stream(part: Part, visit: RunVisitor): void {
    for (const segment of this.segmentsOf(part)) {
      const values = this.scratchFor(segment.rows);
      visit(values.subarray(0, this.readSegment(segment, values, 0) * WIDTH));
    }
    visit(this.gatheredRows(part));
  }

  /** A part too large to sort in memory goes through a second store, cut into slices of time. */
  private sortInSlices(part: Part, visit: RunVisitor): void {
    const sliceUs = Math.ceil((part.lastUs - part.firstUs + 1) / SLICES);
    const slices = new ChangeStore(this.bufferRows);
    try {
      this.stream(part, (rows) => {
        for (let row = 0; row < rows.length / WIDTH; row++) {
          const atUs = at(rows, row * WIDTH + TIME);
          const slice = String(Math.floor((atUs - part.firstUs) / sliceUs));
          copyRow(rows, row, slices.buffer, slices.newRow(slices.partOf('', slice), atUs));
        }
      });
      for (let slice = 0; slice < SLICES; slice++) slices.forEachRun('', String(slice), visit);
    } finally {
      slices.close();
    }
  }
}
