// One instrument's quote changes for a day: the quote intervals, from which every figure can be worked out again.
// A busy desk makes a million a day, so each is packed as differences from the one before, in about 9 bytes:
// the time, a byte with a bit for each other field that has changed, and those fields.
// The firm's database keeps these bytes for good, so a change to them needs a new `QUOTING_FORMAT` there.
import { makeRoom, newByteLog, type ByteLog } from '../base/byte-log';
import { getOrCreate } from '../base/collections';
import type { QuoteSide, QuoteChange } from '../market/quote';

const STATUSES = ['live', 'withdrawn', 'suspended', 'unobserved'] as const;

export interface RecordedChange extends QuoteChange {
  /** Anything but `live` has no sides. */
  status: (typeof STATUSES)[number];
  trader: string;
  algorithm: string | null;
}

export interface PackedChanges extends ByteLog {
  /** Each distinct quote id, author and venue, as JSON, and its number. */
  labels: Map<string, number>;
  /** The last change's, which the next nearly always shares. */
  author: Pick<RecordedChange, 'quoteId' | 'trader' | 'algorithm' | 'venue'> | null;
  previous: number[];
}

/** The place of each field in a change. A side has three: its price, size and hidden size. */
const [TIME, LABEL, FLAGS, BID, ASK, FIELDS] = [0, 1, 2, 3, 6, 9];
const MAX_CHANGE_BYTES = 1 + FIELDS * 8;
/** Prices and sizes move in round steps, so a difference is stored in the largest of these that divides it. */
const UNITS = [1, 1000, 10_000, 500_000];

export function newPackedChanges(): PackedChanges {
  return {
    ...newByteLog(),
    labels: new Map(),
    author: null,
    previous: Array<number>(FIELDS).fill(0),
  };
}

function labelOf(packed: PackedChanges, { quoteId, trader, algorithm, venue }: RecordedChange): number {
  const { author, labels, previous } = packed;
  if (
    author?.quoteId === quoteId &&
    author.trader === trader &&
    author.algorithm === algorithm &&
    author.venue === venue
  )
    return previous[LABEL] ?? 0;
  packed.author = { quoteId, trader, algorithm, venue };
  const label = venue ? [quoteId, trader, algorithm, venue] : [quoteId, trader, algorithm];
  return getOrCreate(labels, JSON.stringify(label), () => labels.size);
}

/** Arithmetic, not bit operations, because times exceed 32 bits. */
function packNumber(packed: PackedChanges, value: number): void {
  let rest = value < 0 ? -2 * value - 1 : 2 * value;
  while (rest >= 128) {
    const higher = Math.floor(rest / 128);
    packed.bytes[packed.length++] = 128 + (rest - higher * 128);
    rest = higher;
  }
  packed.bytes[packed.length++] = rest;
}

/** Returns the field's bit if it has changed, and else 0. */
function packField(packed: PackedChanges, field: number, value: number): number {
  const difference = value - (packed.previous[field] ?? 0);
  if (difference === 0) return 0;
  let unit = UNITS.length - 1;
  while (unit > 0 && !Number.isInteger(difference / (UNITS[unit] ?? 1))) unit--;
  packNumber(packed, (difference / (UNITS[unit] ?? 1)) * UNITS.length + unit);
  packed.previous[field] = value;
  return bitOf(field);
}

function bitOf(field: number): number {
  return 1 << (field - LABEL);
}

function packSide(packed: PackedChanges, field: number, side: QuoteSide | null): number {
  return (
    packField(packed, field, side?.price ?? 0) |
    packField(packed, field + 1, side?.size ?? 0) |
    packField(packed, field + 2, side?.hiddenSize ?? 0)
  );
}

export function packChange(packed: PackedChanges, change: RecordedChange): void {
  makeRoom(packed, MAX_CHANGE_BYTES);
  packNumber(packed, change.atUs - (packed.previous[TIME] ?? 0));
  packed.previous[TIME] = change.atUs;
  const bitsAt = packed.length++;
  packed.bytes[bitsAt] =
    packField(packed, LABEL, labelOf(packed, change)) |
    packField(packed, FLAGS, STATUSES.indexOf(change.status) * 2 + Number(change.marketMaking)) |
    packSide(packed, BID, change.bid) |
    packSide(packed, ASK, change.ask);
}

/** In the order recorded, which is time order but for late corrections. */
export function unpackChanges({
  bytes,
  length,
  labels,
}: Pick<PackedChanges, 'bytes' | 'length' | 'labels'>): RecordedChange[] {
  const authors = [...labels.keys()].map(
    (label) => JSON.parse(label) as [string, string, string | null, string?],
  );
  const fields = Array<number>(FIELDS).fill(0);
  const field = (index: number): number => fields[index] ?? 0;
  const side = (index: number): QuoteSide | null =>
    field(index + 1) ? { price: field(index), size: field(index + 1), hiddenSize: field(index + 2) } : null;

  let at = 0;
  const nextNumber = (): number => {
    let value = 0;
    for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
      byte = bytes[at++] ?? 0;
      value += (byte % 128) * scale;
    }
    return value % 2 ? -(value + 1) / 2 : value / 2;
  };
  const nextDifference = (): number => {
    const number = nextNumber();
    const count = Math.floor(number / UNITS.length);
    return count * (UNITS[number - count * UNITS.length] ?? 1);
  };

  const changes: RecordedChange[] = [];
  while (at < length) {
    fields[TIME] = field(TIME) + nextNumber();
    const changed = bytes[at++] ?? 0;
    for (let index = LABEL; index < FIELDS; index++)
      if (changed & bitOf(index)) fields[index] = field(index) + nextDifference();
    const author = authors[field(LABEL)];
    const status = STATUSES[field(FLAGS) >> 1];
    if (!author || !status) throw new RangeError('the packed quote changes are damaged');
    const [quoteId, trader, algorithm, venue] = author;
    const marketMaking = field(FLAGS) % 2 === 1;
    changes.push({
      atUs: field(TIME),
      quoteId,
      trader,
      algorithm,
      status,
      marketMaking,
      bid: side(BID),
      ask: side(ASK),
      ...(venue && { venue }),
    });
  }
  return changes;
}
