// The terminal without its screen: one session, one journal and the desk folded from it.
import type { Author } from '../../shared/audit/firm-log/fact';
import type { Facts } from '../../shared/audit/firm-log/facts';
import type { Desk } from '../../shared/desk/desk';
import type { VenueEvent } from '../../shared/desk/events';
import { setAsideWarnings } from '../../shared/desk/set-aside';
import type { IsoDate } from '../../shared/market/dates';
import { toMicros } from '../../shared/market/units';
import { rulesOn, type DayRules, type RuleLibrary } from '../../shared/rulebook/day-rules';
import { isPossibleLevel } from '../../shared/rulebook/lots';
import { terminalDate } from '../../shared/market/time';
import { FirmLog } from '../storage/firm-log/firm-log';
import { Journal } from '../storage/journal/journal';
import { VERSION } from '../base/paths';
import type { Session, SessionListener, VenueDay } from '../connectivity/session/session';
import { CommandGate, DISK_LIMIT_MS, type Check } from './command-gate';
import { keepFirmLog } from './firm-log-keeper';
import { Recorder } from './recorder';
import { restoreDespiteDamage } from './restore';
import { Station, type StationOptions } from './station';
import type { SummaryPart } from '../storage/records/summary';
import { OffThreadLog } from '../storage/firm-log/off-thread';
import { authorIn } from '../storage/firm-log/author';

const MAX_BAD_MESSAGES_A_SECOND = 10;
const DISK_STALLED = `the disk has not answered for ${DISK_LIMIT_MS / 1000} s`;

/** What a host builds round the core. */
export interface Wiring {
  /** Every command passes these, in this order. */
  checks: readonly Check[];
  /** The rulebooks and lists that a day is opened under. */
  library(date: IsoDate): RuleLibrary;
  /** Starts the features, once the desk is restored and before the session starts. */
  start(): Promise<void>;
}

export interface CoreOptions extends StationOptions {
  session: Session;
  /** What each sealed day carries. */
  summaries: readonly SummaryPart<unknown>[];
  /** The core has no gate yet when this is called. */
  wire(core: Core): Wiring;
  /** Replaces the journal's writer thread. */
  journalPort?: Parameters<typeof Journal.open>[0]['port'];
}

export class Core extends Station {
  readonly session: Session;
  readonly firmLog: FirmLog;
  /** Writes to `firmLog` without holding up this thread. */
  readonly logWriter: OffThreadLog;
  readonly recorder: Recorder;
  readonly gate: CommandGate;
  link: { state: 'up' | 'down'; reason: string } = { state: 'down', reason: 'Connecting' };
  private readonly wiring: Wiring;
  private readonly preparations: (() => Promise<void>)[] = [];
  private badMessages = { second: 0, count: 0 };

  private constructor(options: CoreOptions, journal: Journal) {
    super(options);
    this.session = options.session;
    this.firmLog = new FirmLog(this.dataDir, this.mode);
    this.logWriter = new OffThreadLog(this.firmLog);
    this.recorder = new Recorder(journal, this.clock, options.summaries, this.firmLog, this.turns);
    this.wiring = options.wire(this);
    this.gate = new CommandGate(this.recorder, this.session, this.clock, this.wiring.checks);
    this.gate.diskStalled.on(() => this.diskStalled());
  }

  static async open(options: CoreOptions): Promise<Core> {
    const { dataDir, mode, clock, journalPort } = options;
    const early: string[] = [];
    const opened: { core?: Core } = {};
    const journal = await Journal.open({
      dataDir,
      mode,
      clock,
      port: journalPort,
      onHealth: (state, reason) => opened.core?.recordingChanged(state, reason),
      onWarning: (text) => (opened.core ? opened.core.warn(text) : early.push(text)),
    });
    try {
      const core = (opened.core = new Core(options, journal));
      early.forEach((text) => core.warn(text));
      core.onClose(() => core.recorder.close());
      await core.start();
      return core;
    } catch (error) {
      await (opened.core ?? journal).close();
      throw error;
    }
  }

  /** With files only, the last day that was traded is a past day like any other. */
  override get desk(): Desk | null {
    return this.session.filesOnly ? null : this.recorder.desk;
  }

  override get facts(): Facts {
    return this.firmLog.facts;
  }

  /** Of a fact that is recorded now. */
  get author(): Author {
    const times = { recordedUs: this.clock.wallUs(), venueUs: this.desk?.state.nowUs };
    return authorIn(this.facts, { author: this.trader, ...times });
  }

  get today(): IsoDate {
    return this.desk?.date ?? terminalDate(this.clock.wallUs());
  }

  override async flush(): Promise<void> {
    // A failed write reaches the user through the journal's health, and what is on disk can still be read.
    await Promise.allSettled([this.recorder.journal.flush()]);
  }

  /** A day's rules, with what the venue lists besides as tradable but not assigned. */
  rulesFor(date: IsoDate, listed: VenueDay['instruments']): DayRules {
    const rules = rulesOn(this.wiring.library(date), date);
    const known = new Set(rules.instruments.map(({ isin }) => isin));
    const others = listed.filter(({ isin }) => !known.has(isin)).map((it) => ({ ...it, assigned: false }));
    return { ...rules, instruments: [...rules.instruments, ...others] };
  }

