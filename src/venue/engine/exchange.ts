// The matching engine. While an instrument is open and not halted its book is never crossed, and no
// participant ever trades with itself. Each method that can refuse returns the reason, or null.
import { getOrCreate, sum } from '../../shared/base/collections';
import {
  acceptsOrders,
  acceptsQuotes,
  matchesQuotes,
  PHASE_NAMES,
  type Phase,
} from '../../shared/market/phases';
import type { Micros } from '../../shared/market/units';
import { hiddenTermsFault } from '../../shared/trading/orders/hidden-terms';
import type { ReportOf } from '../../shared/protocol/reports';
import type { Listing } from '../../shared/rulebook/listing';
import { orderFault, quoteFault } from '../../shared/rulebook/lots';
import type { Match, Quote, Resting } from './ladder';
import { OPPOSITE, OrderBook } from './order-book';
import type { Author, OrderEntry, Party, ProposedTrade, QuoteEntry } from './types';

export type QuoteCause = ReportOf<'quote'>['cause'];

/** None of these may act on the exchange. */
export interface ExchangeListener {
  quoteChanged(quote: Quote, cause: QuoteCause, requestId?: string): void;
  vetoOfQuote(quote: QuoteEntry): string | null;
  vetoOf(trade: ProposedTrade): string | null;
  traded(trade: ProposedTrade): void;
  orderDone(order: OrderEntry, filled: Micros): void;
}

function partyOf({ participant, trader, algorithm, quoteId, marketMaking }: Quote, passive: boolean): Party {
  return { participant, trader, algorithm, quoteId, marketMaking, passive };
}

function tradeOf({ resting, size }: Match, aggressor: Party): ProposedTrade {
  const passive = partyOf(resting.quote, true);
  const buyer = resting.side === 'bid' ? passive : aggressor;
  const seller = resting.side === 'bid' ? aggressor : passive;
  return { isin: resting.quote.isin, price: resting.price, size, buyer, seller, origin: 'book' };
}

export function notListed(isin: string): string {
  return `${isin} does not trade on this venue today`;
}

export class Exchange {
  readonly books = new Map<string, OrderBook>();
  /** Of the venue as a whole, and of any market without one of its own. */
  phase: Phase = 'closed';
  private readonly marketPhases = new Map<string, Phase>();

  constructor(private readonly listener: ExchangeListener) {}

  list(listing: Listing): void {
    this.books.set(listing.isin, new OrderBook(listing));
  }

  quote(participant: string, isin: string, quoteId: string): Quote | undefined {
    return this.books.get(isin)?.quotes.get(participant)?.get(quoteId);
  }

  quotesOf(participant: string, isin?: string): Quote[] {
    const books = isin === undefined ? [...this.books.values()] : [this.books.get(isin)];
    return books.flatMap((book) => [...(book?.quotes.get(participant)?.values() ?? [])]);
  }

  quotesOn(isin: string): Quote[] {
    return [...(this.books.get(isin)?.quotes.values() ?? [])].flatMap((quotes) => [...quotes.values()]);
  }

  phaseOf({ market }: Listing): Phase {
    return this.marketPhases.get(market) ?? this.phase;
  }

  setPhase(phase: Phase, market?: string): void {
    if (market === undefined) this.phase = phase;
    else this.marketPhases.set(market, phase);
    for (const [isin, book] of this.books) {
      if (market !== undefined && book.listing.market !== market) continue;
      if (phase === 'closed') for (const quote of this.quotesOn(isin)) this.remove(quote, 'closed');
      else this.matchQuotes(book);
    }
  }

  enterQuote(entry: QuoteEntry, cause?: 'resumed'): string | null {
    const { participant, trader, algorithm, isin, quoteId, marketMaking } = entry;
    const book = this.books.get(isin);
    if (!book) return notListed(isin);
    const own = getOrCreate(book.quotes, participant, () => new Map<string, Quote>());
    const known = own.get(quoteId);
    const fault = this.quoteFault(book, entry, known);
    if (fault) return fault;

    const quote: Quote = known ?? {
      participant,
      trader,
      algorithm,
      isin,
      quoteId,
      state: 'live',
      marketMaking,
      bid: null,
      ask: null,
    };
    if (!known) own.set(quoteId, quote);
    quote.state = 'live';
    quote.trader = trader;
    quote.algorithm = algorithm;
    quote.marketMaking = marketMaking;
    book.setSide(quote, 'bid', entry.bid);
    book.setSide(quote, 'ask', entry.ask);
    this.listener.quoteChanged(quote, cause ?? (known ? 'amended' : 'entered'), entry.requestId);
    this.matchQuotes(book);
    return null;
  }

