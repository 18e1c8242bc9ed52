// The terminal and the practice venue in one process, in lockstep: the market moves only when told to.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { z } from 'zod';
import type { Method, Topic } from '../../../shared/protocol/channel';
import type { Desk } from '../../../shared/desk/desk';
import { InputError } from '../../../shared/base/errors';
import { terminalInstant, MINUTE_US, type EpochUs } from '../../../shared/market/time';
import { BUILT_IN_RULES } from '../../../shared/rulebook/day-rules';
import { Venue } from '../../../venue/venue';
import { every, ManualClock, type Clock } from '../../base/clock';
import type { Core } from '../../core/core';
import { requireDesk, type Client } from '../../core/registry';
import { SettingsStore } from '../../storage/settings-store';
import { Signal } from '../../base/signal';
import type { Session } from '../../connectivity/session/session';
import { WebSocketSession } from '../../connectivity/session/websocket-session';
import { FIRST_DAY, PARTICIPANT } from './first-start';
import { LocalLink } from './local-link';
import { type TerminalOptions, openTerminal } from '../wiring/terminal';

type VenueOptions = ConstructorParameters<typeof Venue>[0];

export interface RigOptions extends Partial<
  Pick<TerminalOptions, 'features' | 'checks' | 'journalPort' | 'host'>
> {
  dataDir: string;
  /** By default seed 1 on the first practice day, with no colleague. */
  venue?: Partial<VenueOptions>;
  /** By default a manual one, which each step of the market moves by a second. */
  clock?: Clock;
  /** Stands between the two, in place of the venue's own protocol. */
  gateway?: (venue: Venue, clock: Clock) => RigGateway;
}

export interface RigGateway extends Pick<Venue, 'connect'> {
  /** The terminal's side, for each start. */
  session(link: LocalLink): Session;
}

const SECRET = 'lockstep';
/** A second participant, for a test that needs someone to trade against the firm. */
export const COUNTERPARTY = { participant: 'OTHER', secret: SECRET };
const STEP_MS = 1000;
const TICK_MS = 50;
/** By then the venue has sent its report. */
const END_OF_DAY = '17:45';

export class Rig {
  readonly clock: Clock;
  readonly venue: Venue;
  readonly link: LocalLink;
  readonly client: Client = { replay: null, closed: new Signal() };
  /** After each step, once the terminal has seen it. */
  readonly stepped = new Signal<Desk>();
  core!: Core;
  private readonly gateway?: RigGateway;
  private readonly stopTicking: () => void;

  private constructor(private readonly options: RigOptions) {
    this.clock = options.clock ?? new ManualClock();
    this.venue = new Venue({
      seed: 1,
      date: FIRST_DAY,
      library: BUILT_IN_RULES,
      participants: [{ participant: PARTICIPANT, secret: SECRET }, COUNTERPARTY],
      colleague: false,
      paused: true,
      monotonicMs: () => this.clock.monotonicMs(),
      ...options.venue,
    });
    this.gateway = options.gateway?.(this.venue, this.clock);
    this.link = new LocalLink(this.gateway ?? this.venue);
    const tickMs = this.clock instanceof ManualClock ? STEP_MS : TICK_MS;
    this.stopTicking = every(this.clock, tickMs, () => this.venue.tick());
  }

  static async open(options: RigOptions): Promise<Rig> {
    const rig = new Rig(options);
    try {
      await rig.startTerminal();
    } catch (error) {
      rig.stopTicking();
      throw error;
    }
    return rig;
  }

  get desk(): Desk {
    return requireDesk(this.core);
  }

  /** Calls a method as the renderer would, and waits for the venue's answer. */
  async call<Schema extends z.ZodType, Result>(
    method: Method<Schema, Result>,
    params: z.input<Schema>,
  ): Promise<Result> {
    const { registry } = this.core;
    const handler = registry.handlers.get(method.name);
    if (!handler) throw new InputError(`"${method.name}" is not available here`);
    const result = await handler(params, registry.contextOf(this.client));
    await this.settle();
    return result as Result;
  }

  view<View>(topic: Topic<View>, key = ''): View | null {
    const { registry } = this.core;
    return (registry.providers.get(topic.name)?.view(registry.contextOf(this.client), key) ??
      null) as View | null;
  }

  /** Runs the market to an instant, or to a time of the venue's day. */
  async runTo(until: EpochUs | string, stepUs = MINUTE_US): Promise<void> {
    const untilUs = typeof until === 'string' ? terminalInstant(this.venue.date, until) : until;
    while (this.venue.nowUs < untilUs) {
      this.venue.advanceTo(Math.min(untilUs, this.venue.nowUs + stepUs));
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
    this.venue.nextDay();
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
    const { dataDir, features, checks, journalPort, host, venue } = this.options;
    const { clock } = this;
    this.setWallClock();
    this.core = await openTerminal({
      dataDir,
      mode: 'practice',
      clock,
      host,
      journalPort,
      settings: new SettingsStore(dataDir),
      session:
        this.gateway?.session(this.link) ??
        new WebSocketSession({
          dial: this.link.dial,
          clock,
          participant: PARTICIPANT,
          secret: SECRET,
        }),
      features,
      checks,
      library: venue?.library,
    });
    await this.settle();
  }
}
