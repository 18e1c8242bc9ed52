// Blocks that wait to be lexed, in memory that two threads share. Whichever is free first takes the next.
import { LexedBlock } from './lexed-block';
import { Lexer } from './lexer';
import { TextNumbers, TEXTS_A_THREAD } from './text-numbers';

/** Enough to keep the helping thread at work while the other writes rows to disk. */
export const RING_BLOCKS = 48;
export const RING_CAPACITY = 96 * 1024;
/** Waking a thread takes a tenth as long as lexing a block. */
const BLOCKS_A_WAKE = 4;
const FILLED = 0;
const CLAIMED = 1;
/** How many blocks the helping thread is past. */
const LEXED = 2;
const CLOSED = -1;

export interface RingMemory {
  counts: Int32Array;
  blocks: SharedArrayBuffer[];
}

export class LexerRing {
  private readonly counts: Int32Array;
  private readonly blocks: LexedBlock[];

  constructor(
    readonly memory: RingMemory = {
      counts: new Int32Array(new SharedArrayBuffer(12)),
      blocks: Array.from(
        { length: RING_BLOCKS },
        () => new SharedArrayBuffer(LexedBlock.sizeFor(RING_CAPACITY)),
      ),
    },
  ) {
    this.counts = memory.counts;
    this.blocks = memory.blocks.map((it) => new LexedBlock(RING_CAPACITY, it));
  }

  block(number: number): LexedBlock {
    return this.blocks[number % RING_BLOCKS] as LexedBlock;
  }

  /** Blocks are numbered from 0, and offered in order. */
  offer(number: number): void {
    Atomics.store(this.counts, FILLED, number + 1);
    if (number % BLOCKS_A_WAKE === 0) Atomics.notify(this.counts, FILLED);
  }

  /** The first block that waits, which is now the caller's to lex; or -1. */
  claim(): number {
    for (;;) {
      const number = Atomics.load(this.counts, CLAIMED);
      if (number >= Atomics.load(this.counts, FILLED)) return -1;
      if (Atomics.compareExchange(this.counts, CLAIMED, number, number + 1) === number) return number;
    }
  }

  /** These two are for a block that the reading thread has not claimed. */
  isLexed(number: number): boolean {
    return Atomics.load(this.counts, LEXED) > number;
  }

  waitFor(number: number): void {
    for (let lexed; (lexed = Atomics.load(this.counts, LEXED)) <= number;) {
      if (lexed === CLOSED) throw new Error('the thread that lexes has failed');
      Atomics.wait(this.counts, LEXED, lexed);
    }
  }

  close(): void {
    this.publish(FILLED, CLOSED);
  }

  /** The helping thread's whole life. */
  help(): void {
    const lexer = new Lexer(new TextNumbers(TEXTS_A_THREAD));
    try {
      for (let filled; (filled = Atomics.load(this.counts, FILLED)) !== CLOSED;) {
        const number = this.claim();
        if (number < 0) Atomics.wait(this.counts, FILLED, filled);
        else {
          lexer.lex(this.block(number));
          this.publish(LEXED, number + 1);
        }
      }
    } finally {
      this.publish(LEXED, CLOSED);
    }
  }

  private publish(count: number, value: number): void {
    Atomics.store(this.counts, count, value);
    Atomics.notify(this.counts, count);
  }
}
