// The built-in practice venue as a connection: its process, and the session with it.
import { rmSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import type { Clock } from '../../base/clock';
import type { Core } from '../../core/core';
import type { SessionListener } from '../../connectivity/session/session';
import { dialWebSocket, type Dial } from '../../connectivity/session/transport';
import { WebSocketSession } from '../../connectivity/session/websocket-session';
import { FIRST_TIME, isFirstStart, PARTICIPANT, startDate, venueFolder, venueHasRun } from './first-start';
import { beginTodaysMarket, firstDayOfTodaysMarket, keepIssuing, supplyPast } from './todays-market';
import { startVenueProcess } from './venue-process';
import type { Services } from '../wiring/services';

type ProcessOptions = Parameters<typeof startVenueProcess>[0];

/** Where a new practice market starts. One that has run before goes on from where it stopped. */
export interface PracticeStart extends Pick<ProcessOptions, 'fork'> {
  seed?: number;
  date?: IsoDate;
  time?: string;
  paused?: boolean;
}

type Market = Pick<ProcessOptions, 'date' | 'library' | 'scenario'>;

const RESTART_MS = 1000;

/** Logs on once the venue listens. The page loads meanwhile. */
class PracticeSession extends WebSocketSession {
  /** Never rejects. False where the venue failed to start. */
  listening = Promise.resolve(false);
  private wanted = true;

  override start(listener: SessionListener): void {
    void this.listening.then((listens) => listens && this.wanted && super.start(listener));
  }

  override stop(): Promise<void> {
    this.wanted = false;
    return super.stop();
  }
}

export class PracticeLink {
  readonly session: PracticeSession;
  private venue: Awaited<ReturnType<typeof startVenueProcess>> | null = null;
  private readonly logon: ConstructorParameters<typeof WebSocketSession>[0];
  /** Never rejects. Null where the venue was not started early, or failed to. */
  private resumed: Promise<Market | null> = Promise.resolve(null);
  private stopped = false;

  constructor(
    private readonly dataDir: string,
    private readonly clock: Clock,
    private readonly start: PracticeStart,
  ) {
    // A restarted venue has a new port and secret, so both are looked up at each logon.
    let url = '';
    const dial: Dial = (events) => dialWebSocket((url = this.venue?.url ?? url))(events);
    this.logon = { dial, clock, participant: PARTICIPANT, secret: '' };
    this.session = new PracticeSession(this.logon);
  }

  /** A venue that has run before plays its day again, which it can do while the terminal restores the desk. */
  readonly resumeVenue = (core: Core, services: Services): void => {
    if (this.start.date || !venueHasRun(this.dataDir)) return;
    const resume = async (): Promise<Market> => {
      const market = this.marketOf(core, services);
      await this.launch(core, services, market);
      return market;
    };
    // `startVenue` tries again, once damaged records are set aside, and reports what still fails.
    this.resumed = resume().catch(() => null);
    core.onClose(() => this.stop());
  };

  /** The last feature to run: the records are then locked, and the firm's rules known. */
  readonly startVenue = async (core: Core, services: Services): Promise<void> => {
    if (!this.start.date && isFirstStart(this.dataDir, core.facts)) beginTodaysMarket(core);
    const firstDay = firstDayOfTodaysMarket(core.facts);
    if (firstDay) {
      keepIssuing(core, startDate(this.dataDir, this.start.date, firstDay));
      supplyPast(core, this.start.seed ?? 1, firstDay);
    }
    const market = this.marketOf(core, services);
    // A day asked for by name replaces the market that stopped on an earlier one.
    if (this.start.date) rmSync(venueFolder(this.dataDir), { recursive: true, force: true });
    core.onClose(() => this.stop());
    if (isDeepStrictEqual(await this.resumed, market)) return;
    await this.session.listening;
    await this.venue?.stop();
    await this.launch(core, services, market);
  };

  private marketOf({ facts }: Core, { libraryWith }: Services): Market {
    const firstDay = firstDayOfTodaysMarket(facts);
    const date = startDate(this.dataDir, this.start.date, firstDay);
    return { date, library: libraryWith(), scenario: firstDay ? { recentYields: true } : undefined };
  }

  /** Resolves once the venue has accepted its options, which is before it listens. */
  private async launch(
    core: Core,
    services: Services,
    market: Market,
    paused = this.start.paused ?? false,
  ): Promise<void> {
    const { seed = 1, time = FIRST_TIME, fork } = this.start;
    const warn = (error: unknown): void => core.warn(`The practice venue did not start: ${messageOf(error)}`);
    const onExit = (): void => {
      if (this.stopped) return;
      core.warn('The practice venue stopped, and is being started again.');
      this.clock.after(RESTART_MS, () => {
        // Its clock is as the user left it, whatever the command line said.
        if (!this.stopped)
          this.launch(core, services, { ...market, library: services.libraryWith() }, false).catch(warn);
      });
    };
    let onAccepted = (): void => {};
    const accepted = new Promise<void>((resolve) => (onAccepted = resolve));
    const started = startVenueProcess({
      ...market,
      folder: venueFolder(this.dataDir),
      seed,
      startAt: time,
      paused,
      participant: PARTICIPANT,
      colleague: true,
      fork,
      onAccepted,
      onExit,
    }).then((venue) => {
      this.venue = venue;
      this.logon.secret = venue.secret;
    });
    this.session.listening = Promise.allSettled([started]).then(([{ status }]) => status === 'fulfilled');
    await Promise.race([accepted, started]);
    started.catch(warn);
  }

  private async stop(): Promise<void> {
    this.stopped = true;
    await this.session.stop();
    await this.session.listening;
    await this.venue?.stop();
  }
}
