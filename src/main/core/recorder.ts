// The only way into the journal and the live desk: each event is stamped, checked, appended and folded, in order.
// It also opens and seals days. After a day is sealed, later entries go into the next trading day's file.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Desk } from '../../shared/desk/desk';
import type { DeskEvent, LocalEvent, Mode, VenueEvent } from '../../shared/desk/events';
import { setAsideEvent } from '../../shared/desk/set-aside';
import { eventFault } from '../../shared/desk/validate';
import { BULK_KINDS } from '../../shared/desk/stamp';
import { InputError, messageOf } from '../../shared/base/errors';
import type { IsoDate } from '../../shared/market/dates';
import { terminalDate, MINUTE_US, type EpochUs } from '../../shared/market/time';
import { nextTradingDay } from '../../shared/rulebook/trading-days';
import { phaseStartOf } from '../../shared/rulebook/hours';
import { pause, type Clock } from '../base/clock';
import { listDays } from '../storage/journal/folder';
import type { Journal } from '../storage/journal/journal';
import { withDay } from '../storage/records/reading';
import { latestDesk } from '../storage/records/latest-desk';
import { SnapshotWriter } from '../storage/records/snapshots';
import { writeSummary, type SummaryPart } from '../storage/records/summary';
import { Appender } from './appender';
import { Signal } from '../base/signal';
import { SLICES } from '../../shared/app/slices';
import type { OpenTexts } from '../../shared/protocol/read-message';
import { keepEventsYoung } from '../base/heap';
import { Turns } from '../base/turns';

const EVENTS_PER_SNAPSHOT = 40_000;
/** Fewer than this are folded at the next start in less time than a snapshot takes now. */
const EVENTS_FOR_A_LAST_SNAPSHOT = 5000;
const MAX_BACKLOG = 20_000;
const MAX_HELD_BATCHES = 10_000;
/** Longer than other work's, so that the wait ends even while the venue sends fast. */
const HELD_SLICE_MS = 4;
const RETRY_MS = 2000;
/** A venue that sends no report after the close is not waited for longer than this. */
const REPORT_WAIT_US = 30 * MINUTE_US;

type Opening = Extract<LocalEvent, { kind: 'dayOpened' }>;

/** The venue will not send the rest of its message again, so a listener's bug waits until that is recorded. */
function throwLater(error: unknown): void {
  queueMicrotask(() => {
    throw error;
  });
}

export class Recorder {
  desk: Desk | null = null;
  /** Why nothing can be recorded, while that is so. */
  fault: string | null = null;
  /** Each event, once it is folded. */
  readonly recorded = new Signal<DeskEvent>(throwLater);
  /** After all the events of one message from the venue. */
  readonly advanced = new Signal<Desk>(throwLater);
  /** When an event that is being recorded is not valid, or cannot be folded. */
  readonly setAside = new Signal<Desk>(throwLater);
  private readonly appender: Appender;
  private snapshots = new SnapshotWriter();
  /** While a file is being opened or sealed, entries wait here. */
  private busy: Promise<void> | null = null;
  private held: (() => void)[] = [];
  private sealedThrough: IsoDate | null = null;
  /** Entries from before the first practice day. This workstation's date would put them years after it. */
  private undated: DeskEvent[] | null = null;
  private recording = false;
  closing = false;

  constructor(
    readonly journal: Journal,
    private readonly clock: Clock,
    private readonly summaries: readonly SummaryPart<unknown>[],
    private readonly firmLog?: { readonly headToSeal: string },
    private readonly turns = new Turns(clock),
  ) {
    this.appender = new Appender(journal);
  }

  /** True once the day on the desk is sealed. */
  get sealed(): boolean {
    return this.desk !== null && (this.journal.sealed || this.journal.date !== this.desk.date);
  }

