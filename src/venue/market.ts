// One day's market: the engine with its clock, its phases, its trades and what it reports.
import type { Phase } from '../shared/market/phases';
import { MINUTE_US, type EpochUs } from '../shared/market/time';
import { formatMicros, type Micros } from '../shared/market/units';
import type { CancelledTrade } from '../shared/protocol/cancellation';
import type { MarketData } from '../shared/protocol/market-data';
import type { DayRules } from '../shared/rulebook/day-rules';
import { faultsOf, sharedClassFault } from '../shared/rulebook/faults';
import { phaseStartOf, marketsTrading } from '../shared/rulebook/hours';
import type { Listing } from '../shared/rulebook/listing';
import type { Rulebook } from '../shared/rulebook/schema';
import { Exchange, type ExchangeListener, type QuoteCause } from './engine/exchange';
import type { Quote } from './engine/ladder';
import type { OrderBook } from './engine/order-book';
import { fillOf, quoteStateOf } from './engine/publish';
import type { OrderEntry, ProposedTrade, QuoteEntry, Trade } from './engine/types';
import { Feed } from './feed';
import { Hours } from './hours';
import { Scheduler } from './scheduler';
import { Scorekeeper } from './scorekeeper';
import type { Service } from './service';

const REPORT_AFTER_CLOSE_US = 5 * MINUTE_US;
const END_AFTER_CLOSE_US = 30 * MINUTE_US;

export class Market implements ExchangeListener {
  readonly exchange = new Exchange(this);
  readonly scheduler: Scheduler;
  readonly feed: Feed;
  readonly scores = new Scorekeeper();
  readonly listings = new Map<string, Listing>();
  readonly trades = new Map<string, Trade>();
  readonly services: Service[] = [];
  readonly cancelledTrades = new Set<string>();
  /** Suspended participants. */
  readonly barred = new Set<string>();
  readonly hours: Hours;
  /** By firm, ISIN and quote id: the report of the last fill or pull. */
  private readonly interruptions = new Map<string, number>();

  constructor(
    public rules: DayRules,
    readonly firms: readonly string[],
  ) {
    this.scheduler = new Scheduler(phaseStartOf(rules, 'preMarket'), () => this.feed.publishBooks());
    this.feed = new Feed(firms, () => this.nowUs);
    this.hours = new Hours(rules.date, this.scheduler, (...begun) => this.beginPhase(...begun));
    for (const rulebook of marketsTrading(rules)) this.schedule(rulebook);
  }

  get nowUs(): EpochUs {
    return this.scheduler.nowUs;
  }

  /** Where the practice clock stops. */
  get endUs(): EpochUs {
    return this.phaseStartUs('closed') + END_AFTER_CLOSE_US;
  }

  list(listing: Listing): void {
    this.scores.list(listing);
    this.listings.set(listing.isin, listing);
    this.exchange.list(listing);
  }

  addMarket(rulebook: Rulebook): string | null {
    if (this.rules.rulebooks.some(({ market }) => market === rulebook.market)) return null;
    const rulebooks = [...this.rules.rulebooks, rulebook];
    const fault = faultsOf(rulebook)[0]?.message ?? sharedClassFault(rulebooks);
    if (fault) return `${rulebook.id} cannot be opened: ${fault}`;
    // After the close it waits for the next day.
    if (this.nowUs >= this.phaseStartUs('closed')) return null;
    this.rules = { ...this.rules, rulebooks };
    if (marketsTrading(this.rules).includes(rulebook)) this.schedule(rulebook);
    return null;
  }

  phaseStartUs(phase: Phase, market?: string): EpochUs {
    return this.hours.startUs(phase, market);
  }

  /** Whether the quote was filled or pulled after the report that its sender last saw. */
  changedSince(firm: string, isin: string, quoteId: string, asOfSeq: number): boolean {
    return (this.interruptions.get(`${firm} ${isin} ${quoteId}`) ?? 0) > asOfSeq;
  }

  /** In the pre-market a participant sees only its own quotes. */
  visibleBooks(): OrderBook[] {
    return [...this.exchange.books.values()].filter(
      (book) => this.exchange.phaseOf(book.listing) !== 'preMarket',
    );
  }

  marketSnapshot(): MarketData[] {
    const ofServices = this.services.flatMap((service) => service.marketSnapshot?.() ?? []);
    return [
      ...this.feed.snapshot(this.visibleBooks()),
      ...ofServices.map((data) => ({ ...data, venueUs: this.nowUs })),
    ];
  }

