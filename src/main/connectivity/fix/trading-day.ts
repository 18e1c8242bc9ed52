// FIX knows no trading days, phases or report numbers. This supplies them, from the venue's time and the rulebook.
import type { Origin, VenueEvent } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { addDays, type IsoDate } from '../../../shared/market/dates';
import { PHASES, type Phase } from '../../../shared/market/phases';
import type { Span } from '../../../shared/market/spans';
import { terminalDate, terminalInstant, type EpochUs } from '../../../shared/market/time';
import type { Markets } from '../../../shared/rulebook/day-rules';
import { nextTradingDay, isTradingDay } from '../../../shared/rulebook/trading-days';
import { checked } from '../../../shared/protocol/parse';
import { reportSchema, type Report } from '../../../shared/protocol/reports';
import { phaseStartOf } from '../../../shared/rulebook/hours';
import { listingsOn, type Listing } from '../../../shared/rulebook/listing';
import { Signal } from '../../base/signal';
import type { SessionListener } from '../session/session';

type Unnumbered<R> = R extends Report ? Omit<R, 'seq'> : never;
/** `name` is what FIX calls a quote. */
export type Draft = Unnumbered<Report> & { name?: string; recovered?: boolean };
type Snapshot = Extract<VenueEvent, { kind: 'snapshot' }>;

export class TradingDay {
  date: IsoDate | null = null;
  listings = new Map<string, Listing>();
  confirmedUs: EpochUs = 0;
  inGap = false;
  /** No quote outlives its day. */
  readonly closing = new Signal<EpochUs>();
  readonly opened = new Signal<undefined>();
  private phases: { phase: Phase; fromUs: EpochUs }[] = [];
  private span: Span = { fromUs: 0, toUs: 0 };
  private phase: Phase = 'closed';
  private lastSeq = 0;

  constructor(
    private readonly listener: SessionListener,
    private readonly profile: { id: string; contact: string },
  ) {
    const desk = listener.desk();
    if (!desk?.state.resume || desk.state.resume.stream !== this.streamOn(desk.date)) return;
    this.use(desk.date);
    this.lastSeq = desk.state.resume.lastSeq;
    this.confirmedUs = desk.state.nowUs;
    this.phase = desk.state.phase;
    this.inGap = desk.state.gapFromUs !== null;
  }

  /** True once quotes can have been entered. */
  hasBegunAt(atUs: EpochUs): boolean {
    return atUs > (this.phases[0]?.fromUs ?? Infinity);
  }

  /** An earlier day stays open where the sequence goes on, so that the resend can finish it. */
  loggedOn(atUs: EpochUs, restarted: boolean): void {
    const today = terminalDate(atUs);
    const markets = this.marketsOn(today);
    const date = isTradingDay(today, markets) ? today : (this.date ?? nextTradingDay(today, markets));
    if (this.date && (date === this.date || (date > this.date && !restarted))) return;
    const recordedElsewhere = !this.date && this.listener.position()?.date === date;
    this.inGap = false;
    this.open(date, atUs);
    if (recordedElsewhere) this.gap('The day began on another connection');
  }

  /** Tells the terminal of a logon, so that a pull that was waiting goes at once. */
  announce(): void {
    const { contact } = this.profile;
    if (this.date) this.listener.day({ date: this.date, nowUs: this.confirmedUs, instruments: [], contact });
  }

  /** Moves on to the day of `atUs`. False where that day is past, or is no trading day. */
  reach(atUs: EpochUs): boolean {
    if (atUs >= this.span.fromUs && atUs < this.span.toUs) return true;
    const date = terminalDate(atUs);
    if (this.date && date > this.date && isTradingDay(date, this.marketsOn(date))) this.open(date, atUs);
    return date === this.date;
  }

  /** Every session has vouched for the time before `untilUs`. */
  confirm(untilUs: EpochUs): void {
    if (!this.date || untilUs <= this.confirmedUs) return;
    this.confirmWithinDay(Math.min(untilUs, this.span.toUs - 1));
    const { date } = this;
    if (this.reach(untilUs) && this.date !== date) this.confirmWithinDay(untilUs);
  }

  /** The reports of one message. None is recorded unless all are valid. */
  report(drafts: Draft[], origin?: Omit<Origin, 'name'>): void {
    const events = drafts.map(({ name, recovered, ...draft }, index): VenueEvent => {
      const report = checked(reportSchema, { ...draft, seq: this.lastSeq + index + 1 });
      const nextSeq = origin && origin.nextSeq - (index < drafts.length - 1 ? 1 : 0);
      const from = origin && nextSeq ? { origin: { sequence: origin.sequence, nextSeq, name } } : {};
      return { ...report, stream: this.streamOn(this.date), ...from, ...(recovered && { recovered }) };
    });
    this.lastSeq += events.length;
    if (events.length > 0) this.listener.events(events);
  }

  gap(reason: string): void {
    if (!this.inGap) this.listener.events([{ kind: 'gap', venueUs: this.confirmedUs, reason }]);
    this.inGap = true;
  }

  snapshot(lists: Pick<Snapshot, 'quotes' | 'partial' | 'trades'>): void {
    const { confirmedUs: venueUs, lastSeq, phase } = this;
    this.inGap = false;
    this.listener.events([
      { kind: 'snapshot', venueUs, stream: this.streamOn(this.date), lastSeq, phase, ...lists },
    ]);
  }

  /** None where no rulebook covers the day, which the terminal says when it is told of it. */
  private marketsOn(date: IsoDate): Markets {
    try {
      return this.listener.rules(date);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { rulebooks: [] };
    }
  }

  private streamOn(date: IsoDate | null): string {
    return `fix:${this.profile.id}:${date}`;
  }

  private confirmWithinDay(untilUs: EpochUs): void {
    if (untilUs <= this.confirmedUs) return;
    for (const { phase, fromUs } of this.phases) {
      if (fromUs <= this.confirmedUs || fromUs > untilUs) continue;
      this.phase = phase;
      if (phase === 'closed') this.closing.emit(fromUs);
      this.report([{ kind: 'phase', venueUs: fromUs, phase }]);
    }
    this.confirmedUs = untilUs;
    this.listener.events([{ kind: 'confirmed', venueUs: untilUs }]);
  }

  /** A day opens at midnight, so that none of it is taken as confirmed before the backfill. */
  private open(date: IsoDate, atUs: EpochUs): void {
    const stillInGap = this.inGap;
    this.use(date);
    this.lastSeq = 0;
    this.phase = 'closed';
    this.inGap = false;
    this.confirmedUs = Math.min(this.span.fromUs, atUs);
    this.announce();
    if (stillInGap) this.gap('Messages were lost, and some may be of this day');
    this.opened.emit(undefined);
  }

  private use(date: IsoDate): void {
    this.date = date;
    this.span = { fromUs: terminalInstant(date, '00:00'), toUs: terminalInstant(addDays(date, 1), '00:00') };
    try {
      const desk = this.listener.desk();
      const rules = desk?.date === date ? desk.state.rules : this.listener.rules(date);
      this.listings = new Map(listingsOn(rules).map((listing) => [listing.isin, listing]));
      this.phases = PHASES.map((phase) => ({
        phase,
        fromUs: phaseStartOf(rules, phase),
      }));
    } catch (error) {
      // The terminal meets the same fault when it is told of the day, shows it and stops the session.
      if (!(error instanceof InputError)) throw error;
    }
  }
}
