// A text file's blocks, lexed. For a long file, a second thread lexes ahead of the one that reads the rows.
import { availableParallelism } from 'node:os';
import { isMainThread, Worker } from 'node:worker_threads';
import { jobThreads } from '../../base/job';
import { entryPath } from '../../base/paths';
import { LexedBlock, MAX_TEXTS, NEW_TEXT_COUNT, type Plan } from './lexed-block';
import { Lexer } from './lexer';
import { LexerRing, RING_BLOCKS, RING_CAPACITY } from './lexer-ring';
import { lineBlocks } from './lines';
import type { Source } from './source';
import { TextNumbers, TEXTS_A_THREAD } from './text-numbers';

/** A thread takes about as long to start as this many take to read. */
const BLOCKS_ALONE = 32;

/** A job's thread runs beside a terminal, which needs the other core for itself. */
function mayUseThread(): boolean {
  return isMainThread && jobThreads.used && availableParallelism() > 1;
}

/** A property's name is the one copy of its text, so two of them compare at once. */
function onlyCopy(text: string): string {
  return Object.keys({ [text]: 0 })[0] as string;
}

export class LexedBlocks {
  block = new LexedBlock(0);
  /** That which the block was lexed by. */
  plan: Plan | undefined;
  /** By their numbers. */
  readonly texts = new Array<string>(MAX_TEXTS).fill('');
  private readonly input: Iterator<Buffer>;
  private readonly lexer = new Lexer(new TextNumbers(0));
  /** The last number that each thread has given. */
  private readonly numbers = { own: 0, helper: TEXTS_A_THREAD };
  private ownBlock = this.block;
  private blocksRead = 0;
  private ring: LexerRing | undefined;
  /** Those of the ring's blocks that wait, from the next to be taken. */
  private readonly plans: Plan[] = [];
  private taken = 0;
  /** What reading ahead has met and cannot put in the ring: a large block, the end, or a fault. It waits its turn. */
  private held: (() => IteratorResult<Buffer>) | undefined;

  constructor(
    source: Source,
    private readonly separator: number,
  ) {
    this.input = lineBlocks(source);
  }

  next(plan: Plan): boolean {
    if (++this.blocksRead === BLOCKS_ALONE && mayUseThread()) this.startThread();
    const { ring } = this;
    if (ring) this.readAhead(ring, plan);
    if (ring && this.plans.length > 0) {
      this.block = ring.block(this.taken);
      if (ring.claim(this.taken)) this.lex(plan);
      else {
        ring.waitFor(this.taken);
        this.adopt(this.plans[0], 'helper');
      }
      this.plans.shift();
      this.taken++;
      return true;
    }
    const read = this.held?.() ?? this.input.next();
    this.held = undefined;
    if (read.done) return false;
    const { length } = read.value;
    if (length > this.ownBlock.capacity) this.ownBlock = new LexedBlock(8 * Math.ceil(length / 6));
    this.block = this.ownBlock;
    this.block.fill(read.value, this.separator, plan);
    this.lex(plan);
    return true;
  }

  /** The present block, on this thread. */
  lex(plan: Plan): void {
    this.block.follow(plan);
    this.lexer.lex(this.block);
    this.adopt(plan, 'own');
  }

  close(): void {
    this.ring?.close();
  }

  private adopt(plan: Plan | undefined, thread: 'own' | 'helper'): void {
    const { bytes, head, newTexts } = this.block;
    for (let at = 0; at < 2 * (head[NEW_TEXT_COUNT] as number); at += 2)
      this.texts[++this.numbers[thread]] = onlyCopy(bytes.toString('utf8', newTexts[at], newTexts[at + 1]));
    this.plan = plan;
  }

  private startThread(): void {
    this.ring = new LexerRing();
    new Worker(entryPath('lexer'), { workerData: this.ring.memory, execArgv: [] })
      .on('error', (error) => process.emitWarning(error))
      .unref();
  }

  private readAhead(ring: LexerRing, plan: Plan): void {
    try {
      while (!this.held && this.plans.length < RING_BLOCKS) {
        const read = this.input.next();
        if (read.done || read.value.length > RING_CAPACITY) this.held = () => read;
        else {
          const number = this.taken + this.plans.push(plan) - 1;
          ring.block(number).fill(read.value, this.separator, plan);
          ring.offer(number);
        }
      }
    } catch (error) {
      this.held = () => {
        throw error;
      };
    }
  }
}
