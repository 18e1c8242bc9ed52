// The lockstep venue on a second core: it runs the rest of a step while the terminal reads the step's first frames.
// The terminal sees just what `LocalLink` would show it. Each call's messages are delivered in one microtask, which
// sleeps until the venue has sent them all, so the threads' speeds decide nothing and a seed gives the same day.
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import type { EpochUs } from '../../../shared/market/time';
import type { Clock } from '../../base/clock';
import { openMailbox, sleepUntilMessage, type Mailbox } from '../../base/mailbox';
import { entryPath } from '../../base/paths';
import type { Dial, TransportEvents } from '../../connectivity/session/transport';
import type { Batch, Call, Failure, Reply, Standing, VenueThreadSetup } from './venue-thread';

/** A step takes milliseconds. This is for a thread that has died. */
const THREAD_LIMIT_MS = 180_000;
const ACK = '{"type":"ack"';

function errorOf({ error, expected }: Failure): Error {
  return expected ? new InputError(error) : new Error(error);
}

export class ThreadedVenue {
  private readonly links = new Map<number, TransportEvents>();
  private dialled = 0;
  private calls = 0;
  private lastCallMs = NaN;
  private unsent: Batch = [];
  /** Read already, but the reply to a later call. */
  private early: Reply | null = null;
  private inFlight = 0;

  private constructor(
    private readonly worker: Worker,
    private readonly mailbox: Mailbox,
    private readonly clock: Clock,
    private standing: Standing,
  ) {}

  static async open(options: VenueThreadSetup['options'], clock: Clock): Promise<ThreadedVenue> {
    const { near, far } = openMailbox();
    const workerData: VenueThreadSetup = { options, mailbox: far };
    const worker = new Worker(entryPath('venue-thread'), { workerData, transferList: [far.port] });
    const [opened] = (await once(worker, 'message')) as [Standing | Failure];
    if ('error' in opened) throw errorOf(opened);
    return new ThreadedVenue(worker, near, clock, opened);
  }

  get date(): IsoDate {
    return this.standing.date;
  }

  get nowUs(): EpochUs {
    return this.standing.nowUs;
  }

  get idle(): boolean {
    return this.inFlight === 0;
  }

  advanceTo(atUs: EpochUs): Promise<void> {
    return this.call('advanceTo', atUs);
  }

  nextDay(): Promise<void> {
    return this.call('nextDay');
  }

  tick(): void {
    void this.call('tick');
  }

  readonly dial: Dial = (events) => {
    const link = ++this.dialled;
    this.links.set(link, events);
    void this.call('connect', link);
    void this.soon(events.open);
    return {
      send: (text) => void this.soon(() => this.receive(link, text)),
      close: () => void this.soon(() => this.end(link, 'The terminal closed the connection')),
    };
  };

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  /** The venue answers an ack with nothing but a heartbeat, and none is due while the clock stands, so it can wait. */
  private receive(link: number, text: string): void {
    const silent = text.startsWith(ACK) && this.clock.monotonicMs() === this.lastCallMs;
    if (silent) this.enqueue(['receive', link, text]);
    else void this.call('receive', link, text);
  }

  private end(link: number, reason: string): void {
    const events = this.links.get(link);
    if (!events) return;
    this.links.delete(link);
    void this.call('closed', link);
    events.close(reason);
  }

  private soon(task: () => void): Promise<void> {
    this.inFlight++;
    return Promise.resolve().then(() => {
      this.inFlight--;
      task();
    });
  }

  /** Returns the call's number. */
  private enqueue(call: Call): number {
    this.lastCallMs = this.clock.monotonicMs();
    this.unsent.push([this.lastCallMs, ...call]);
    return ++this.calls;
  }

  private call(...call: Call): Promise<void> {
    const number = this.enqueue(call);
    return this.soon(() => this.deliverRepliesTo(number));
  }

  private deliverRepliesTo(call: number): void {
    // The calls of one turn cross in one message.
    if (this.calls - this.unsent.length < call) this.mailbox.port.postMessage(this.unsent.splice(0));
    for (;;) {
      const reply = (this.early ??= sleepUntilMessage<Reply>(this.mailbox, THREAD_LIMIT_MS));
      if (!reply) throw new Error("the venue's thread did not answer");
      if (reply.call > call) return;
      this.early = null;
      if ('error' in reply) throw errorOf(reply);
      if ('nowUs' in reply) {
        this.standing = reply;
        if (reply.call === call) return;
      } else if (reply.text === null) this.end(reply.link, 'The venue closed the connection');
      else this.links.get(reply.link)?.message(reply.text);
    }
  }
}
