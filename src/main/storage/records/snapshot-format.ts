// How a desk becomes bytes. An instrument's quote changes, estimates and studies of the book only grow, so a snapshot
// is two parts: what these logs have gained since the snapshot before, and all the rest.
import { DefaultDeserializer, DefaultSerializer } from 'node:v8';
import { appendBytes, type ByteLog } from '../../../shared/base/byte-log';
import type { Steps } from '../../../shared/base/steps';
import type { DeskState, InstrumentState } from '../../../shared/desk/state';

/** The length of each of an instrument's logs. */
export type Extent = number[];

export interface DeskBytes {
  gains: Uint8Array;
  rest: Uint8Array;
}

/** No instrument or study is ever dropped, so a log keeps its place all day. */
export function logsOf({ record, estimates, studies }: InstrumentState): ByteLog[] {
  return [record.changes, estimates.earlier, ...Array.from(studies.values(), (it) => it.finished)];
}

function withoutBytes(instrument: InstrumentState): unknown {
  const { record, estimates, studies } = instrument;
  const bare = (log: ByteLog): unknown => ({ ...log, bytes: null });
  return {
    ...instrument,
    record: { ...record, changes: bare(record.changes) },
    estimates: { ...estimates, earlier: bare(estimates.earlier) },
    studies: new Map(Array.from(studies, ([key, it]) => [key, { ...it, finished: bare(it.finished) }])),
  };
}

export function extentOf(instrument: InstrumentState): Extent {
  return logsOf(instrument).map(({ length }) => length);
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
  /** In the desk's order. */
  private readonly gained = new Map<string, Uint8Array[]>();
  private readonly rest: DefaultSerializer;

  /** `stored` is as of the snapshot at position `after`, which is null for the day's first. */
  constructor(
    state: DeskState,
    private readonly after: number | null,
    private readonly stored: ReadonlyMap<string, Extent>,
  ) {
    this.untaken = new Map(state.instruments);
    for (const isin of state.instruments.keys()) this.gained.set(isin, []);
    this.rest = serializerOf({
      ...state,
      instruments: new Map(Array.from(this.gained.keys(), (it) => [it, null])),
    });
  }

  take(isin: string): void {
    const instrument = this.untaken.get(isin);
    if (!instrument) return;
    this.untaken.delete(isin);
    const from = this.stored.get(isin) ?? [];
    this.extents.set(isin, extentOf(instrument));
    this.gained.set(
      isin,
      logsOf(instrument).map(({ bytes, length }, index) => bytes.subarray(from[index], length)),
    );
    this.rest.writeValue(isin);
    this.rest.writeValue(withoutBytes(instrument));
  }

  /** The gains are each instrument's number of pieces and their lengths, and then all the pieces. */
  finish(): DeskBytes {
    for (const isin of this.untaken.keys()) this.take(isin);
    const gained = [...this.gained.values()];
    const gains = serializerOf(this.after);
    gains.writeValue(
      Uint32Array.from(gained.flatMap((it) => [it.length, ...it.map(({ length }) => length)])),
    );
    for (const piece of gained.flat()) if (piece.length > 0) gains.writeRawBytes(piece);
    return { gains: gains.releaseBuffer(), rest: this.rest.releaseBuffer() };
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
  const logs: ByteLog[][] = [];
  for (const instrument of state.instruments.values()) {
    yield;
    logs.push(
      logsOf(instrument).map((it) => Object.assign(it, { bytes: new Uint8Array(it.length), length: 0 })),
    );
  }
  for (const data of allGains) {
    const gains = deserializerOf(data);
    gains.readValue();
    const numbers = gains.readValue() as Uint32Array;
    for (let at = 0, instrument = 0; at < numbers.length; instrument++) {
      yield;
      for (let count = numbers[at++] as number, index = 0; index < count; index++) {
        const length = numbers[at++] as number;
        if (length > 0) appendBytes(logs[instrument]?.[index] as ByteLog, gains.readRawBytes(length));
      }
    }
  }
  return state;
}
