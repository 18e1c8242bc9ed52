// The alerts that wait for one channel. They go in groups, and are tried again until they have gone.
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { Clock } from '../../base/clock';

/** Long enough for what one cause does to many instruments. */
export const GATHER_MS = 10_000;
const FIRST_RETRY_MS = 15_000;
const LONGEST_RETRY_MS = 10 * 60_000;
export const MAX_WAITING = 200;

const noticeSchema = z.object({ title: z.string(), line: z.string() });
/** `title` is for a subject, and `line` says when and what. */
export type Notice = z.infer<typeof noticeSchema>;

const groupSchema = z.object({ id: z.string(), notices: z.array(noticeSchema), dropped: z.int() });
export type Group = z.infer<typeof groupSchema>;

/** The first may have been tried. It then stays as it is, since it may have arrived after all. */
export const waitingSchema = z.object({ tried: groupSchema.nullable(), next: groupSchema.nullable() });
export type Waiting = z.infer<typeof waitingSchema>;

export function retryMs(failures: number): number {
  return Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS);
}

interface OutboxPorts {
  clock: Clock;
  /** The least time between two messages. */
  spacingMs(): number;
  /** It reports its own failure, and rejects. */
  send(group: Group): Promise<unknown>;
  /** What waits has changed. */
  changed(): void;
}

export class Outbox {
  private failures = 0;
  private sentMs = -Infinity;
  private cancel: (() => void) | null = null;
  private sending = false;
  private stopped = false;

  constructor(
    private readonly ports: OutboxPorts,
    readonly waiting: Waiting = { tried: null, next: null },
  ) {
    this.schedule();
  }

  get count(): number {
    const { tried, next } = this.waiting;
    return (tried?.notices.length ?? 0) + (next?.notices.length ?? 0);
  }

  add(notice: Notice): void {
    const next = (this.waiting.next ??= { id: randomUUID(), notices: [], dropped: 0 });
    if (next.notices.push(notice) > MAX_WAITING) {
      next.notices.shift();
      next.dropped++;
    }
    this.ports.changed();
    this.schedule();
  }

  /** After a change of the settings, which may have been what was wrong. */
  tryAgain(): void {
    this.failures = 0;
    this.cancel?.();
    this.cancel = null;
    this.schedule();
  }

  clear(): void {
    if (this.count === 0) return;
    Object.assign(this.waiting, { tried: null, next: null });
    this.ports.changed();
  }

  stop(): void {
    this.stopped = true;
    this.cancel?.();
  }

  private schedule(): void {
    if (this.cancel || this.sending || this.stopped || this.count === 0) return;
    const { clock, spacingMs } = this.ports;
    const dueInMs = Math.max(GATHER_MS, this.sentMs + spacingMs() - clock.monotonicMs());
    this.cancel = clock.after(this.failures > 0 ? retryMs(this.failures) : dueInMs, () => void this.send());
  }

  private async send(): Promise<void> {
    const { waiting, ports } = this;
    this.cancel = null;
    if (!waiting.tried) Object.assign(waiting, { tried: waiting.next, next: null });
    if (!waiting.tried) return;
    this.sending = true;
    ports.changed();
    const [outcome] = await Promise.allSettled([ports.send(waiting.tried)]);
    if (outcome.status === 'fulfilled') {
      waiting.tried = null;
      // What has queued up behind an outage is late enough.
      if (this.failures === 0) this.sentMs = ports.clock.monotonicMs();
      this.failures = 0;
      ports.changed();
    } else this.failures++;
    this.sending = false;
    this.schedule();
  }
}
