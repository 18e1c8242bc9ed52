// Takes a log's changes in any order, and gives them back by instrument and day, in time order.
// A fixed buffer spills to one temporary file, so memory does not follow the length of the log.
import type { IsoDate } from '../../../shared/market/dates';
import { readFully, TempFile } from './temp-file';
import {
  at,
  bytesOf,
  copyRow,
  copyNarrow,
  NARROW_BYTES,
  readRow,
  widen,
  ROW_BYTES,
  TIME,
  timeOrder,
  WIDTH,
  writeRow,
} from './packed-rows';
import type { QuoteChange } from '../../../shared/market/quote';

const BUFFER_ROWS = 1 << 17;
const SLICES = 256;

type Visitor = (change: QuoteChange) => void;
/** The rows last until it returns. */
type RunVisitor = (rows: Float64Array) => void;

interface Segment {
  position: number;
  rows: number;
  rowBytes: number;
}

/** A link uses only the two fields that a row of either width has whole. */
function linkTo({ position, rows, rowBytes }: Segment): number[] {
  return [position, rowBytes === NARROW_BYTES ? -rows : rows];
}

function segmentAt(values: Float64Array, linkRow: number): Segment {
  const rows = at(values, linkRow * WIDTH + 1);
  return {
    position: at(values, linkRow * WIDTH),
    rows: Math.abs(rows),
    rowBytes: rows < 0 ? NARROW_BYTES : ROW_BYTES,
  };
}

/** One instrument's day. On disk it is a chain of segments, each led by a row that points to the one before. */
interface Part {
  /** Where its track starts, which is also how the buffer's rows name it. */
  track: number;
  spilledRows: number;
  lastSegment: Segment;
  /** The row of `run` that leads its buffered rows, once they are gathered. */
  linkRow: number;
}

// What each row changes about its part is kept close together, since a log takes turns among hundreds of them.
const TRACK_WIDTH = 5;
const BUFFERED = 0;
const FIRST_US = 1;
const LAST_US = 2;
const UNSORTED = 3;
const NEXT_ROW = 4;

export class ChangeStore {
  readonly buffer: Float64Array;
  /** What the rows' venue numbers stand for. */
  readonly venues: (string | undefined)[] = [undefined];
  private readonly days = new Map<IsoDate, Map<string, Part>>();
  private readonly parts: Part[] = [];
  private tracks = new Float64Array(64 * TRACK_WIDTH);
  /** Each buffered row's track. */
  private readonly owners: Int32Array;
  private buffered = 0;
  /** The parts with rows in the buffer. */
  private waiting: Part[] = [];
  /** The buffer's first `gathered` rows, part by part. */
  private run = new Float64Array(0);
  private gathered = 0;
  private scratch = new Float64Array(0);
  private file: TempFile | undefined;

  constructor(private readonly bufferRows = BUFFER_ROWS) {
    this.buffer = new Float64Array(bufferRows * WIDTH);
    this.owners = new Int32Array(bufferRows);
  }

  add(date: IsoDate, isin: string, change: QuoteChange): void {
    const row = this.newRow(this.trackOf(date, isin) ?? this.newTrack(date, isin), change.atUs);
    writeRow(this.buffer, row, change, this.numberOf(change.venue));
  }

  dates(): IsoDate[] {
    return [...this.days.keys()].sort();
  }

  /** The number of rows by ISIN. */
  rowsOn(date: IsoDate): Map<string, number> {
    return new Map(Array.from(this.days.get(date) ?? [], ([isin, part]) => [isin, this.rowsOf(part)]));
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
    if (this.gathered < this.buffered) this.gather();
    const rows = this.rowsOf(part);
    const isSorted = !this.tracks[part.track + UNSORTED];
    if (rows > this.bufferRows) return isSorted ? this.stream(part, visit) : this.sortInSlices(part, visit);
    if (isSorted) return visit(this.whole(part, rows).subarray(0, rows * WIDTH));
    const values = this.whole(part, 2 * rows);
    const order = timeOrder(values, rows);
    for (let row = 0; row < rows; row++) copyRow(values, order[row] as number, values, rows + row);
    visit(values.subarray(rows * WIDTH, 2 * rows * WIDTH));
  }