  /** Rebuilds the desk from the newest trading day on record, and what was recorded after its seal. */
  async restore(dataDir: string, mode: Mode): Promise<void> {
    const days = listDays(dataDir, mode);
    if (mode === 'practice' && days.length === 0) this.undated = [];
    const newest = days.at(-1);
    const goesOn = newest && !withDay(newest.path, (reader) => reader.info.seal);
    // The writer opens the file on its thread while this one reads.
    const [, restored] = await Promise.all([
      goesOn && this.journal.useDay(newest.date),
      Promise.resolve(days).then(latestDesk),
    ]);
    this.desk = restored?.desk ?? null;
    if (newest && !goesOn) this.sealedThrough = newest.date;
    // A file that was set aside as damaged has taken its snapshots with it.
    if (restored && this.journal.position >= restored.position) this.snapshots = restored.snapshots;
  }

  record(event: LocalEvent): void {
    this.recordFinding(() => event);
  }

  /** For what is worked out from the desk: `find` sees exactly the events that the journal has before its own. */
  recordFinding(find: () => LocalEvent | null): void {
    this.inOrder(() => {
      const event = find();
      const localUs = this.clock.wallUs();
      if (!event) return;
      const stamped = { ...event, venueUs: this.desk?.state.nowUs ?? localUs, localUs };
      const fault = eventFault(event);
      this.take(fault ? setAsideEvent(stamped, fault) : stamped);
    });
  }

  receive(events: VenueEvent[], texts?: OpenTexts): void {
    const localUs = this.clock.wallUs();
    // A long wait must not use up memory. Market data is replaced by the next, and reports are few.
    const kept =
      this.held.length > MAX_HELD_BATCHES ? events.filter(({ kind }) => !BULK_KINDS.has(kind)) : events;
    if (kept.length === 0) return;
    this.inOrder(() => {
      const ending = `,"localUs":${localUs}}`;
      for (const event of kept as DeskEvent[]) {
        event.localUs = localUs;
        const text = texts?.get(event);
        this.take(event, text && text + ending);
      }
      this.inOrder(() => this.afterBatch());
    });
  }

