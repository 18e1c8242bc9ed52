// The built-in practice venue as a connection: its process, and the session with it.
import { rmSync } from 'node:fs';
import type { IsoDate } from '../../../shared/market/dates';
import type { RuleLibrary } from '../../../shared/rulebook/day-rules';
import type { Clock } from '../../base/clock';
import type { Core } from '../../core/core';
import type { Session } from '../../connectivity/session/session';
import { dialWebSocket, type Dial } from '../../connectivity/session/transport';
import { WebSocketSession } from '../../connectivity/session/websocket-session';
import { FIRST_TIME, isFirstStart, PARTICIPANT, startDate, venueFolder } from './first-start';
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

const RESTART_MS = 1000;

export class PracticeLink {
  readonly session: Session;
  private venue: Awaited<ReturnType<typeof startVenueProcess>> | null = null;
  private readonly logon: ConstructorParameters<typeof WebSocketSession>[0];
  private scenario: ProcessOptions['scenario'];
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
    this.session = new WebSocketSession(this.logon);
  }

  /** The last feature to run: the records are then locked, and the firm's rules known. */
  readonly startVenue = async (core: Core, { libraryWith }: Services): Promise<void> => {
    if (!this.start.date && isFirstStart(this.dataDir, core.facts)) beginTodaysMarket(core);
    const firstDay = firstDayOfTodaysMarket(core.facts);
    const date = startDate(this.dataDir, this.start.date, firstDay);
    if (firstDay) {
      this.scenario = { recentYields: true };
      keepIssuing(core, date);
      supplyPast(core, this.start.seed ?? 1, firstDay);
    }
    // A day asked for by name replaces the market that stopped on an earlier one.
    if (this.start.date) rmSync(venueFolder(this.dataDir), { recursive: true, force: true });
    core.onClose(() => this.stop());
    const onExit = (): void => {
      if (this.stopped) return;
      core.warn('The practice venue stopped, and is being started again.');
      this.clock.after(RESTART_MS, () => {
        if (this.stopped) return;
        this.launch(date, libraryWith(), onExit).catch((error: Error) =>
          core.warn(`The practice venue did not start: ${error.message}`),
        );
      });
    };
    await this.launch(date, libraryWith(), onExit);
  };

  private async launch(date: IsoDate, library: RuleLibrary, onExit: () => void): Promise<void> {
    const { seed = 1, time = FIRST_TIME, paused = false, fork } = this.start;
    const folder = venueFolder(this.dataDir);
    this.venue = await startVenueProcess({
      folder,
      seed,
      date,
      startAt: time,
      paused,
      library,
      participant: PARTICIPANT,
      colleague: true,
      scenario: this.scenario,
      fork,
      onExit,
    });
    this.logon.secret = this.venue.secret;
    if (this.stopped) await this.venue.stop();
  }

  private async stop(): Promise<void> {
    this.stopped = true;
    await this.session.stop();
    await this.venue?.stop();
  }
}