  close(): void {
    this.file?.close();
  }

  /** Stands for an instrument's day in `newRow`. Undefined until it has a row. */
  trackOf(date: IsoDate, isin: string): number | undefined {
    return this.days.get(date)?.get(isin)?.track;
  }

  makeRoom(rows: number): void {
    if (this.buffered + rows > this.bufferRows) this.spill();
  }

  /** Returns its place in `buffer`, which the caller fills. */
  newRow(track: number, atUs: number): number {
    if (this.buffered === this.bufferRows) this.spill();
    const { tracks } = this;
    const before = tracks[track + BUFFERED] as number;
    if (before === 0) this.wait(track);
    tracks[track + BUFFERED] = before + 1;
    if (atUs >= (tracks[track + LAST_US] as number)) tracks[track + LAST_US] = atUs;
    else tracks[track + UNSORTED] = 1;
    if (atUs < (tracks[track + FIRST_US] as number)) tracks[track + FIRST_US] = atUs;
    this.owners[this.buffered] = track;
    return this.buffered++;
  }

  numberOf(venue: string | undefined): number {
    if (venue === undefined) return 0;
    const number = this.venues.indexOf(venue);
    return number < 0 ? this.venues.push(venue) - 1 : number;
  }

  private newTrack(date: IsoDate, isin: string): number {
    const track = this.parts.length * TRACK_WIDTH;
    const part = { track, spilledRows: 0, lastSegment: { position: 0, rows: 0, rowBytes: 0 }, linkRow: 0 };
    this.parts.push(part);
    this.days.set(date, (this.days.get(date) ?? new Map<string, Part>()).set(isin, part));
    if (track === this.tracks.length) {
      const longer = new Float64Array(2 * track);
      longer.set(this.tracks);
      this.tracks = longer;
    }
    this.tracks[track + FIRST_US] = Infinity;
    this.tracks[track + LAST_US] = -Infinity;
    return track;
  }

  private wait(track: number): void {
    this.waiting.push(this.parts[track / TRACK_WIDTH] as Part);
  }

  private bufferedOf({ track }: Part): number {
    return at(this.tracks, track + BUFFERED);
  }

  private rowsOf(part: Part): number {
    return part.spilledRows + this.bufferedOf(part);
  }

  private scratchFor(rows: number): Float64Array {
    if (this.scratch.length < rows * WIDTH) this.scratch = new Float64Array(Math.ceil(rows * 1.1) * WIDTH);
    return this.scratch;
  }

  /** False where `narrow` rows are asked for and one does not fit. */
  private gather(narrow = false): boolean {
    const { buffer, owners, buffered, waiting, tracks } = this;
    const length = (buffered + waiting.length) * WIDTH;
    if (this.run.length < length) this.run = new Float64Array(Math.ceil(length * 1.1));
    const { run } = this;
    const words = new Int32Array(run.buffer);
    let linkRow = 0;
    for (const part of waiting) {
      part.linkRow = linkRow;
      tracks[part.track + NEXT_ROW] = linkRow + 1;
      linkRow += 1 + this.bufferedOf(part);
    }
    this.gathered = buffered;
    for (let row = 0; row < buffered; row++) {
      const next = (owners[row] as number) + NEXT_ROW;
      const to = (tracks[next] as number) | 0;
      if (!narrow) copyRow(buffer, row, run, to);
      else if (!copyNarrow(buffer, row, run, words, to)) return false;
      tracks[next] = to + 1;
    }
    return true;
  }