  /** Does nothing where that day is already on the desk. */
  openDay(date: IsoDate, atUs: EpochUs, opening: () => Opening, refuse: (reason: string) => void): void {
    this.inOrder(() => {
      if (this.desk?.date === date) return;
      keepEventsYoung();
      let event: Opening;
      try {
        const newest = this.journal.date ?? this.sealedThrough;
        if (newest && (date < newest || date === this.sealedThrough)) {
          throw new InputError(`The venue is on ${date}, but the records already reach ${newest}`);
        }
        event = opening();
        const fault = eventFault(event);
        if (fault) throw new InputError(`${date} cannot be opened under these rules: ${fault}`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.held = [];
        return refuse(error.message);
      }
      this.transition(async () => {
        if (this.journal.date !== date) await this.sealFile(true);
        await this.journal.useDay(date);
        // After a late logon the morning is still to be resent, so the venue has vouched for none of it yet.
        const venueUs = Math.min(atUs, phaseStartOf(event.rules, 'preMarket'));
        const stamped = { ...event, venueUs, localUs: this.clock.wallUs() };
        this.snapshots = new SnapshotWriter(this.journal.append(stamped));
        this.desk = Desk.open(stamped, SLICES);
        const undated = this.undated ?? [];
        this.undated = null;
        this.held.unshift(...undated.map((early) => () => this.take({ ...early, venueUs })));
        this.recorded.emit(stamped);
      });
    });
  }

  /** Entries wait, and no day opens, until `work` has succeeded. */
  holdFor(work: () => Promise<void>): void {
    this.inOrder(() => this.transition(work));
  }

  /** Resolves when all recorded so far is on disk. */
  durable(): Promise<void> {
    // What a listener records is still held. Otherwise a command reaches the writer before its caller is answered.
    return this.busy || this.recording
      ? this.idle().then(() => this.journal.durable())
      : this.journal.durable();
  }

  /** Resolves when no file is being opened or sealed, and the writer is not far behind. */
  async caughtUp(): Promise<void> {
    await this.idle();
    // The failure itself reaches the user through the journal's health report.
    if (this.journal.backlog > MAX_BACKLOG) await Promise.allSettled([this.journal.written()]);
  }

  async close(): Promise<void> {
    this.closing = true;
    await this.idle();
    const { desk, journal, snapshots } = this;
    if (desk && !this.sealed && !this.fault) {
      if (desk.state.nowUs >= closeOf(desk) + REPORT_WAIT_US) await this.sealFile(false);
      else if (journal.position - snapshots.position >= EVENTS_FOR_A_LAST_SNAPSHOT)
        snapshots.begin(journal, desk);
    }
    snapshots.complete();
    await this.journal.close();
  }

  private async idle(): Promise<void> {
    while (this.busy) await this.busy;
  }

  /** A listener that records in turn is served after the event it heard of has reached every listener. */
  private inOrder(task: () => void): void {
    this.held.push(task);
    if (!this.recording) this.takeHeld();
  }

  private takeHeld(mustPause?: () => boolean): void {
    this.recording = true;
    try {
      while (!this.busy && this.held.length > 0) {
        if (mustPause?.()) this.transition(() => nextTurn());
        else this.held.shift()?.();
      }
    } finally {
      this.recording = false;
    }
  }

  /** `json` is the event's, where that is at hand. */
  private take(event: DeskEvent, json?: string): void {
    const bulk = BULK_KINDS.has(event.kind);
    if (!this.journal.date || this.journal.sealed) {
      if (bulk) return this.desk?.apply(event);
      if (this.undated) return void this.undated.push(event);
      const date = this.sealedThrough
        ? nextTradingDay(this.sealedThrough, this.desk?.state.rules)
        : terminalDate(event.venueUs);
      this.held.unshift(() => this.take(event));
      return this.busy ? undefined : this.transition(() => this.journal.useDay(date));
    }
    if (event.kind === 'gap') this.markObserved();
    if (!bulk || !this.sealed) this.appender.append(event, this.desk, { json });
    const setAside = this.desk?.state.setAside?.length;
    this.desk?.apply(event);
    this.recorded.emit(event);
    if (this.desk && this.desk.state.setAside?.length !== setAside) this.setAside.emit(this.desk);
  }

  /** Repeats the last confirmation as a row, so that the figures can be proved without the market data's blocks. */
  private markObserved(): void {
    if (!this.desk || this.sealed) return;
    const times = { venueUs: this.desk.state.nowUs, localUs: this.clock.wallUs() };
    this.appender.append({ kind: 'confirmed', ...times }, this.desk, { asRow: true });
  }

  private afterBatch(): void {
    const { desk } = this;
    if (!desk) return;
    this.advanced.emit(desk);
    if (this.sealed) return;
    const afterCloseUs = desk.state.nowUs - closeOf(desk);
    if (
      afterCloseUs >= 0 &&
      desk.synchronised &&
      (desk.state.venueReported || afterCloseUs >= REPORT_WAIT_US)
    ) {
      this.inOrder(() => this.transition(() => this.sealFile(false)));
    } else if (this.journal.position - this.snapshots.position >= EVENTS_PER_SNAPSHOT) {
      void this.turns.run(this.snapshots.begin(this.journal, desk));
    }
  }

  private async sealFile(late: boolean): Promise<void> {
    const { journal, desk } = this;
    if (!journal.date || journal.sealed) return;
    if (desk?.date === journal.date) {
      this.markObserved();
      await this.turns.run(this.snapshots.begin(journal, desk));
      for (const part of this.summaries) writeSummary(journal, desk, part);
    }
    await journal.seal({ late, firmLog: this.firmLog?.headToSeal });
    this.sealedThrough = journal.date;
  }

  private transition(work: () => Promise<void>): void {
    this.busy = this.untilDone(work).then(() => {
      this.busy = null;
      // Seconds of messages may have waited, and a pull must not wait for them all.
      const untilMs = this.clock.monotonicMs() + HELD_SLICE_MS;
      this.takeHeld(() => this.clock.monotonicMs() > untilMs);
    });
  }

  private async untilDone(work: () => Promise<void>): Promise<void> {
    for (let failed = false; ; failed = true) {
      try {
        await work();
        if (failed) this.fault = null;
        return;
      } catch (error) {
        this.fault = messageOf(error);
        if (this.closing) throw error;
        await pause(this.clock, RETRY_MS);
      }
    }
  }
}

export function closeOf(desk: Desk): EpochUs {
  return phaseStartOf(desk.state.rules, 'closed');
}
