// Quote changes as rows of doubles, which cost the garbage collector nothing.
import type { QuoteSide, QuoteChange } from '../../../shared/market/quote';

/** A row is a time, a quote, and for each side a price, a size and a hidden size. */
export const WIDTH = 8;
export const TIME = 0;
export const QUOTE = 1;
export const BID = 2;
export const ASK = 5;
export const ROW_BYTES = WIDTH * Float64Array.BYTES_PER_ELEMENT;
/** On disk, where no size is hidden and the prices and sizes fit 32 bits. */
export const NARROW_BYTES = ROW_BYTES / 2;
/** In the place of the bid's size. */
const UNDETERMINED_SIZE = -1;
const RADIX = 2048;
const MAX_RECENT_QUOTES = 1024;
/** A quote's venue is a number up to this, kept with its id. */
export const MAX_VENUES = 63;
const VENUE_SLOTS = MAX_VENUES + 1;

/**
 * 46 bits in place of a quote id, since a table of ids would grow with the log. Ids clash only
 * among quotes live together on one instrument, with odds of one in 7 × 10^13 a pair.
 */
export function fingerprint(id: string): number {
  let low = 0xdeadbeef;
  let high = 0x41c6ce57;
  for (let at = 0; at < id.length; at++) {
    low = Math.imul(low ^ id.charCodeAt(at), 0x9e3779b1);
    low ^= low >>> 15;
    high = Math.imul(high ^ id.charCodeAt(at), 0x5f356495);
    high ^= high >>> 13;
  }
  return (high >>> 18) * 2 ** 32 + (low >>> 0);
}

export function quoteNumber(print: number, venue: number): number {
  return (print + 1) * VENUE_SLOTS + venue;
}

export function at(values: Float64Array, index: number): number {
  return values[index] as number;
}

export function copyRow(from: Float64Array, fromRow: number, to: Float64Array, toRow: number): void {
  const source = fromRow * WIDTH;
  const target = toRow * WIDTH;
  for (let field = 0; field < WIDTH; field += 4) {
    to[target + field] = from[source + field] as number;
    to[target + field + 1] = from[source + field + 1] as number;
    to[target + field + 2] = from[source + field + 2] as number;
    to[target + field + 3] = from[source + field + 3] as number;
  }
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

export function bytesOf(values: Float64Array, firstRow: number, rows: number, rowBytes: number): Uint8Array {
  return new Uint8Array(values.buffer, firstRow * ROW_BYTES, rows * rowBytes);
}

/** As `copyRow`, where `words` are the same memory as `to`. False for a row that does not fit. */
export function copyNarrow(
  from: Float64Array,
  fromRow: number,
  to: Float64Array,
  words: Int32Array,
  toRow: number,
): boolean {
  const source = fromRow * WIDTH;
  const target = toRow * WIDTH;
  const bid = from[source + BID] as number;
  const bidSize = from[source + BID + 1] as number;
  const ask = from[source + ASK] as number;
  const askSize = from[source + ASK + 1] as number;
  to[target >> 1] = from[source + TIME] as number;
  to[(target >> 1) + 1] = from[source + QUOTE] as number;
  words[target + 4] = bid;
  words[target + 5] = bidSize;
  words[target + 6] = ask;
  words[target + 7] = askSize;
  const fits =
    (bid | 0) === bid && (bidSize | 0) === bidSize && (ask | 0) === ask && (askSize | 0) === askSize;
  return fits && from[source + BID + 2] === 0 && from[source + ASK + 2] === 0;
}

/** In place, and so from the last row and each row's last field. */
export function widen(values: Float64Array, rows: number): void {
  const words = new Int32Array(values.buffer, values.byteOffset);
  for (let start = (rows - 1) * WIDTH; start >= 0; start -= WIDTH) {
    values[start + ASK + 2] = 0;
    values[start + ASK + 1] = words[start + 7] as number;
    values[start + ASK] = words[start + 6] as number;
    values[start + BID + 2] = 0;
    values[start + BID + 1] = words[start + 5] as number;
    values[start + BID] = words[start + 4] as number;
    values[start + QUOTE] = values[(start >> 1) + 1] as number;
    values[start + TIME] = values[start >> 1] as number;
  }
}

export function writeRow(values: Float64Array, row: number, change: QuoteChange, venue: number): void {
  const start = row * WIDTH;
  values[start + TIME] = change.atUs;
  // The sign carries the market-making flag.
  values[start + QUOTE] = quoteNumber(fingerprint(change.quoteId), venue) * (change.marketMaking ? 1 : -1);
  writeSide(values, start + BID, change.bid);
  writeSide(values, start + ASK, change.ask);
  if (change.undetermined) values[start + BID + 1] = UNDETERMINED_SIZE;
}

export function venueIn(quote: number): number {
  return quote & MAX_VENUES;
}

interface PackedQuote {
  number: number;
  id: string;
  venue: number;
}

// Writing a number as text takes longer than the rest of a row, and few quotes are live together.
const recentQuotes = new Map<number, PackedQuote>();
let lastQuote: PackedQuote = { number: NaN, id: '', venue: 0 };

function quoteNumbered(number: number): PackedQuote {
  if (recentQuotes.size === MAX_RECENT_QUOTES) recentQuotes.clear();
  let quote = recentQuotes.get(number);
  if (!quote) recentQuotes.set(number, (quote = { number, id: String(number), venue: venueIn(number) }));
  return quote;
}

export function readRow(
  values: Float64Array,
  row: number,
  venues: readonly (string | undefined)[],
): QuoteChange {
  const start = row * WIDTH;
  const flagged = at(values, start + QUOTE);
  const number = Math.abs(flagged);
  if (number !== lastQuote.number) lastQuote = quoteNumbered(number);
  return {
    atUs: at(values, start + TIME),
    quoteId: lastQuote.id,
    bid: readSide(values, start + BID),
    ask: readSide(values, start + ASK),
    marketMaking: flagged > 0,
    venue: venues[lastQuote.venue],
    undetermined: at(values, start + BID + 1) === UNDETERMINED_SIZE || undefined,
  };
}

/** Row numbers by time. A radix sort is stable, so at equal times the later row still comes last. */
export function timeOrder(values: Float64Array, rows: number): Uint32Array {
  let order = new Uint32Array(rows);
  let [first, last] = [Infinity, -Infinity];
  for (let row = 0; row < rows; row++) {
    const time = at(values, row * WIDTH + TIME);
    order[row] = row;
    first = Math.min(first, time);
    last = Math.max(last, time);
  }
  let next = new Uint32Array(rows);
  const digits = new Uint32Array(rows);
  for (let unit = 1; unit <= last - first; unit *= RADIX) {
    const starts = new Uint32Array(RADIX + 1);
    for (let row = 0; row < rows; row++) {
      const digit = ((at(values, row * WIDTH + TIME) - first) / unit) & (RADIX - 1);
      digits[row] = digit;
      starts[digit + 1] = (starts[digit + 1] as number) + 1;
    }
    for (let digit = 1; digit < RADIX; digit++)
      starts[digit] = (starts[digit] as number) + (starts[digit - 1] as number);
    for (let place = 0; place < rows; place++) {
      const row = order[place] as number;
      const digit = digits[row] as number;
      const to = starts[digit] as number;
      next[to] = row;
      starts[digit] = to + 1;
    }
    [order, next] = [next, order];
  }
  return order;
}
