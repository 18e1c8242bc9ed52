// How a desk becomes bytes. An instrument's quote changes, estimates and studies of the book only grow, so a snapshot
// is two parts: what they have gained since the snapshot before, and all the rest.
import { DefaultDeserializer, DefaultSerializer } from 'node:v8';
import { sum } from '../../../shared/base/collections';
import type { Steps } from '../../../shared/base/steps';
import type { DeskState, EstimatePoint, InstrumentState } from '../../../shared/desk/state';

/** How much of an instrument's growing lists is stored. */
export interface Extent {
  bytes: number;
  estimates: number;
  blocks: Map<string, number>;
}

type Gain = [isin: string, estimates: EstimatePoint[], blocks: [ledgerKey: string, count: number][]];

/** Follows the gains. */
interface Packed {
  /** The studies' numbers that they count, in their order. */
  blocks: Float64Array;
  /** The quote changes of all instruments end to end, in the desk's order, since a buffer for each is slow to read. */
  lengths: Uint32Array;
  bytes: Uint8Array;
}

export interface DeskBytes {
  gains: Uint8Array;
  rest: Uint8Array;
}

const NOTHING: Extent = { bytes: 0, estimates: 0, blocks: new Map() };
const NO_BYTES = new Uint8Array();

export function extentOf({ record, estimates, studies }: InstrumentState): Extent {
  const blocks = new Map(Array.from(studies, ([key, it]) => [key, it.finished.length]));
  return { bytes: record.changes.length, estimates: estimates.length, blocks };
}

function joined(lists: readonly number[][]): Float64Array {
  const all = new Float64Array(sum(lists, ({ length }) => length));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

function serializerOf(first: unknown): DefaultSerializer {
  const serializer = new DefaultSerializer();
  serializer.writeHeader();
  serializer.writeValue(first);
  return serializer;
}

function deserializerOf(data: Uint8Array): DefaultDeserializer {
  const deserializer = new DefaultDeserializer(data);
  deserializer.readHeader();
  return deserializer;
}

/** The desk as it is when this is made, so long as each instrument is taken before it next changes. */
export class DeskCopy {
  readonly untaken: Map<string, InstrumentState>;
  readonly extents = new Map<string, Extent>();
  private readonly changes = new Map<string, Uint8Array>();
  private readonly blocks: number[][] = [];
  private readonly rest: DefaultSerializer;
  private readonly gains: DefaultSerializer;

  /** `stored` is as of the snapshot at position `after`, which is null for the day's first. */
  constructor(
    state: DeskState,
    after: number | null,
    private readonly stored: ReadonlyMap<string, Extent>,
  ) {
    this.untaken = new Map(state.instruments);
    for (const isin of state.instruments.keys()) this.changes.set(isin, NO_BYTES);
    this.rest = serializerOf({
      ...state,
      instruments: new Map(Array.from(this.changes.keys(), (it) => [it, null])),
    });
    this.gains = serializerOf(after);
  }

  take(isin: string): void {
    const instrument = this.untaken.get(isin);
    if (!instrument) return;
    this.untaken.delete(isin);
    const { record, estimates, studies } = instrument;
    const from = this.stored.get(isin) ?? NOTHING;
    this.extents.set(isin, extentOf(instrument));
    this.changes.set(isin, record.changes.bytes.subarray(from.bytes, record.changes.length));
    const blocks: Gain[2] = [];
    for (const [key, study] of studies) {
      const gained = study.finished.slice(from.blocks.get(key) ?? 0);
      this.blocks.push(gained);
      if (gained.length > 0) blocks.push([key, gained.length]);
    }
    if (blocks.length > 0 || estimates.length > from.estimates)
      this.gains.writeValue([isin, estimates.slice(from.estimates), blocks] satisfies Gain);
    this.rest.writeValue(isin);
    this.rest.writeValue({
      ...instrument,
      // A typed array is a call out of the serializer, and this one would be empty.
      record: { ...record, changes: { ...record.changes, bytes: null } },
      estimates: [],
      studies: new Map(Array.from(studies, ([key, it]) => [key, { ...it, finished: [] }])),
    });
  }

  finish(): DeskBytes {
    for (const isin of this.untaken.keys()) this.take(isin);
    const changes = [...this.changes.values()];
    const lengths = Uint32Array.from(changes, ({ length }) => length);
    this.gains.writeValue({
      blocks: joined(this.blocks),
      lengths,
      bytes: Buffer.concat(changes),
    } satisfies Packed);
    return { gains: this.gains.releaseBuffer(), rest: this.rest.releaseBuffer() };
  }
}

/** A whole desk, for another thread. */
export function deskBytesOf(state: DeskState): DeskBytes {
  return new DeskCopy(state, null, new Map()).finish();
}

/** The position of the snapshot that these gains follow, or null. */
export function positionBefore(gains: Uint8Array): number | null {
  return deserializerOf(gains).readValue() as number | null;
}

/** `allGains` runs from the day's first snapshot to that of `rest`. */
export function* deskStateOf(rest: Uint8Array, allGains: readonly Uint8Array[]): Steps<DeskState> {
  const source = deserializerOf(rest);
  const state = source.readValue() as DeskState;
  for (let left = state.instruments.size; left > 0; left--) {
    yield;
    state.instruments.set(source.readValue() as string, source.readValue() as InstrumentState);
  }
  const packed = Array.from(state.instruments.values(), ({ record: { changes } }) =>
    Object.assign(changes, { bytes: new Uint8Array(changes.length), length: 0 }),
  );
  for (const data of allGains) {
    const gains = deserializerOf(data);
    gains.readValue();
    const gained: Gain[] = [];
    let value = gains.readValue() as Gain | Packed;
    for (; Array.isArray(value); value = gains.readValue() as Gain | Packed) {
      yield;
      gained.push(value);
    }
    const { blocks, lengths, bytes } = value;
    let next = 0;
    for (const [isin, estimates, counts] of gained) {
      yield;
      const instrument = state.instruments.get(isin);
      instrument?.estimates.push(...estimates);
      for (const [key, count] of counts) {
        const finished = instrument?.studies.get(key)?.finished;
        for (const end = next + count; next < end; next++) finished?.push(blocks[next] as number);
      }
    }
    let at = 0;
    for (const [index, changes] of packed.entries()) {
      const length = lengths[index] ?? 0;
      changes.bytes.set(new Uint8Array(bytes.buffer, bytes.byteOffset + at, length), changes.length);
      changes.length += length;
      at += length;
    }
  }
  return state;
}