  private gatheredRows(part: Part): Float64Array {
    const first = part.linkRow + 1;
    return this.run.subarray(first * WIDTH, (first + this.bufferedOf(part)) * WIDTH);
  }

  private spill(): void {
    const file = (this.file ??= new TempFile());
    const rowBytes = this.gather(true) ? NARROW_BYTES : ROW_BYTES;
    if (rowBytes === ROW_BYTES) this.gather();
    for (const part of this.waiting) {
      this.run.set(linkTo(part.lastSegment), (part.linkRow * rowBytes) / this.run.BYTES_PER_ELEMENT);
      part.lastSegment = {
        position: file.size + part.linkRow * rowBytes,
        rows: this.bufferedOf(part),
        rowBytes,
      };
      part.spilledRows = this.rowsOf(part);
      this.tracks[part.track + BUFFERED] = 0;
    }
    file.append(bytesOf(this.run, 0, this.buffered + this.waiting.length, rowBytes));
    this.buffered = this.gathered = 0;
    this.waiting = [];
  }

  /** In the order in which its rows came, with room for `room` in all. A shuffled log has very many segments. */
  private whole(part: Part, room: number): Float64Array {
    const values = this.scratchFor(1 + room);
    values.set(this.gatheredRows(part), (1 + part.spilledRows) * WIDTH);
    // From the last, so that one read gives a segment and its link, which the segment before then overwrites.
    for (
      let segment = part.lastSegment, link = part.spilledRows;
      segment.rows > 0;
      segment = segmentAt(values, link)
    ) {
      link -= segment.rows;
      this.read(segment, 1 + segment.rows, values, link);
    }
    return values.subarray(WIDTH);
  }

  /** The oldest first. */
  private segmentsOf(part: Part): Segment[] {
    const segments: Segment[] = [];
    const link = new Float64Array(WIDTH);
    for (let segment = part.lastSegment; segment.rows > 0; segment = segmentAt(link, 0)) {
      segments.push(segment);
      this.read(segment, 1, link, 0);
    }
    return segments.reverse();
  }

  /** A segment's first `rows`, its link among them. */
  private read({ position, rowBytes }: Segment, rows: number, values: Float64Array, firstRow: number): void {
    const into = bytesOf(values, firstRow, rows, rowBytes);
    const bytes = this.file ? readFully(this.file.fd, into, position) : 0;
    if (bytes < into.length) throw new Error('the temporary file was cut short');
    if (rowBytes === NARROW_BYTES) widen(values.subarray(firstRow * WIDTH), rows);
  }

  /** In the order in which the rows came. */
  private stream(part: Part, visit: RunVisitor): void {
    for (const segment of this.segmentsOf(part)) {
      const values = this.scratchFor(1 + segment.rows);
      this.read(segment, 1 + segment.rows, values, 0);
      visit(values.subarray(WIDTH, (1 + segment.rows) * WIDTH));
    }
    visit(this.gatheredRows(part));
  }

  /** A part too large to sort in memory goes through a second store, cut into slices of time. */
  private sortInSlices(part: Part, visit: RunVisitor): void {
    const firstUs = at(this.tracks, part.track + FIRST_US);
    const sliceUs = Math.ceil((at(this.tracks, part.track + LAST_US) - firstUs + 1) / SLICES);
    const slices = new ChangeStore(this.bufferRows);
    const tracks = Array.from({ length: SLICES }, (_, slice) => slices.newTrack('', String(slice)));
    try {
      this.stream(part, (rows) => {
        for (let row = 0; row < rows.length / WIDTH; row++) {
          const atUs = at(rows, row * WIDTH + TIME);
          const track = tracks[Math.floor((atUs - firstUs) / sliceUs)] as number;
          copyRow(rows, row, slices.buffer, slices.newRow(track, atUs));
        }
      });
      for (let slice = 0; slice < SLICES; slice++) slices.forEachRun('', String(slice), visit);
    } finally {
      slices.close();
    }
  }
}
