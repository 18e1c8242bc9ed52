// A checked log on its way from its check to the firm log: in a temporary file, a block for each instrument and day.
import { deserialize, serialize } from 'node:v8';
import type { IsoDate } from '../../../shared/market/dates';
import type { ChangeStore } from './change-store';
import { readFully, writeFully } from './temp-file';
import type { QuoteChange } from '../../../shared/market/quote';

export interface Block {
  date: IsoDate;
  isin: string;
  position: number;
  bytes: number;
}

interface InstrumentDay {
  date: IsoDate;
  isin: string;
  /** In time order. A `quoteId` stands for the log's, and is not that text. */
  changes: QuoteChange[];
}

export function writeBlocks(store: ChangeStore, fd: number, onBlock: (changes: number) => void): Block[] {
  const blocks: Block[] = [];
  let position = 0;
  for (const date of store.dates()) {
    for (const isin of store.rowsOn(date).keys()) {
      const changes: QuoteChange[] = [];
      store.forEach(date, isin, (change) => changes.push(change));
      const packed = serialize(changes);
      writeFully(fd, packed, position);
      blocks.push({ date, isin, position, bytes: packed.length });
      position += packed.length;
      onBlock(changes.length);
    }
  }
  return blocks;
}

export function* readBlocks(fd: number, blocks: readonly Block[]): Generator<InstrumentDay> {
  for (const { date, isin, position, bytes } of blocks) {
    const packed = Buffer.allocUnsafe(bytes);
    readFully(fd, packed, position);
    yield { date, isin, changes: deserialize(packed) as QuoteChange[] };
  }
}
