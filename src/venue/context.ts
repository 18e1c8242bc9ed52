// The market and its simulation, as a service sees them.
import { listingsOn, type Listing } from '../shared/rulebook/listing';
import { notListed } from './engine/exchange';
import type { Quote } from './engine/ladder';
import type { OrderBook } from './engine/order-book';
import type { Market } from './market';
import type { VenueContext } from './service';
import { DEALERS } from './simulation/habits';
import { SIMULATED_ROLES, TAKERS } from './simulation/participants';
import type { Simulation } from './simulation/simulation';

export function contextOf(
  market: Market,
  simulation: Simulation,
  carry: Record<string, unknown>,
): VenueContext {
  const { exchange, feed, scheduler } = market;

  function bookOf(isin: string): OrderBook {
    const book = exchange.books.get(isin);
    if (!book) throw new RangeError(notListed(isin));
    return book;
  }

  /** A service may ask in the middle of a match, when the book must not change. */
  function suspendSoon(quotes: () => Quote[]): void {
    scheduler.at(market.nowUs, () => {
      for (const quote of quotes()) if (quote.state === 'live') exchange.suspend(quote, 'suspended');
    });
  }

  return {
    get rules() {
      return market.rules;
    },
    get nowUs() {
      return market.nowUs;
    },
    get phase() {
      return exchange.phase;
    },
    listings: market.listings,
    firms: market.firms,
    dealers: DEALERS,
    takers: TAKERS,
    simulatedRoles: SIMULATED_ROLES,
    sendsOrders: simulation.sendsOrders,
    trades: market.trades,

    random: (name) => simulation.random(`service ${name}`),
    at: (atUs, task) => scheduler.at(atUs, task),
    carry: (name, value) => (carry[name] = value),
    carried: (name) => carry[name],

    report: (participant, report) => feed.report(participant, report),
    reportToAll: (report) => market.firms.forEach((firm) => feed.report(firm, report)),
    publish: (data) => feed.publish(data),

    fairValue: (isin) => simulation.curve.fairValue(bookOf(isin).listing),
    composite: (isin) => simulation.composite(bookOf(isin).listing),
    quotesInBook: (isin, side) => Array.from(bookOf(isin)[side].inOrder(), (resting) => resting.quote),
    bestPrice: (isin, side) => bookOf(isin)[side].best?.price ?? null,
    quotesOf: (participant, isin) => exchange.quotesOf(participant, isin),

    enterQuote: (quote) => exchange.enterQuote(quote),
    sendOrder: (order) => exchange.sendOrder(order),
    withdrawQuote(participant, isin, quoteId) {
      const quote = exchange.quote(participant, isin, quoteId);
      if (quote) exchange.remove(quote, 'withdrawn');
      return quote ? null : `There is no quote ${quoteId} on ${isin}`;
    },
    tradingFault: (isin) => (exchange.books.has(isin) ? exchange.tradingFault(isin) : notListed(isin)),
    vetoOf: (trade) => market.vetoOf(trade),
    bookTrade: (trade, options) => market.print(trade, options?.asLastTrade ?? false),

    cancelTrade: (tradeId, cause, reason) => market.cancelTrade(tradeId, cause, reason),
    isCancelled: (tradeId) => market.cancelledTrades.has(tradeId),
    exempt: (exemption) => market.scores.exemptions.push(exemption),

    addMarket: (rulebook) => market.addMarket(rulebook),
    list(instrument): Listing | null {
      if (market.listings.has(instrument.isin)) return null;
      const [listing] = listingsOn({ ...market.rules, instruments: [instrument] });
      if (!listing) return null;
      market.list(listing);
      simulation.list(listing);
      for (const service of market.services) service.onListed?.(listing);
      return listing;
    },
    delist(isin, reason) {
      bookOf(isin).halt = { reason, refusesQuotes: true, final: true };
      for (const quote of exchange.quotesOn(isin)) exchange.remove(quote, 'withdrawn');
      for (const service of market.services) service.onDelisted?.(isin);
    },
    halt(isin, reason, options) {
      if (bookOf(isin).halt?.final) return;
      const refusesQuotes = options?.suspendQuotes ?? false;
      bookOf(isin).halt = { reason, refusesQuotes };
      if (refusesQuotes) suspendSoon(() => exchange.quotesOn(isin));
    },
    resume(isin) {
      const book = bookOf(isin);
      if (book.halt?.final) return;
      book.halt = null;
      simulation.requote(isin);
      scheduler.at(market.nowUs, () => exchange.matchQuotes(book));
    },
    haltOf: (isin) => exchange.books.get(isin)?.halt?.reason ?? null,
    suspendQuotes(participant) {
      market.barred.add(participant);
      suspendSoon(() => exchange.quotesOf(participant));
      scheduler.at(market.nowUs, () =>
        market.services.forEach((service) => service.onSuspended?.(participant)),
      );
    },
    readmit: (participant) => market.barred.delete(participant),
    phaseOf: (isin) => exchange.phaseOf(bookOf(isin).listing),
    phaseStartUs: (phase, name) => market.phaseStartUs(phase, name),
    movePhase: (name, phase, time) => market.hours.move(name, phase, time),

    shockCurve(basisPoints, isin) {
      simulation.curve.shock(basisPoints, isin);
      simulation.requote(isin);
    },
    shockMakers: (shock) => simulation.shockMakers(shock),
    dropLink: (participant, forMs) => feed.audience.dropLink(participant, forMs),
  };
}
