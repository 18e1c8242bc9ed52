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
  previous: number[];
}

const FIELDS = 9;
const MAX_CHANGE_BYTES = FIELDS * 8;

export function newPackedChanges(): PackedChanges {
  return {
    bytes: new Uint8Array(256),
    length: 0,
    labels: new Map(),
    previous: Array<number>(FIELDS).fill(0),
  };
}

function fieldsOf(packed: PackedChanges, change: RecordedChange): number[] {
  const { atUs, quoteId, trader, algorithm, bid, ask } = change;
  const label = getOrCreate(
    packed.labels,
    JSON.stringify([quoteId, trader, algorithm]),
    () => packed.labels.size,
  );
  const flags = STATUSES.indexOf(change.status) * 2 + Number(change.marketMaking);
  const side = (it: QuoteSide | null): number[] => [it?.price ?? 0, it?.size ?? 0, it?.hiddenSize ?? 0];
  return [atUs, label, flags, ...side(bid), ...side(ask)];
}

export function packChange(packed: PackedChanges, change: RecordedChange): void {
  if (packed.length + MAX_CHANGE_BYTES > packed.bytes.length) {
    const larger = new Uint8Array(Math.ceil(packed.length * 1.25) + 256);
    larger.set(packed.bytes.subarray(0, packed.length));
    packed.bytes = larger;
  }
  const fields = fieldsOf(packed, change);
  fields.forEach((value, index) => {
    // Arithmetic, not bit operations, because times exceed 32 bits.
    const difference = value - (packed.previous[index] ?? 0);
    let rest = difference < 0 ? -2 * difference - 1 : 2 * difference;
    for (; rest >= 128; rest = Math.floor(rest / 128)) packed.bytes[packed.length++] = 128 + (rest % 128);
    packed.bytes[packed.length++] = rest;
  });
  packed.previous = fields;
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
    const author = authors[field(1)];
    const status = STATUSES[field(2) >> 1];
    if (!author || !status) throw new RangeError('the packed quote changes are damaged');
    const [quoteId, trader, algorithm] = author;
    const marketMaking = field(2) % 2 === 1;
    changes.push({
      atUs: field(0),
      quoteId,
      trader,
      algorithm,
      status,
      marketMaking,
      bid: side(3),
      ask: side(6),
    });
  }
  return changes;
}
