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

/** A shorter file is read before a thread has started. */
const LONG_BYTES = 4e6;

/** A job's thread runs beside a terminal, which needs the other core for itself. */
function mayUseThread(): boolean {
  return isMainThread && jobThreads.used && availableParallelism() > 1;
}

interface Waiting {
  plan: Plan;
  /** This thread has lexed it. */
  isOwn: boolean;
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
  private ring: LexerRing | undefined;
  /** The ring's blocks, from the next to be taken. */
  private readonly waiting: Waiting[] = [];
  private taken = 0;
  /** What reading ahead has met and cannot put in the ring: a large block, the end, or a fault. It waits its turn. */
  private held: (() => IteratorResult<Buffer>) | undefined;

  constructor(
    source: Source,
    private readonly separator: number,
  ) {
    this.input = lineBlocks(source);
    if (source.size > LONG_BYTES && mayUseThread()) this.startThread();
  }

  next(plan: Plan): boolean {
    const { ring } = this;
    if (ring) this.readAhead(ring, plan);
    if (ring && this.waiting[0]) return this.takeFrom(ring, this.waiting[0]);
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
    this.learnTexts(this.block, 'own');
    this.plan = plan;
  }

  close(): void {
    this.ring?.close();
  }

  /** Rather than wait for the other thread, it lexes a later block. */
  private takeFrom(ring: LexerRing, next: Waiting): true {
    while (!next.isOwn && !ring.isLexed(this.taken)) {
      const number = ring.claim();
      if (number < 0) ring.waitFor(this.taken);
      else {
        this.lexer.lex(ring.block(number));
        this.learnTexts(ring.block(number), 'own');
        (this.waiting[number - this.taken] as Waiting).isOwn = true;
      }
    }
    this.block = ring.block(this.taken++);
    this.plan = next.plan;
    if (!next.isOwn) this.learnTexts(this.block, 'helper');
    this.waiting.shift();
    return true;
  }

  private learnTexts({ bytes, head, newTexts }: LexedBlock, thread: 'own' | 'helper'): void {
    for (let at = 0; at < 2 * (head[NEW_TEXT_COUNT] as number); at += 2)
      this.texts[++this.numbers[thread]] = bytes.toString('utf8', newTexts[at], newTexts[at + 1]);
  }

  private startThread(): void {
    this.ring = new LexerRing();
    new Worker(entryPath('lexer'), { workerData: this.ring.memory, execArgv: [] })
      .on('error', (error) => process.emitWarning(error))
      .unref();
  }

  private readAhead(ring: LexerRing, plan: Plan): void {
    try {
      while (!this.held && this.waiting.length < RING_BLOCKS) {
        const read = this.input.next();
        if (read.done || read.value.length > RING_CAPACITY) this.held = () => read;
        else {
          const number = this.taken + this.waiting.push({ plan, isOwn: false }) - 1;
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