  /** For a feature that is starting: the session starts once `work` is done. */
  beforeLogon(work: () => Promise<void>): void {
    this.preparations.push(work);
  }

  /** A flood of bad messages must not fill the disk, so only the first of each second are recorded. */
  recordBadMessage(from: string, reason: string, ours = false): void {
    const second = Math.floor(this.clock.monotonicMs() / 1000);
    this.badMessages = { second, count: second === this.badMessages.second ? this.badMessages.count + 1 : 1 };
    if (this.badMessages.count > MAX_BAD_MESSAGES_A_SECOND) return;
    this.warn((ours ? '' : `A message from the ${from} was refused: `) + reason.slice(0, 200));
    if (this.desk) this.recorder.record({ kind: 'badMessage', from, reason: reason.slice(0, 1000) });
  }

  private async start(): Promise<void> {
    await restoreDespiteDamage(this.recorder, this.dataDir, this.mode);
    const warnOfSetAside = (desk: Desk): void => setAsideWarnings(desk).forEach((text) => this.warn(text));
    this.recorder.setAside.on(warnOfSetAside);
    if (this.desk) warnOfSetAside(this.desk);
    if (this.desk) this.recorder.record({ kind: 'started', engine: VERSION });
    this.onClose(
      this.settings.changed.on(({ setting: { name, recorded }, ...values }) => {
        if (recorded) this.recorder.record({ kind: 'settingChanged', name, ...values, trader: this.trader });
      }),
    );
    this.onClose(() => this.settings.saved());
    this.onClose(() => this.gate.stop());
    this.onClose(() => this.session.stop());
    await keepFirmLog(this);
    await this.wiring.start();
    for (const prepare of this.preparations.splice(0)) await prepare();
    this.settings.writesBehind = true;
    this.session.start(this.listener());
  }

  private listener(): SessionListener {
    const { recorder } = this;
    const { venueName } = this.session;
    const venue = venueName ? { venueName } : {};
    let refused = false;
    const refuse = (reason: string): void => {
      refused = true;
      this.link = { state: 'down', reason };
      void this.session.stop();
    };
    return {
      position: () => (this.desk?.state.resume ? { date: this.desk.date, ...this.desk.state.resume } : null),
      day: ({ date, nowUs, instruments, contact }) => {
        this.gate.loggedOn(date);
        const about = {
          kind: 'dayOpened',
          mode: this.mode,
          participant: this.session.participant,
          contact,
          engine: VERSION,
          ...venue,
        } as const;
        recorder.openDay(date, nowUs, () => ({ ...about, rules: this.rulesFor(date, instruments) }), refuse);
      },
      events: (events, texts) => {
        const possible = refused ? [] : events.filter((it) => this.isPossible(it));
        recorder.receive(possible, texts);
      },
      link: (state, reason) => {
        const repeated = state === 'down' && this.link.state === 'down' && reason === this.link.reason;
        if (refused || repeated) return;
        this.link = { state, reason };
        // A sealed day needs no record of the evening's logouts, and would gain a successor only for them.
        if (state === 'up' || (this.desk && !recorder.sealed))
          recorder.record({ kind: 'link', state, reason, ...(state === 'up' && venue) });
      },
      badMessage: (reason, ours) => this.recordBadMessage('venue', reason, ours),
      caughtUp: () => recorder.caughtUp(),
      durable: () => recorder.durable(),
      desk: () => this.desk,
      rules: (date) => this.rulesFor(date, []),
      warn: (text) => this.warn(text),
    };
  }

  /** Price limits and marks rest on the last trade. The firm's own reports are kept whatever they say. */
  private isPossible(event: VenueEvent): boolean {
    if (event.kind !== 'lastTrade') return true;
    const listing = this.desk?.terms.get(event.isin)?.listing;
    if (!listing || isPossibleLevel(listing.quotedIn, toMicros(event.price))) return true;
    this.recordBadMessage(
      'venue',
      `A trade in ${event.isin} has the impossible ${listing.quotedIn} ${event.price}`,
    );
    return false;
  }

  /** Quotes that cannot be amended must not rest, so a disk that hangs is treated as one that fails. */
  private diskStalled(): void {
    const { recorder } = this;
    this.recordingChanged('failed', DISK_STALLED);
    // Should the commit fail in the end, the journal itself reports that, and later its recovery.
    void Promise.allSettled([recorder.durable()]).then(([commit]) => {
      if (commit.status === 'rejected' || recorder.fault !== DISK_STALLED) return;
      this.recordingChanged('resumed', `recording had stopped (${DISK_STALLED}); nothing was lost`);
    });
  }

  private recordingChanged(state: 'failed' | 'resumed', reason: string): void {
    this.recorder.fault = state === 'failed' ? reason : null;
    // The session has ended by then, and the failure reaches whoever asked to close.
    if (this.recorder.closing) return;
    if (state === 'failed' && !this.session.unsupported.pull) {
      this.gate.pull({ kind: 'pull', trader: this.trader, algorithm: null });
    }
    this.recorder.record({ kind: 'recording', state, reason });
  }
}
