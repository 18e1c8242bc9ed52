// The practice venue. It has no timer and no socket: its host calls `tick` or `advanceTo`, and `connect`.
import { InputError } from '../shared/base/errors';
import type { IsoDate } from '../shared/market/dates';
import { SECOND_US, type EpochUs } from '../shared/market/time';
import type { Micros } from '../shared/market/units';
import { HEARTBEAT_MS, type PracticeControl, type PracticeStatus } from '../shared/protocol/venue-wire';
import { Diary, type DiaryOptions } from './diary';
import { Gateway } from './gateway';
import { Link, type Peer } from './link';
import type { Market } from './market';
import { PracticeClock } from './practice-clock';

export type { Peer } from './link';
export type { Scenario } from './simulation/scenario';

export interface VenueOptions extends DiaryOptions {
  paused?: boolean;
  monotonicMs: () => number;
}

export interface Connection {
  receive(text: string): void;
  closed(): void;
}

/** The market runs this far between two looks at the terminals. */
const SLICE_US = 15 * SECOND_US;
/** One tick holds up a terminal's commands no longer than about this. */
const TICK_BUDGET_MS = 20;
/** While the clock runs, a frame says the time at least this often. */
const CLOCK_FRAME_MS = 250;

export class Venue {
  private readonly diary: Diary;
  private readonly gateway: Gateway;
  private readonly clock: PracticeClock;
  private readonly monotonicMs: () => number;
  private readonly tasks: (() => void)[] = [];
  private busy = false;
  private skipping = false;
  private statusChanged = false;

  constructor(options: VenueOptions) {
    const { monotonicMs, participants } = options;
    this.monotonicMs = monotonicMs;
    this.diary = new Diary(options);
    const { paused = false, speed = 1 } = this.diary.restored ?? {};
    this.clock = new PracticeClock(options.paused || paused, monotonicMs());
    this.clock.speed = speed;
    this.gateway = new Gateway(this.diary, {
      participants,
      monotonicMs,
      status: (participant) => this.status(participant),
      control: (participant, control) => this.control(participant, control),
    });
    this.diary.mark(this.clock);
  }

  get nowUs(): EpochUs {
    return this.market.nowUs;
  }

  get date(): IsoDate {
    return this.market.rules.date;
  }

  /** Half an hour after the close. The clock stops there until the next day is asked for. */
  get endUs(): EpochUs {
    return this.market.endUs;
  }

  /** The inside of today's market, for tests and benchmarks. */
  get market(): Market {
    return this.diary.day.market;
  }

  /** It is running out the day and the terminals have kept up, so a tick need not wait for its timer. */
  get eager(): boolean {
    return this.skipping && !this.mustWait();
  }

  /** The simulated market's true mid, for tests and benchmarks. */
  fairValue(isin: string): Micros {
    return this.diary.day.context.fairValue(isin);
  }

  connect(peer: Peer): Connection {
    const link = new Link(peer, this.monotonicMs());
    this.gateway.links.add(link);
    return {
      receive: (text) => this.run(() => this.gateway.receive(link, text)),
      closed: () =>
        this.run(() => {
          this.gateway.end(link);
          this.gateway.links.delete(link);
        }),
    };
  }

  /** Moves the clock by the monotonic time that has passed, as far as the terminals keep up. */
  tick(): void {
    const startMs = this.monotonicMs();
    const fromUs = this.nowUs;
    const dueUs = this.clock.dueUs(startMs);
    const targetUs = this.skipping ? this.endUs : Math.min(fromUs + dueUs, this.endUs);
    while (this.nowUs < Math.min(targetUs, this.endUs) && !this.mustWait()) {
      this.runSlice(targetUs, false);
      if (this.monotonicMs() - startMs > TICK_BUDGET_MS) break;
    }
    const atEnd = this.nowUs >= this.endUs;
    this.clock.ran(this.skipping || atEnd ? dueUs : this.nowUs - fromUs, this.monotonicMs());
    this.run(() => {
      this.gateway.dropSilentLinks();
      if (this.skipping && atEnd) this.changeDay();
    });
  }

  /** Runs the market to that instant of today as fast as it can, whatever the clock and the acks say. */
  advanceTo(atUs: EpochUs): void {
    while (this.nowUs < Math.min(atUs, this.endUs)) this.runSlice(atUs, true);
  }

  /** Runs out what is left of the day, and opens the next one. */
  nextDay(): void {
    this.advanceTo(Infinity);
    this.run(() => this.gateway.changeDay());
  }

  private runSlice(targetUs: EpochUs, sayTime: boolean): void {
    if (this.busy) throw new Error('the venue cannot be advanced from inside one of its own messages');
    this.run(() => {
      this.diary.day.runUntil(Math.min(Math.floor(targetUs), this.nowUs + SLICE_US));
      this.statusChanged ||= sayTime;
    });
  }

  /** A peer in the same process may answer while it is being written to; that waits its turn. */
  private run(task: () => void): void {
    this.tasks.push(task);
    if (this.busy) return;
    this.busy = true;
    try {
      for (let next = this.tasks.shift(); next; next = this.tasks.shift()) {
        next();
        this.flush();
      }
    } finally {
      this.busy = false;
    }
  }

  private flush(): void {
    const { gateway } = this;
    const nowMs = this.monotonicMs();
    const running = this.skipping || (!this.clock.paused && this.nowUs < this.endUs);
    gateway.enforceOutages();
    for (const [link, { participant }] of gateway.loggedOn) {
      const quiet = nowMs - link.sentMs >= (running ? CLOCK_FRAME_MS : HEARTBEAT_MS);
      if (!link.hasNews && !quiet && !this.statusChanged) continue;
      link.endFrame(this.nowUs, this.status(participant));
      link.sentMs = nowMs;
    }
    this.statusChanged = false;
    this.diary.mark(this.clock);
    for (const link of gateway.links) {
      if (link.closing) gateway.links.delete(link);
      link.write();
    }
  }

  /** At real speed the market waits for nobody. */
  private mustWait(): boolean {
    const fast = this.skipping || this.clock.speed > 1;
    return fast && [...this.gateway.loggedOn.keys()].some((link) => link.behind || link.lags(this.nowUs));
  }

  private status(participant: string): PracticeStatus {
    const { paused, speed, slowedTo } = this.clock;
    const colleagueQuoting = this.diary.day.simulation.colleagues.get(participant)?.quoting ?? false;
    return { paused, speed, slowedTo, skipping: this.skipping, colleagueQuoting };
  }

  private control(participant: string, control: PracticeControl): string | null {
    this.statusChanged = true;
    if (control.action === 'setClock') {
      this.clock.set(control.paused, control.speed, this.monotonicMs());
    } else if (control.action === 'nextDay') {
      this.skipping = true;
    } else {
      return this.diary.apply({ kind: 'control', atUs: this.nowUs, participant, control });
    }
    return null;
  }

  private changeDay(): void {
    this.skipping = false;
    try {
      this.gateway.changeDay();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const reason = `The next day cannot be opened: ${error.message}`;
      for (const link of this.gateway.loggedOn.keys()) link.say({ type: 'refused', reason });
    }
  }
}
