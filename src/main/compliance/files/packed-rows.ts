// Quote changes as rows of doubles, which cost the garbage collector nothing and go to disk as they are.
import type { QuoteSide, QuoteChange } from '../../../shared/market/quote';

/** A row is a time, a quote, and for each side a price, a size and a hidden size. */
export const WIDTH = 8;
const TIME = 0;
const QUOTE = 1;
const BID = 2;
const ASK = 5;
export const ROW_BYTES = WIDTH * Float64Array.BYTES_PER_ELEMENT;
/** In the place of the bid's size. */
const UNDETERMINED_SIZE = -1;
const RADIX = 2048;
/** A quote's venue is a number up to this, kept with its id. */
export const MAX_VENUES = 63;
const VENUE_SLOTS = MAX_VENUES + 1;

/**
 * 46 bits in place of a quote id, since a table of ids would grow with the log. Ids clash only
 * among quotes live together on one instrument, with odds of one in 7 × 10^13 a pair.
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
  return (high >>> 18) * 2 ** 32 + (low >>> 0);
}

export function at(values: Float64Array | Uint32Array, index: number): number {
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

export function bytesOf(values: Float64Array, firstRow: number, rows: number): Uint8Array {
  return new Uint8Array(values.buffer, firstRow * ROW_BYTES, rows * ROW_BYTES);
}

export function writeRow(values: Float64Array, row: number, change: QuoteChange, venue: number): void {
  const start = row * WIDTH;
  values[start + TIME] = change.atUs;
  // The sign carries the market-making flag.
  values[start + QUOTE] =
    ((fingerprint(change.quoteId) + 1) * VENUE_SLOTS + venue) * (change.marketMaking ? 1 : -1);
  writeSide(values, start + BID, change.bid);
  writeSide(values, start + ASK, change.ask);
  if (change.undetermined) values[start + BID + 1] = UNDETERMINED_SIZE;
}

// Most rows are of the same quote as the row before.
let lastQuote = { number: 0, id: '', venue: 0 };

export function readRow(
  values: Float64Array,
  row: number,
  venues: readonly (string | undefined)[],
): QuoteChange {
  const start = row * WIDTH;
  const flagged = at(values, start + QUOTE);
  const number = Math.abs(flagged);
  if (number !== lastQuote.number) lastQuote = { number, id: String(number), venue: number % VENUE_SLOTS };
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