  suspend(quote: Quote, cause: 'suspended' | 'disconnected', requestId?: string): void {
    this.books.get(quote.isin)?.takeOut(quote);
    quote.state = 'suspended';
    this.listener.quoteChanged(quote, cause, requestId);
  }

  resume(quote: Quote, author: Author, requestId: string): string | null {
    return this.enterQuote({ ...quote, ...author, requestId }, 'resumed');
  }

  remove(quote: Quote, cause: QuoteCause, requestId?: string): void {
    const book = this.books.get(quote.isin);
    book?.takeOut(quote);
    book?.quotes.get(quote.participant)?.delete(quote.quoteId);
    quote.state = 'removed';
    quote.bid = quote.ask = null;
    this.listener.quoteChanged(quote, cause, requestId);
  }

  sendOrder(order: OrderEntry): string | null {
    const { participant, trader, algorithm, isin, limit, size } = order;
    const book = this.books.get(isin);
    if (!book) return notListed(isin);
    const fault = this.tradingFault(isin) ?? orderFault(book.listing, limit, size);
    if (fault) return fault;

    const party = {
      participant,
      trader,
      algorithm,
      orderId: order.requestId,
      marketMaking: false,
      passive: false,
    };
    let matches = (order.side === 'buy' ? book.ask : book.bid).plan(participant, limit, size);
    const fallsShort = (): boolean =>
      order.orderType === 'fillOrKill' && sum(matches, (it) => it.size) < size;
    if (fallsShort()) matches = [];
    const veto = this.cutAtVeto(matches, party);
    if (veto && (matches.length === 0 || fallsShort())) return veto;
    this.listener.orderDone(order, this.execute(book, matches, party));
    return null;
  }

  /** Why no order can trade on this instrument now. */
  tradingFault(isin: string): string | null {
    const book = this.books.get(isin);
    const phase = book ? this.phaseOf(book.listing) : this.phase;
    if (!acceptsOrders(phase)) return `Orders are not accepted in the ${PHASE_NAMES[phase]} phase`;
    return book?.halt?.reason ?? null;
  }

  /** Crossing quotes match first, the later one being the aggressor; then strikers. */
  matchQuotes(book: OrderBook): void {
    while (matchesQuotes(this.phaseOf(book.listing)) && !book.halt) {
      const crossing = book.crossingSide();
      const aggressor = crossing ?? book.reachingStriker();
      if (!aggressor) return;
      this.aggress(book, aggressor, crossing ? aggressor.price : (aggressor.strikerLimit ?? aggressor.price));
    }
  }

  private quoteFault(book: OrderBook, entry: QuoteEntry, known: Quote | undefined): string | null {
    if (!acceptsQuotes(this.phaseOf(book.listing))) return 'The market is closed';
    if (book.halt?.refusesQuotes) return book.halt.reason;
    const { participant, bid, ask } = entry;
    const crossesOwn =
      (bid && book.ask.holds(participant, bid.price, known)) ||
      (ask && book.bid.holds(participant, ask.price, known));
    return (
      quoteFault(book.listing, entry) ??
      hiddenTermsFault(book.listing, entry) ??
      this.listener.vetoOfQuote(entry) ??
      (crossesOwn ? "The quote would cross another of the firm's quotes" : null)
    );
  }

  private aggress(book: OrderBook, aggressor: Resting, limit: Micros): void {
    const { quote } = aggressor;
    const party = partyOf(quote, false);
    const matches = book[OPPOSITE[aggressor.side]].plan(
      quote.participant,
      limit,
      aggressor.size + aggressor.hiddenSize,
    );
    const veto = this.cutAtVeto(matches, party);
    const filled = this.execute(book, matches, party);
    if (filled > 0) {
      book.reduceAggressor(aggressor, filled);
      this.reportFilled(quote);
    }
    // Left in the book, it would cross it.
    if (veto && quote.state === 'live') this.suspend(quote, 'suspended');
  }

  /** Drops the first vetoed match and all that follow it. */
  private cutAtVeto(matches: Match[], aggressor: Party): string | null {
    for (const [index, match] of matches.entries()) {
      const veto = this.listener.vetoOf(tradeOf(match, aggressor));
      if (!veto) continue;
      matches.length = index;
      return veto;
    }
    return null;
  }

  private execute(book: OrderBook, matches: readonly Match[], aggressor: Party): Micros {
    let filled = 0;
    for (const match of matches) {
      this.listener.traded(tradeOf(match, aggressor));
      book.reduce(match.resting, match.size);
      this.reportFilled(match.resting.quote);
      filled += match.size;
    }
    return filled;
  }

  private reportFilled(quote: Quote): void {
    if (quote.bid || quote.ask) this.listener.quoteChanged(quote, 'filled');
    else this.remove(quote, 'filled');
  }
}
