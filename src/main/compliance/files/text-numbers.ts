// Numbers the texts that a table's cells repeat, such as ISINs and dates, and finds them again by their bytes.
import { MAX_KINDS, MAX_TEXTS, NEW_TEXT_COUNT, SEPARATOR, type LexedBlock } from './lexed-block';

const SLOT_BITS = 14;
const MAX_BYTES = 60;
/** An entry is its length, and then its bytes in words of four. */
const ENTRY_WORDS = 1 + MAX_BYTES / 4;
/** Each of two threads has half of the numbers. */
export const TEXTS_A_THREAD = MAX_TEXTS / 2;
/** So that a column that is new in every row leaves room for the others. */
const MAX_IN_COLUMN = 2600;
const QUOTE = 34;
const SPACE = 32;

export class TextNumbers {
  private readonly slots = new Uint16Array(1 << SLOT_BITS);
  private readonly inColumn = new Uint16Array(MAX_KINDS + 1);
  private words = new Int32Array(64 * ENTRY_WORDS);
  private count = 0;

  constructor(private readonly offset: number) {}

  /** Above the offset, or 0 for a text that is not kept. One that is kept could be a whole cell, whether quoted or not. */
  numberOf(block: LexedBlock, start: number, end: number, column: number): number {
    const { view } = block;
    const { slots, words } = this;
    const length = end - start;
    if (length > MAX_BYTES) return 0;
    const last = (length - 1) >> 2;
    const tail = view.getInt32(start + 4 * last, true) << ((0 - 8 * length) & 31);
    let hash = Math.imul(tail ^ (tail >>> 16), 0x9e3779b1);
    for (let word = 0; word < last; word++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(start + 4 * word, true), 0x9e3779b1);
    for (let slot = hash >>> (32 - SLOT_BITS); ; slot = (slot + 1) & ((1 << SLOT_BITS) - 1)) {
      const number = slots[slot] as number;
      if (number === 0) return (slots[slot] = this.add(block, start, end, column, tail));
      const first = (number - this.offset) * ENTRY_WORDS + 1;
      if (words[first - 1] !== length || words[first + last] !== tail) continue;
      let word = 0;
      while (word < last && words[first + word] === view.getInt32(start + 4 * word, true)) word++;
      if (word === last) return number;
    }
  }

  private add(
    { head, newTexts, view }: LexedBlock,
    start: number,
    end: number,
    column: number,
    tail: number,
  ): number {
    const inColumn = this.inColumn[column] as number;
    if (inColumn === MAX_IN_COLUMN || this.count === TEXTS_A_THREAD - 1) return 0;
    for (let at = start; at < end; at++) {
      const code = view.getUint8(at);
      if (code < SPACE || code === QUOTE || code === head[SEPARATOR]) return 0;
    }
    this.inColumn[column] = inColumn + 1;
    let word = ++this.count * ENTRY_WORDS;
    if (word === this.words.length) {
      const longer = new Int32Array(2 * word);
      longer.set(this.words);
      this.words = longer;
    }
    this.words[word++] = end - start;
    for (let at = start; at + 4 < end; at += 4) this.words[word++] = view.getInt32(at, true);
    this.words[word] = tail;
    const news = head[NEW_TEXT_COUNT] as number;
    newTexts[2 * news] = start;
    newTexts[2 * news + 1] = end;
    head[NEW_TEXT_COUNT] = news + 1;
    return this.offset + this.count;
  }
}
