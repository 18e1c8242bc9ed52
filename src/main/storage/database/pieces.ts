// Quote intervals as the database keeps them: one piece for each hour of market time, so that a day in progress
// sends only its latest hours. A piece is a line of JSON that lists its instruments, and then their packed changes.
import { getOrCreate } from '../../../shared/base/collections';
import {
  newPackedChanges,
  packChange,
  unpackChanges,
  type PackedChanges,
  type RecordedChange,
} from '../../../shared/desk/packed-changes';
import { HOUR_US } from '../../../shared/market/time';

const NEWLINE = 0x0a;

type Listed = [isin: string, length: number, labels: string[]];

/** Each instrument's changes must be in time order, and so are the pieces. */
export function toPieces(instruments: Iterable<[string, readonly RecordedChange[]]>): Buffer[] {
  const hours = new Map<number, Map<string, PackedChanges>>();
  for (const [isin, changes] of instruments) {
    for (const change of changes) {
      const hour = getOrCreate(hours, Math.floor(change.atUs / HOUR_US), () => new Map());
      packChange(getOrCreate(hour, isin, newPackedChanges), change);
    }
  }
  return [...hours]
    .sort(([a], [b]) => a - b)
    .map(([, hour]) => {
      const list = Array.from(hour, ([isin, it]): Listed => [isin, it.length, [...it.labels.keys()]]);
      const packed = Array.from(hour.values(), ({ bytes, length }) => bytes.subarray(0, length));
      return Buffer.concat([Buffer.from(`${JSON.stringify(list)}\n`), ...packed]);
    });
}

/** An instrument's changes are unpacked only when they are asked for. */
export function fromPieces(pieces: readonly Buffer[]): (isin: string) => RecordedChange[] {
  const byIsin = new Map<string, Parameters<typeof unpackChanges>[0][]>();
  for (const piece of pieces) {
    let at = piece.indexOf(NEWLINE) + 1;
    for (const [isin, length, names] of JSON.parse(piece.toString('utf8', 0, at)) as Listed[]) {
      const labels = new Map(names.map((name, index) => [name, index]));
      getOrCreate(byIsin, isin, () => []).push({ bytes: piece.subarray(at, (at += length)), length, labels });
    }
  }
  return (isin) => byIsin.get(isin)?.flatMap(unpackChanges) ?? [];
}
