// What the venue itself holds of the firm, to set the terminal's figures against.
import { PARTICIPANT } from '../../src/main/hosts/practice/first-start';
import type { Desk } from '../../src/shared/desk/desk';
import type { QuoteSides } from '../../src/shared/market/quote';
import { overlapUs, type Span } from '../../src/shared/market/spans';
import { toMicros } from '../../src/shared/market/units';
import { positionsSlice } from '../../src/shared/trading/positions/slice';
import { toWireSide } from '../../src/shared/protocol/fields';
import type { Venue } from '../../src/venue/venue';
import { present } from './present';
import { figuresOf } from '../../src/shared/obligations/evidence';
import { evidenceOf } from '../../src/shared/desk/evidence';

type Side = { price: string; size: string } | null;

export function quoteLine(quoteId: string, bid: Side, ask: Side) {
  const words = (side: Side) => (side ? `${Number(side.size)} at ${Number(side.price)}` : '-');
  return `${quoteId} ${words(bid)} / ${words(ask)}`;
}

function linesOf(quotes: readonly (QuoteSides & { quoteId: string })[]) {
  return quotes.map(({ quoteId, bid, ask }) => quoteLine(quoteId, toWireSide(bid), toWireSide(ask))).sort();
}

export function reportsAt(venue: Venue) {
  return venue.market.feed.reportsOf(PARTICIPANT);
}

/** From the book and the list of trades, not from the reports that the terminal is sent. */
export function standingAt({ market }: Venue, isin: string) {
  let position = 0;
  for (const { tradeId, buyer, seller, size, isin: traded } of market.trades.values()) {
    if (traded !== isin || market.cancelledTrades.has(tradeId)) continue;
    if (buyer.participant === PARTICIPANT) position += size;
    if (seller.participant === PARTICIPANT) position -= size;
  }
  const live = market.exchange.quotesOf(PARTICIPANT, isin).filter(({ state }) => state === 'live');
  return { position, quotes: linesOf(live) };
}

export function standingOn(desk: Desk, isin: string) {
  const position = desk.slice(positionsSlice).accounts.get(isin)?.holding.nominal ?? toMicros('0');
  return { position, quotes: linesOf(desk.liveQuotes(isin)) };
}

/** The time within `counted` for which the venue has held a flagged two-way quote. It shares no code with the fold. */
export function quotedUsAt(venue: Venue, isin: string, counted: readonly Span[], untilUs = venue.nowUs) {
  const twoWay = new Set<string>();
  let [totalUs, sinceUs] = [0, 0];
  for (const report of reportsAt(venue)) {
    if (report.kind !== 'quote' || report.isin !== isin || report.venueUs > untilUs) continue;
    if (twoWay.size > 0) totalUs += overlapUs(counted, sinceUs, report.venueUs);
    sinceUs = report.venueUs;
    if (report.state === 'live' && report.marketMaking && report.bid && report.ask)
      twoWay.add(report.quoteId);
    else twoWay.delete(report.quoteId);
  }
  return totalUs + (twoWay.size > 0 ? overlapUs(counted, sinceUs, untilUs) : 0);
}

export function quotedUsOn(desk: Desk, isin: string) {
  return Math.round(figuresOf(present(evidenceOf(desk, isin)[0])).quotedSeconds * 1e6);
}

/** From the next logon on, the venue leaves the firm's quotes in the book when the link drops. */
export function keepQuotesOnDisconnect(venue: Venue) {
  const connect = venue.connect.bind(venue);
  venue.connect = (peer) => {
    const far = connect(peer);
    const keeping = (text: string) => text.replace('"cancelOnDisconnect":true', '"cancelOnDisconnect":false');
    return { ...far, receive: (text) => far.receive(keeping(text)) };
  };
}
