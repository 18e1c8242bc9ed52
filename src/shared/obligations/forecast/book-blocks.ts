// A study's sums by ten minutes. A desk has some 50,000 blocks by the close, so a finished one is kept as bytes.
import { appendBytes, type ByteLog } from '../../base/byte-log';
import { getOrCreate } from '../../base/collections';
import type { EpochUs } from '../../market/time';

/** Sums over the samples. Spreads are in the class's unit. */
export interface BookBlock {
  fromUs: EpochUs;
  /** By rank, tightest maker first: its spreads, and the samples that had it. */
  totals: number[];
  samples: number[];
  /** Of the widest maker in sight. */
  widest: number;
  /** Of the logarithm of the makers' mean spread, and of its square. */
  level: number;
  levelSquared: number;
  /** The samples that hid nobody, and the makers in them. */
  whole: number;
  wholeMakers: number;
  /** The firm's own spread, and the samples that had one. */
  own: number;
  ownSamples: number;
}

export interface BookBlocks {
  /** The numbers of all but the last, end to end. */
  finished: ByteLog;
  last: BookBlock | null;
}

export function startBlock(blocks: BookBlocks, fromUs: EpochUs): BookBlock {
  const { finished, last } = blocks;
  if (last) {
    const numbers = Float64Array.of(
      last.fromUs,
      last.totals.length,
      ...last.totals,
      ...last.samples,
      last.widest,
      last.level,
      last.levelSquared,
      last.whole,
      last.wholeMakers,
      last.own,
      last.ownSamples,
    );
    appendBytes(finished, new Uint8Array(numbers.buffer));
  }
  return (blocks.last = blockOf(fromUs, 0, () => 0));
}

function blockOf(fromUs: EpochUs, ranks: number, next: () => number): BookBlock {
  return {
    fromUs,
    totals: Array.from({ length: ranks }, next),
    samples: Array.from({ length: ranks }, next),
    widest: next(),
    level: next(),
    levelSquared: next(),
    whole: next(),
    wholeMakers: next(),
    own: next(),
    ownSamples: next(),
  };
}

const unpacked = new WeakMap<BookBlocks, { list: BookBlock[]; count: number; at: number }>();

/** In time order. It is the same list each time, grown. */
export function blocksOf(blocks: BookBlocks): readonly BookBlock[] {
  const { finished, last } = blocks;
  const known = getOrCreate(unpacked, blocks, () => ({ list: [], count: 0, at: 0 }));
  const numbers = new Float64Array(
    finished.bytes.buffer,
    finished.bytes.byteOffset,
    finished.length / Float64Array.BYTES_PER_ELEMENT,
  );
  const next = (): number => numbers[known.at++] as number;
  while (known.at < numbers.length) known.list[known.count++] = blockOf(next(), next(), next);
  if (last) known.list[known.count] = last;
  return known.list;
}
