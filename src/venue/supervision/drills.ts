// The halts and notices that a trader can provoke.
import { limitsOf, passingRange, thresholdsOf } from '../../shared/rulebook/circuit-breakers';
import { formatMinute, MINUTE_US, SECOND_US, clockIn } from '../../shared/market/time';
import { formatMicros, toMicros } from '../../shared/market/units';
import type { Drill } from '../../shared/protocol/drills';
import type { Listing } from '../../shared/rulebook/listing';
import { onStep, stageTrade, twoDealers, type DrillRun } from '../drills/staging';
import type { VenueContext } from '../service';
import type { Breakers } from './breakers';
import type { NoticeBoard } from './notices';

const SUSPENSION_US = 5 * MINUTE_US;
const INCIDENT_US = 10 * MINUTE_US;
const HOURS_MOVE_US = 30 * MINUTE_US;
const THROTTLE = { messagesPerSecond: 5, forUs: 10 * MINUTE_US };
const EXCEPTIONAL = { spreadFactor: 4, forUs: 30 * MINUTE_US };

export class SupervisionDrills {
  readonly runs: Partial<Record<Drill, DrillRun>> = {
    halt: (_firm, listing) => this.halt(listing),
    incident: (firm, listing) => this.incident(firm, listing),
    suspension: (firm) => this.suspend(firm),
    hours: (_firm, listing) => this.changeHours(listing),
    lots: (_firm, listing) => this.doubleLots(listing),
    thresholds: (_firm, listing) => this.narrowThresholds(listing),
    throttle: () => this.throttle(),
    exceptionalCircumstances: () => this.declareExceptional(),
  };

  constructor(
    private readonly venue: VenueContext,
    private readonly notices: NoticeBoard,
    private readonly breakers: Breakers,
  ) {}

  /** Two simulated banks trade a step beyond the static limit, and soon agree to cancel. */
  private halt(listing: Listing): string | null {
    const { venue, breakers } = this;
    const fault = venue.tradingFault(listing.isin);
    if (fault) return fault;
    const limit = limitsOf(listing, breakers.referencesOf(listing.isin), venue.nowUs).find(
      ({ type }) => type === 'static',
    );
    if (!limit) {
      breakers.halt(
        listing.isin,
        'suspension',
        'The venue has suspended the instrument to keep the market orderly.',
      );
      return null;
    }
    const [buyer, seller] = twoDealers(venue);
    const price = passingRange(listing, limit).low - listing.lots.priceStep;
    const { tradeId } = stageTrade(venue, listing, { buyer, seller, price });
    venue.at(venue.nowUs + MINUTE_US, () => venue.cancelTrade(tradeId, 'agreement', 'Both sides agreed.'));
    return null;
  }

  private incident(firm: string, listing: Listing): string | null {
    const { venue } = this;
    const [seller] = twoDealers(venue);
    // So that the firm has a trade to lose, however quiet its day has been.
    if (!venue.tradingFault(listing.isin)) {
      stageTrade(venue, listing, {
        buyer: firm,
        seller,
        price: onStep(listing, venue.fairValue(listing.isin)),
      });
    }
    const span = { fromUs: venue.nowUs - INCIDENT_US, toUs: venue.nowUs };
    const during = `from ${formatMinute(span.fromUs)} to ${formatMinute(span.toUs)}`;
    venue.at(venue.nowUs, () => {
      const text = `The market did not work properly ${during}. The trades made then are cancelled.`;
      this.notices.announce({ type: 'incident', ...span }, text);
    });
    return null;
  }

  private suspend(participant: string): string | null {
    const { venue, notices } = this;
    if (notices.suspensionOf(participant)) return 'The firm is already suspended';
    const untilUs = venue.nowUs + SUSPENSION_US;
    venue.at(untilUs, () =>
      notices.announce(
        { type: 'participantReadmitted', participant },
        `${participant} may quote and trade again.`,
      ),
    );
    const text = `${participant} is suspended until about ${formatMinute(untilUs)}.`;
    return notices.announce({ type: 'participantSuspended', participant }, text);
  }

  private changeHours({ market, timeZone, isin }: Listing): string | null {
    const { venue, notices } = this;
    const [offer = '', open = '', closed = ''] = (['offer', 'open', 'closed'] as const).map((phase) =>
      clockIn(timeZone, venue.phaseStartUs(phase, market) + HOURS_MOVE_US).slice(0, 5),
    );
    const hours = { type: 'hours', ...(venue.rules.rulebooks.length > 1 && { market }) } as const;
    if (venue.phaseOf(isin) !== 'preMarket') {
      return notices.announce({ ...hours, phases: { closed } }, `The market closes at ${closed} today.`);
    }
    const text = `The start is postponed: the offer phase begins at ${offer}, and the market opens at ${open}.`;
    return notices.announce({ ...hours, phases: { offer, open } }, text);
  }

  /** Twice the rulebook's lots, however often it is run. */
  private doubleLots({ instrument, classRules }: Listing): string | null {
    const { minQuote, minOrder, sizeStep } = classRules.lots;
    const doubled = (size: string): string => formatMicros(2 * toMicros(size));
    const lots = { minQuote: doubled(minQuote), minOrder: doubled(minOrder), sizeStep };
    const text = `New ${instrument.class} quotes must be ${lots.minQuote} or more, and orders ${lots.minOrder} or more.`;
    return this.notices.announce({ type: 'lots', class: instrument.class, lots }, text);
  }

  private narrowThresholds(listing: Listing): string | null {
    const usual = thresholdsOf(listing);
    if (!usual) return `${listing.instrument.description} is too near maturity to have circuit breakers`;
    const halved = (value: string): string => formatMicros(Math.ceil(toMicros(value) / 2));
    const thresholds = {
      staticPct: halved(usual.staticPct),
      dynamicPct: halved(usual.dynamicPct),
      basisPoints: halved(usual.basisPoints),
    };
    const text =
      `The breakers of ${listing.instrument.description} are now ${thresholds.staticPct}% static ` +
      `and ${thresholds.dynamicPct}% dynamic, with ${thresholds.basisPoints} bp.`;
    return this.notices.announce({ type: 'thresholds', isin: listing.isin, thresholds }, text);
  }

  private throttle(): string | null {
    const { venue, notices } = this;
    const { messagesPerSecond, forUs } = THROTTLE;
    if (notices.inForce.messagesPerSecond !== null) return 'The venue is already throttling';
    venue.at(venue.nowUs + forUs, () =>
      notices.announce({ type: 'throttle', messagesPerSecond: null }, 'The throttle is lifted.'),
    );
    const text = `Each participant may send ${messagesPerSecond} messages a second. A pull always passes.`;
    return notices.announce({ type: 'throttle', messagesPerSecond }, text);
  }

  private declareExceptional(): string | null {
    const { venue } = this;
    // Exemptions are kept to the second.
    const fromUs = Math.floor(venue.nowUs / SECOND_US) * SECOND_US;
    const toUs = fromUs + EXCEPTIONAL.forUs;
    venue.shockMakers(EXCEPTIONAL);
    const text = `Extreme volatility: market makers are exempt from ${formatMinute(fromUs)} to ${formatMinute(toUs)}.`;
    return this.notices.announce({ type: 'exceptionalCircumstances', fromUs, toUs }, text);
  }
}
