// Puts the venue's messages in order. Each is passed on once; those behind a gap wait, up to a limit.
import type { InputError } from '../../../shared/base/errors';
import type { FixMessage } from '../../../shared/protocol/fix/message';

export const MAX_WAITING_BYTES = 2 * 1024 * 1024;
const MAX_WAITING_MESSAGES = 1000;
/** A resend is asked for in parts of this many messages, each when the journal has taken the last. */
export const RESEND_PART = 1000;

export interface Arrival {
  message: FixMessage;
  bytes: number;
  /** Why it is to be rejected in its turn. */
  fault?: InputError;
  /** Set where only its time is at fault. `timeUnknown`: it may have been sent long before it came. */
  mistimed?: { timeUnknown: boolean };
}

export class Inbox {
  waitingBytes = 0;
  private highestSeen = 0;
  private readonly waiting = new Map<number, Arrival>();

  constructor(
    public nextSeq: number,
    private readonly deliver: (arrival: Arrival, seq: number) => void,
  ) {}

  get hasGap(): boolean {
    return this.highestSeen >= this.nextSeq;
  }

  /** The next numbers to ask for: all that are left, where that is no more than a part. */
  missing(): { fromSeq: number; toSeq: number; isRest: boolean } {
    const fromSeq = this.nextSeq;
    const last = fromSeq + RESEND_PART - 1;
    if (this.highestSeen <= last) return { fromSeq, toSeq: this.highestSeen, isRest: true };
    // Messages that found no room to wait are missing like any other.
    let toSeq = fromSeq;
    while (toSeq < last && !this.waiting.has(toSeq + 1)) toSeq++;
    return { fromSeq, toSeq, isRest: false };
  }

  take(arrival: Arrival, seq: number): void {
    this.highestSeen = Math.max(this.highestSeen, seq);
    if (seq === this.nextSeq) {
      this.deliver(arrival, this.nextSeq++);
      this.drain();
    } else if (seq > this.nextSeq && !this.waiting.has(seq) && this.hasRoomFor(arrival.bytes)) {
      this.waiting.set(seq, arrival);
      this.waitingBytes += arrival.bytes;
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

  restart(): void {
    this.clear();
    this.nextSeq = 1;
  }

  private hasRoomFor(bytes: number): boolean {
    return this.waiting.size < MAX_WAITING_MESSAGES && this.waitingBytes + bytes <= MAX_WAITING_BYTES;
  }

  private drain(): void {
    for (let next = this.waiting.get(this.nextSeq); next; next = this.waiting.get(this.nextSeq)) {
      this.waiting.delete(this.nextSeq);
      this.waitingBytes -= next.bytes;
      this.deliver(next, this.nextSeq++);
    }
  }
}
