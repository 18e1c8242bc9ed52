// The venue's notices: announcing them, putting them in force, and holding participants to them.
import { SECOND_US } from '../../shared/market/time';
import { PHASES } from '../../shared/market/phases';
import { toMicros } from '../../shared/market/units';
import {
  nothingInForce,
  putInForce,
  marketOf,
  grantedExemptions,
} from '../../shared/trading/halts/notice-effects';
import type { Command } from '../../shared/protocol/commands';
import type { Notice } from '../../shared/protocol/notices';
import type { VenueContext } from '../service';

/** A suspended firm may still take its quotes away, and see to trades that it has already made. */
const OPEN_TO_SUSPENDED: readonly Command['kind'][] = [
  'suspendQuote',
  'withdrawQuote',
  'requestCancellation',
  'answerCancellation',
  'answerPoll',
];

export class NoticeBoard {
  readonly inForce = nothingInForce();
  private count = 0;
  private readonly rates = new Map<string, { second: number; count: number }>();

  constructor(private readonly venue: VenueContext) {}

  /** Returns why the notice cannot take effect, or null. */
  announce(notice: Notice, text: string): string | null {
    const fault = notice.type === 'hours' ? this.moveHours(notice) : null;
    if (fault) return fault;
    putInForce(this.inForce, notice);
    this.venue.reportToAll({ kind: 'notice', noticeId: `N${++this.count}`, notice, text });
    this.carryOut(notice);
    return null;
  }

  suspensionOf(participant: string): string | null {
    return this.inForce.suspended.has(participant) ? 'The participant is suspended from the market' : null;
  }

  vetoCommand(participant: string, { kind }: Command): string | null {
    const suspension = OPEN_TO_SUSPENDED.includes(kind) ? null : this.suspensionOf(participant);
    return suspension ?? this.throttle(participant);
  }

  private throttle(participant: string): string | null {
    const limit = this.inForce.messagesPerSecond;
    if (limit === null) return null;
    const second = Math.floor(this.venue.nowUs / SECOND_US);
    const last = this.rates.get(participant);
    const count = last?.second === second ? last.count + 1 : 1;
    this.rates.set(participant, { second, count });
    return count > limit ? `Throttled: the venue takes ${limit} messages a second` : null;
  }

  /** The latest phase first, so that an earlier one has room to move into. */
  private moveHours(notice: Extract<Notice, { type: 'hours' }>): string | null {
    const market = marketOf(this.venue.rules, notice) ?? '';
    for (const phase of [...PHASES].reverse()) {
      const time = notice.phases[phase];
      const fault = time && this.venue.movePhase(market, phase, time);
      if (fault) return fault;
    }
    return null;
  }

  private carryOut(notice: Notice): void {
    const { venue } = this;
    for (const exemption of grantedExemptions(venue.rules, notice)) venue.exempt(exemption);
    if (notice.type === 'participantSuspended') venue.suspendQuotes(notice.participant);
    if (notice.type === 'participantReadmitted') venue.readmit(notice.participant);
    if (notice.type === 'lots') this.changeLots(notice);
    if (notice.type === 'incident') this.cancelTrades(notice);
  }

  private changeLots(notice: Extract<Notice, { type: 'lots' }>): void {
    const { minQuote, minOrder, sizeStep } = notice.lots;
    const lots = { minQuote: toMicros(minQuote), minOrder: toMicros(minOrder), sizeStep: toMicros(sizeStep) };
    for (const listing of this.venue.listings.values()) {
      if (listing.instrument.class === notice.class) Object.assign(listing.lots, lots);
    }
  }

  private cancelTrades({ fromUs, toUs }: Extract<Notice, { type: 'incident' }>): void {
    for (const { tradeId, atUs } of this.venue.trades.values()) {
      if (atUs < fromUs || atUs > toUs) continue;
      this.venue.cancelTrade(tradeId, 'incident', 'It was made during a major market incident.');
    }
  }
}
