// Puts the venue's messages in order. Each is passed on once; those behind a gap wait, up to a limit.
import type { FixMessage } from '../../../shared/protocol/fix/message';

export const MAX_WAITING_BYTES = 2 * 1024 * 1024;
const MAX_WAITING_MESSAGES = 1000;
/** A resend is asked for in parts of this many messages, each when the journal has taken the last. */
export const RESEND_PART = 1000;

export class Inbox {
  waitingBytes = 0;
  private highestSeen = 0;
  private readonly waiting = new Map<number, { message: FixMessage; bytes: number }>();

  constructor(
    public nextSeq: number,
    private readonly deliver: (message: FixMessage, seq: number) => void,
  ) {}

  get hasGap(): boolean {
    return this.highestSeen >= this.nextSeq;
  }

  /** The next numbers to ask for. Messages that found no room to wait are missing like any other. */
  missing(): { fromSeq: number; toSeq: number } {
    const fromSeq = this.nextSeq;
    const last = Math.min(this.highestSeen, fromSeq + RESEND_PART - 1);
    let toSeq = fromSeq;
    while (toSeq < last && !this.waiting.has(toSeq + 1)) toSeq++;
    return { fromSeq, toSeq };
  }

  take(message: FixMessage, seq: number, bytes: number): void {
    this.highestSeen = Math.max(this.highestSeen, seq);
    if (seq === this.nextSeq) {
      this.deliver(message, this.nextSeq++);
      this.drain();
    } else if (seq > this.nextSeq && !this.waiting.has(seq) && this.hasRoomFor(bytes)) {
      this.waiting.set(seq, { message, bytes });
      this.waitingBytes += bytes;
    }
  }

  /** Passes on what is waiting below `seq`, and gives up the rest. `hole` comes in the place of each run lost. */
  skipTo(seq: number, hole: (count: number) => void): void {
    const passed = [...this.waiting.keys()].filter((it) => it < seq).sort((a, b) => a - b);
    for (const next of [...passed, seq]) {
      if (next <= this.nextSeq) continue;
      const count = next - this.nextSeq;
      this.nextSeq = next;
      hole(count);
      this.drain();
    }
  }

  giveUp(hole: (count: number) => void): void {
    this.skipTo(this.highestSeen + 1, hole);
  }

  /** For a new connection, on which whatever was waiting is asked for again. */
  clear(): void {
    this.waiting.clear();
    this.waitingBytes = 0;
    this.highestSeen = 0;
  }

  private hasRoomFor(bytes: number): boolean {
    return this.waiting.size < MAX_WAITING_MESSAGES && this.waitingBytes + bytes <= MAX_WAITING_BYTES;
  }

  private drain(): void {
    for (let next = this.waiting.get(this.nextSeq); next; next = this.waiting.get(this.nextSeq)) {
      this.waiting.delete(this.nextSeq);
      this.waitingBytes -= next.bytes;
      this.deliver(next.message, this.nextSeq++);
    }
  }
}
