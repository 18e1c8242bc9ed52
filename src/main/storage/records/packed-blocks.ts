// A day's studies of the books have some 50,000 blocks, which the serializer is slow to write and read one by one.
import type { BookBlock } from '../../../shared/obligations/forecast/book-study';

export function packBlock(numbers: number[], block: BookBlock): void {
  const { fromUs, totals, samples, widest, level, levelSquared, whole, wholeMakers, own, ownSamples } = block;
  numbers.push(fromUs, totals.length, ...totals, ...samples);
  numbers.push(widest, level, levelSquared, whole, wholeMakers, own, ownSamples);
}

/** Each call gives the next block. */
export function blockReader(numbers: Float64Array): () => BookBlock {
  let at = 0;
  const next = (): number => numbers[at++] as number;
  const list = (length: number): number[] => {
    const items = new Array<number>(length);
    for (let index = 0; index < length; index++) items[index] = next();
    return items;
  };
  return () => {
    const [fromUs, ranks] = [next(), next()];
    return {
      fromUs,
      totals: list(ranks),
      samples: list(ranks),
      widest: next(),
      level: next(),
      levelSquared: next(),
      whole: next(),
      wholeMakers: next(),
      own: next(),
      ownSamples: next(),
    };
  };
}
