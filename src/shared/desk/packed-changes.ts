// One instrument's quote changes for a day: the quote intervals, from which every figure can be worked out again.
// A busy desk makes a million a day, so each is packed as differences from the one before, in about 14 bytes.
import { getOrCreate } from '../collections';
import type { QuoteSide } from '../market/quote';
import type { QuoteChange } from '../obligations/ledger';

const STATUSES = ['live', 'withdrawn', 'suspended', 'unobserved'] as const;

export interface RecordedChange extends QuoteChange {
  /** Anything but `live` has no sides. */
  status: (typeof STATUSES)[number];
  trader: string;
  algorithm: string | null;
}

export interface PackedChanges {
  bytes: Uint8Array;
  length: number;
  /** Each distinct quote id and author, as JSON, and its number. */
  labels: Map<string, number>;
  /** The last change's, which the next nearly always shares. */
  author: Pick<RecordedChange, 'quoteId' | 'trader' | 'algorithm'> | null;
  previous: number[];
}

/** The place of each field in a change. A side has three: its price, size and hidden size. */
const [TIME, LABEL, FLAGS, BID, ASK, FIELDS] = [0, 1, 2, 3, 6, 9];
const MAX_CHANGE_BYTES = FIELDS * 8;

export function newPackedChanges(): PackedChanges {
  return {
    bytes: new Uint8Array(256),
    length: 0,
    labels: new Map(),
    author: null,
    previous: Array<number>(FIELDS).fill(0),
  };
}

function labelOf(packed: PackedChanges, { quoteId, trader, algorithm }: RecordedChange): number {
  const { author, labels, previous } = packed;
  if (author?.quoteId === quoteId && author.trader === trader && author.algorithm === algorithm)
    return previous[LABEL] ?? 0;
  packed.author = { quoteId, trader, algorithm };
  return getOrCreate(labels, JSON.stringify([quoteId, trader, algorithm]), () => labels.size);
}

function packField(packed: PackedChanges, field: number, value: number): void {
  // Arithmetic, not bit operations, because times exceed 32 bits.
  const difference = value - (packed.previous[field] ?? 0);
  let rest = difference < 0 ? -2 * difference - 1 : 2 * difference;
  while (rest >= 128) {
    const higher = Math.floor(rest / 128);
    packed.bytes[packed.length++] = 128 + (rest - higher * 128);
    rest = higher;
  }
  packed.bytes[packed.length++] = rest;
  packed.previous[field] = value;
}

function packSide(packed: PackedChanges, field: number, side: QuoteSide | null): void {
  packField(packed, field, side?.price ?? 0);
  packField(packed, field + 1, side?.size ?? 0);
  packField(packed, field + 2, side?.hiddenSize ?? 0);
}

export function packChange(packed: PackedChanges, change: RecordedChange): void {
  if (packed.length + MAX_CHANGE_BYTES > packed.bytes.length) {
    const larger = new Uint8Array(Math.ceil(packed.length * 1.25) + 256);
    larger.set(packed.bytes.subarray(0, packed.length));
    packed.bytes = larger;
  }
  packField(packed, TIME, change.atUs);
  packField(packed, LABEL, labelOf(packed, change));
  packField(packed, FLAGS, STATUSES.indexOf(change.status) * 2 + Number(change.marketMaking));
  packSide(packed, BID, change.bid);
  packSide(packed, ASK, change.ask);
}

/** In the order recorded, which is time order but for late corrections. */
export function unpackChanges({ bytes, length, labels }: PackedChanges): RecordedChange[] {
  const authors = [...labels.keys()].map((label) => JSON.parse(label) as [string, string, string | null]);
  const fields = Array<number>(FIELDS).fill(0);
  const field = (index: number): number => fields[index] ?? 0;
  const side = (index: number): QuoteSide | null =>
    field(index + 1) ? { price: field(index), size: field(index + 1), hiddenSize: field(index + 2) } : null;

  const changes: RecordedChange[] = [];
  for (let at = 0; at < length;) {
    for (let index = 0; index < FIELDS; index++) {
      let value = 0;
      for (let scale = 1, byte = 128; byte >= 128; scale *= 128) {
        byte = bytes[at++] ?? 0;
        value += (byte % 128) * scale;
      }
      fields[index] = field(index) + (value % 2 ? -(value + 1) / 2 : value / 2);
    }
    const author = authors[field(LABEL)];
    const status = STATUSES[field(FLAGS) >> 1];
    if (!author || !status) throw new RangeError('the packed quote changes are damaged');
    const [quoteId, trader, algorithm] = author;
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
    });
  }
  return changes;
}
