// The terminal and a practice venue in one process, in lockstep: the market moves only when told to.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Desk } from '../../../shared/desk/desk';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalInstant, MINUTE_US, type EpochUs } from '../../../shared/market/time';
import { every, ManualClock, type Clock } from '../../base/clock';
import { Signal } from '../../base/signal';
import type { Session } from '../../connectivity/session/session';
import type { Dial } from '../../connectivity/session/transport';
import { WebSocketSession } from '../../connectivity/session/websocket-session';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';
import { SettingsStore } from '../../storage/settings-store';
import { type TerminalOptions, openTerminal } from '../wiring/terminal';
import { PARTICIPANT } from './first-start';
import { SECRET } from './lockstep-venue';

const STEP_MS = 1000;
const TICK_MS = 50;
/** By then the venue has sent its report. */
const END_OF_DAY = '17:45';

interface SteppedVenue {
  readonly date: IsoDate;
  readonly nowUs: EpochUs;
  advanceTo(atUs: EpochUs): void | Promise<void>;
  nextDay(): void | Promise<void>;
  tick(): void;
}

interface SteppedLink {
  readonly dial: Dial;
  /** No message is on its way. */
  readonly idle: boolean;
}

export interface LockstepOptions extends Partial<
  Pick<TerminalOptions, 'features' | 'checks' | 'journalPort' | 'host' | 'library'>
> {
  dataDir: string;
  /** A manual one is moved a second by each step of the market. */
  clock: Clock;
  /** For each start, in place of the venue's own protocol. */
  session?: () => Session;
}

export class Lockstep<Venue extends SteppedVenue = SteppedVenue, Link extends SteppedLink = SteppedLink> {
  readonly clock: Clock;
  /** After each step, once the terminal has seen it. */
  readonly stepped = new Signal<Desk>();
  core!: Core;
  private stopTicking = (): void => {};

  constructor(
    readonly venue: Venue,
    readonly link: Link,
    private readonly options: LockstepOptions,
  ) {
    this.clock = options.clock;
  }

  async start(): Promise<this> {
    const tickMs = this.clock instanceof ManualClock ? STEP_MS : TICK_MS;
    this.stopTicking = every(this.clock, tickMs, () => this.venue.tick());
    try {
      await this.startTerminal();
    } catch (error) {
      this.stopTicking();
      throw error;
    }
    return this;
  }

  get desk(): Desk {
    return requireDesk(this.core);
  }

  /** Runs the market to an instant, or to a time of the venue's day. */
  async runTo(until: EpochUs | string, stepUs = MINUTE_US): Promise<void> {
    const untilUs = typeof until === 'string' ? terminalInstant(this.venue.date, until) : until;
    while (this.venue.nowUs < untilUs) {
      await this.venue.advanceTo(Math.min(untilUs, this.venue.nowUs + stepUs));
      await this.pass(STEP_MS);
      if (this.core.desk) this.stepped.emit(this.core.desk);
      await this.settle();
    }
  }

  /** Runs past the close and the venue's report, which seals the day. */
  async finishDay(stepUs?: number): Promise<void> {
    await this.runTo(END_OF_DAY, stepUs);
    await this.core.recorder.durable();
  }

  async nextDay(): Promise<void> {
    await this.venue.nextDay();
    await this.pass(STEP_MS);
  }

  /** Lets the workstation's time pass while the market stands still. A real clock is left alone. */
  async pass(elapsedMs: number): Promise<void> {
    const { clock } = this;
    await this.settle();
    if (!(clock instanceof ManualClock)) return;
    for (let leftMs = elapsedMs; leftMs > 0; leftMs -= STEP_MS) {
      clock.advance(Math.min(leftMs, STEP_MS));
      this.setWallClock();
      await this.settle();
    }
  }

  /** Resolves when no message is on its way, no command waits for the disk and no past day is being read. */
  async settle(): Promise<void> {
    const { recorder, gate, background } = this.core;
    do {
      await nextTurn();
      if (recorder.fault) continue;
      await recorder.caughtUp();
      if (background.size > 0) await Promise.all(background);
      // A failed commit reaches the user through the journal's health report.
      if (gate.waitingForDisk) await Promise.allSettled([recorder.durable()]);
    } while (!this.link.idle || (gate.waitingForDisk && !recorder.fault));
  }

  /** Closes the terminal and opens it again on its records. The venue runs on, as does `meanwhile`. */
  async restart(meanwhile?: () => void): Promise<void> {
    await this.core.close();
    meanwhile?.();
    await this.startTerminal();
  }

  async close(): Promise<void> {
    this.stopTicking();
    await this.core.close();
  }

  private setWallClock(): void {
    if (this.clock instanceof ManualClock) this.clock.wallAtZeroUs += this.venue.nowUs - this.clock.wallUs();
  }

  private async startTerminal(): Promise<void> {
    const { dataDir, features, checks, journalPort, host, library, session } = this.options;
    const { clock, link } = this;
    this.setWallClock();
    this.core = await openTerminal({
      dataDir,
      mode: 'practice',
      clock,
      host,
      journalPort,
      settings: new SettingsStore(dataDir),
      session:
        session?.() ??
        new WebSocketSession({ dial: link.dial, clock, participant: PARTICIPANT, secret: SECRET }),
      features,
      checks,
      library,
    });
    await this.settle();
  }
}
