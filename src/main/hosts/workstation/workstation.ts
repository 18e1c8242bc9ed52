// What both hosts run: the terminal on the connection that the settings choose, and its views.
import type { Mode } from '../../../shared/desk/events';
import { messageOf } from '../../../shared/base/errors';
import { systemClock } from '../../base/clock';
import { Core } from '../../core/core';
import type { Host, Secrets } from '../../base/host';
import { Registry } from '../../core/registry';
import { SettingsStore } from '../../storage/settings-store';
import type { Station, StationOptions } from '../../core/station';
import { ViewServer } from '../../core/view-server';
import { LIVE_FEATURES } from '../wiring/features';
import { chosenLink } from '../../connectivity/links/chosen-link';
import { PracticeLink, type PracticeStart } from '../practice/practice-link';
import { watchAttendance } from './attendance';
import { pullOnBug } from './bugs';
import { openReview } from './review-station';
import type { StartOptions } from './start-options';
import { openTerminal } from '../wiring/terminal';
import { Turns } from '../../base/turns';
import { touchTopic } from '../../../shared/desk/api';

interface WorkstationOptions extends StartOptions, Pick<PracticeStart, 'fork'> {
  secrets?: Secrets | null;
}

/** A terminal may have no window, or open on another screen than the desk. */
const FIRST_SCREEN_WAIT_MS = 3000;
/** From serving the first prices until the page has drawn them, for which it needs the cores. */
const DRAWING_MS = 300;

export class Workstation implements Host {
  readonly secrets: Secrets | null;
  readonly views: ViewServer;
  readonly settings: SettingsStore;
  readonly firstScreen: Promise<void>;
  private screenShown = (): void => {};
  private station: Station | null = null;
  private loggingOut: Promise<void> | undefined;
  private state: 'awake' | 'asleep' | 'closed' = 'awake';
  private turn: Promise<void> = Promise.resolve();

  private constructor(private options: WorkstationOptions) {
    this.secrets = options.secrets ?? null;
    this.settings = new SettingsStore(options.dataDir);
    // After the settings, which may be refused: its timer would keep the process alive.
    this.views = new ViewServer(systemClock, new Registry(() => null, new Turns(systemClock)));
    this.firstScreen = new Promise((resolve) => (this.screenShown = resolve));
    const stop = this.views.firstServed.on((topic) => {
      if (topic !== touchTopic.name) return;
      stop();
      setTimeout(this.screenShown, DRAWING_MS).unref();
    });
    this.settings.unsaved.on((text) => this.station?.warn(text));
    this.views.badMessage.on((reason) => this.core?.recordBadMessage('renderer', reason));
  }

  static async open(options: WorkstationOptions): Promise<Workstation> {
    const workstation = new Workstation(options);
    try {
      workstation.show(await workstation.openStation());
    } catch (error) {
      workstation.views.stop();
      throw error;
    }
    setTimeout(workstation.screenShown, FIRST_SCREEN_WAIT_MS).unref();
    return workstation;
  }

  /** Null in a review. */
  get core(): Core | null {
    return this.station instanceof Core ? this.station : null;
  }

  reopen(): Promise<void> {
    return this.switchTo({ review: undefined, practice: undefined });
  }

  /** Leaves the venue, and shows these folders of records. */
  review(folders: string[], mode: Mode): Promise<void> {
    return this.switchTo({ review: folders, practice: mode === 'practice', live: mode === 'live' });
  }

  /** The cancel and the Logout are written before this returns, since the process may have no more time. */
  close(): Promise<void> {
    this.state = 'closed';
    void this.logOut();
    return this.inTurn(async () => {
      this.views.stop();
      await this.closeStation();
      await this.settings.saved();
    });
  }

  /** Leaves the venue as `close` does, until `wake`. A review stays as it is. */
  async sleep(): Promise<void> {
    if (this.state !== 'awake' || this.options.review) return;
    this.state = 'asleep';
    void this.logOut();
    await this.inTurn(() => this.closeStation());
  }

  async wake(): Promise<void> {
    if (this.state !== 'asleep') return;
    await this.switchTo({});
    this.core?.warn(
      'Bestfive left the market when the workstation went to sleep. Your quotes must be sent again.',
    );
  }

  /** Where the new choice cannot be opened, the user is left on the practice venue and told why. */
  private switchTo(choice: Partial<StartOptions>): Promise<void> {
    if (this.state === 'asleep') this.state = 'awake';
    return this.inTurn(async () => {
      if (this.state === 'closed') return;
      await this.closeStation();
      this.options = { ...this.options, date: undefined, ...choice };
      try {
        this.show(await this.openStation());
      } catch (error) {
        this.options = { ...this.options, review: undefined, practice: true };
        this.show(await this.openStation());
        this.station?.warn(
          `This is the practice market, because your choice did not open: ${messageOf(error)}`,
        );
      }
    });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    // An earlier failure has already gone to its own caller.
    return (this.turn = this.turn.then(work, work));
  }

  private show(station: Station): void {
    this.station = station;
    this.views.use(station.registry);
  }

  /** Comes before the features close, any of which may be slow. The core's own close reports a failure. */
  private logOut(): Promise<unknown> {
    return Promise.allSettled([(this.loggingOut ??= this.core?.session.stop())]);
  }

  private async closeStation(): Promise<void> {
    const { station } = this;
    const loggedOut = this.logOut();
    this.station = null;
    this.views.use(new Registry(() => null, new Turns(systemClock)));
    await loggedOut;
    this.loggingOut = undefined;
    await station?.close();
  }

  private openStation(): Promise<Station> {
    const { dataDir, review, practice, live } = this.options;
    const shared = {
      dataDir,
      clock: systemClock,
      settings: this.settings,
      host: this,
    } satisfies Partial<StationOptions>;
    if (review) return openReview(shared, review, practice ? 'practice' : live ? 'live' : undefined);

    const features = [
      (core: Core) => pullOnBug(core),
      ...LIVE_FEATURES,
      (core: Core) => watchAttendance(core, this.views.attendance, () => this.views.connected > 0),
    ];
    const link = practice ? null : chosenLink(shared);
    if (link) return openTerminal({ ...shared, ...link, features });
    const {
      session,
      resumeVenue: onLocked,
      startVenue,
    } = new PracticeLink(dataDir, systemClock, this.options);
    return openTerminal({
      ...shared,
      mode: 'practice',
      session,
      onLocked,
      features: [...features, startVenue],
    });
  }
}
