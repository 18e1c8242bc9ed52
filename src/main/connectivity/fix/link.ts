// One FIX session across its connections: it dials, redials, and keeps the sequence numbers.
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalDate } from '../../../shared/market/time';
import { every } from '../../base/clock';
import { backOffMs } from '../session/back-off';
import { VenueClock } from '../session/venue-clock';
import { FixConnection, type Retry } from './connection';
import type { FixApplication, FixLinkOptions } from './link-types';
import type { Outgoing } from './outbox';
import { SequenceStore } from './sequence-store';
import { LOGGED_OUT } from '../../../shared/protocol/venue-wire';

const TICK_MS = 250;
const CHECKPOINT_MS = 5000;
const LOGOUT_WAIT_MS = 2000;
/** Slow enough not to lock an account with a wrong password, and still in time for a gateway that opens. */
const AFTER_REFUSAL_MS = 60_000;

export class FixLink {
  private readonly store: SequenceStore;
  private readonly venueClock: VenueClock;
  private connection: FixConnection | null = null;
  private nextIn: number;
  private failures = 0;
  private stopping = false;
  private stopTimers = (): void => {};
  private closed = Promise.resolve();

  /** `recordedNextIn` says how far the journal holds a run of numbers, which may be further than the store knows. */
  constructor(
    private readonly options: FixLinkOptions,
    private readonly application: FixApplication,
    recordedNextIn: (sequence: string) => number = () => 1,
  ) {
    this.store = new SequenceStore(options.file, this.today(), (text) => application.warn(text));
    this.venueClock = new VenueClock(options.clock, options.practice);
    this.nextIn = Math.max(this.store.nextIn, recordedNextIn(this.store.sequence));
  }

  get sequence(): string {
    return this.store.sequence;
  }

  get loggedOn(): boolean {
    return this.connection?.loggedOn ?? false;
  }

  get roundTripMs(): number | null {
    return this.connection?.heartbeat.roundTripMs ?? null;
  }

  get waitingBytes(): number {
    return this.connection?.inbox.waitingBytes ?? 0;
  }

  /** Returns the message's number, or null where there is no logon. */
  send(message: Outgoing): number | null {
    return this.connection?.send(message) ?? null;
  }

  async stop(): Promise<void> {
    const { connection } = this;
    const end = (): void => connection?.end(LOGGED_OUT, 'never');
    this.stopping = true;
    this.stopTimers();
    if (connection?.loggedOn) {
      this.stopTimers = this.options.clock.after(LOGOUT_WAIT_MS, end);
      connection.logOut();
    } else end();
    await this.closed;
    void this.checkpoint(this.nextIn);
    this.store.release();
  }

  connect(): void {
    const { options, application, store } = this;
    const { clock } = options;
    this.resetIfDue();
    let markClosed = (): void => {};
    this.closed = new Promise((resolve) => (markClosed = resolve));
    const transport = options.dial({
      open: () => (this.connection === connection ? this.logOn(connection) : undefined),
      message: (chunk) => connection.receive(chunk),
      close(reason) {
        connection.end(reason, 'soon');
        markClosed();
      },
    });
    const connection: FixConnection = new FixConnection({
      ...options,
      application,
      store,
      venueClock: this.venueClock,
      startAgain: (outgoingToo) => (outgoingToo ? store.reset(this.today()) : store.resetIn(this.today())),
      nextIn: this.nextIn,
      restarted: store.fresh && this.nextIn === store.nextIn,
      write: (text) => transport.send(text),
      end: (reason, retry) => {
        transport.close();
        this.ended(connection, reason, retry);
      },
    });
    this.connection = connection;
    const timers = [
      every(clock, TICK_MS, () => this.tick(connection)),
      every(clock, CHECKPOINT_MS, () => void this.checkpoint(connection.inbox.nextSeq)),
    ];
    this.stopTimers = () => timers.forEach((stop) => stop());
  }

  /** The store never gets ahead of the journal, so a report that failed to be stored is asked for again. */
  private async checkpoint(nextIn: number): Promise<void> {
    const { sequence } = this.store;
    // A failure to record reaches the user through the journal's health report.
    const [stored] = await Promise.allSettled([this.application.durable()]);
    if (stored.status === 'fulfilled') this.store.confirmIn(sequence, nextIn);
  }

  private today(): IsoDate {
    return terminalDate(this.options.clock.wallUs());
  }

  private resetIfDue(): void {
    const { reset } = this.options.profile;
    if (reset === 'logon' || (reset === 'daily' && this.store.since < this.today())) {
      this.store.reset(this.today());
      this.nextIn = 1;
    }
  }

  private logOn(connection: FixConnection): void {
    try {
      connection.logOn();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      connection.end(`The Logon cannot be written: ${error.message}`, 'never');
    }
  }

  private tick(connection: FixConnection): void {
    if (connection.loggedOn) this.failures = 0;
    if (connection.loggedOn && this.store.fresh) void this.checkpoint(connection.inbox.nextSeq);
    connection.tick();
  }

  private ended(connection: FixConnection, reason: string, retry: Retry): void {
    this.stopTimers();
    this.connection = null;
    this.nextIn = connection.inbox.nextSeq;
    this.application.down(this.stopping ? LOGGED_OUT : reason);
    if (this.stopping || retry === 'never') return;
    const delayMs = retry === 'refused' ? AFTER_REFUSAL_MS : backOffMs(this.failures++);
    this.stopTimers = this.options.clock.after(delayMs, () => this.connect());
  }
}