  print(proposed: ProposedTrade, asLastTrade: boolean): Trade {
    const tradeId = `T${this.rules.date.replaceAll('-', '')}-${this.trades.size + 1}`;
    const trade = { ...proposed, tradeId, atUs: this.nowUs };
    const { isin, price, size } = trade;
    this.trades.set(tradeId, trade);
    this.feed.report(trade.buyer.participant, fillOf(trade, 'buy'));
    this.feed.report(trade.seller.participant, fillOf(trade, 'sell'));
    if (asLastTrade)
      this.feed.publish({ kind: 'lastTrade', isin, price: formatMicros(price), size: formatMicros(size) });
    this.scheduler.at(this.nowUs, () => this.services.forEach((service) => service.onTrade?.(trade)));
    return trade;
  }

  cancelTrade(tradeId: string, cause: CancelledTrade['cause'], reason: string): boolean {
    const trade = this.trades.get(tradeId);
    if (!trade || this.cancelledTrades.has(tradeId)) return false;
    this.cancelledTrades.add(tradeId);
    const terms = {
      tradeId,
      isin: trade.isin,
      price: formatMicros(trade.price),
      size: formatMicros(trade.size),
    };
    const report = { kind: 'tradeCancelled', date: this.rules.date, ...terms, cause, reason } as const;
    this.feed.report(trade.buyer.participant, { ...report, side: 'buy' });
    this.feed.report(trade.seller.participant, { ...report, side: 'sell' });
    this.scheduler.at(this.nowUs, () =>
      this.services.forEach((service) => service.onTradeCancelled?.(trade)),
    );
    return true;
  }

  quoteChanged(quote: Quote, cause: QuoteCause, requestId?: string): void {
    const { participant, isin, quoteId } = quote;
    const book = this.exchange.books.get(isin);
    this.scores.quoteChanged(quote, this.nowUs);
    if (book && this.exchange.phaseOf(book.listing) !== 'preMarket') this.feed.bookChanged(book);
    if (!this.feed.isFirm(participant)) return;
    this.feed.report(participant, { kind: 'quote', ...quoteStateOf(quote), cause, requestId });
    if (cause === 'filled' || cause === 'pulled') {
      this.interruptions.set(`${participant} ${isin} ${quoteId}`, this.feed.reportsOf(participant).length);
    }
  }

  vetoOfQuote(quote: QuoteEntry): string | null {
    if (this.barred.has(quote.participant)) return 'The participant is suspended';
    // The simulated makers need no asking, and send most of the quotes.
    return this.feed.isFirm(quote.participant)
      ? this.firstVeto((service) => service.vetoQuote?.(quote))
      : null;
  }

  vetoOf(trade: ProposedTrade): string | null {
    return this.firstVeto((service) => service.vetoTrade?.(trade));
  }

  firstVeto(ask: (service: Service) => string | null | undefined): string | null {
    for (const service of this.services) {
      const veto = ask(service);
      if (veto) return veto;
    }
    return null;
  }

  traded(trade: ProposedTrade): void {
    this.print(trade, true);
  }

  orderDone({ participant, requestId, isin, size }: OrderEntry, filled: Micros): void {
    const sizes = { filled: formatMicros(filled), killed: formatMicros(size - filled) };
    this.feed.report(participant, { kind: 'orderDone', requestId, isin, ...sizes });
  }

  private schedule(rulebook: Rulebook): void {
    this.exchange.setPhase('closed', rulebook.market);
    this.hours.add(rulebook);
  }

  private beginPhase(market: string, phase: Phase, ofVenue: boolean): void {
    if (ofVenue) {
      for (const firm of this.firms) this.feed.report(firm, { kind: 'phase', phase });
      this.exchange.phase = phase;
    }
    this.exchange.setPhase(phase, market);
    for (const book of this.visibleBooks()) if (book.listing.market === market) this.feed.bookChanged(book);
    if (!ofVenue) return;
    for (const service of this.services) service.onPhase?.(phase);
    if (phase === 'closed')
      this.scheduler.at(this.nowUs + REPORT_AFTER_CLOSE_US, () => this.sendVenueReport());
  }

  private sendVenueReport(): void {
    for (const firm of this.firms) {
      this.feed.report(firm, {
        kind: 'venueReport',
        date: this.rules.date,
        rows: this.scores.reportFor(firm),
      });
    }
  }
}
