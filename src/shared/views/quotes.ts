import type { QuoteView, SideView, TicketView } from '../desk/api';
import type { Desk } from '../desk/desk';
import type { QuoteSide } from '../market/quote';
import { formatMicros } from '../market/units';
import { fromWireSide } from '../protocol/fields';
import type { Listing } from '../rulebook/listing';

const ORDER: QuoteView['state'][] = ['pending', 'live', 'unknown', 'suspended', 'removed'];

function sideView(listing: Listing, side: QuoteSide | null): SideView | null {
  return side && { price: listing.formatPrice(side.price), size: formatMicros(side.size) };
}

/** A quote with an unanswered command shows what the venue last confirmed, or if it is new what was sent. */
export function quoteViews(desk: Desk, listing: Listing): QuoteView[] {
  const views = new Map<string, QuoteView>();
  for (const { cause, ...quote } of desk.instrument(listing.isin).quotes.values()) {
    const state = quote.state === 'live' && !desk.synchronised ? 'unknown' : quote.state;
    views.set(quote.quoteId, {
      ...quote,
      state,
      bid: sideView(listing, quote.bid),
      ask: sideView(listing, quote.ask),
    });
  }
  for (const { command, overdue } of desk.state.pending.values()) {
    if (!('quoteId' in command) || command.isin !== listing.isin) continue;
    const state = overdue || !desk.synchronised ? 'unknown' : 'pending';
    const { quoteId, trader, algorithm } = command;
    const known = views.get(quoteId);
    if (known && known.state !== 'removed') {
      known.state = state;
    } else if (command.kind === 'enterQuote') {
      const [bid = null, ask = null] = [command.bid, command.ask].map((side) =>
        sideView(listing, fromWireSide(side)),
      );
      const { marketMaking } = command;
      views.set(quoteId, {
        quoteId,
        state,
        bid,
        ask,
        marketMaking,
        trader,
        algorithm,
        sinceUs: desk.state.nowUs,
      });
    }
  }
  const rank = (quote: QuoteView): number =>
    Math.max(1, ORDER.indexOf(quote.state)) * 2 + Number(!quote.marketMaking);
  return [...views.values()].sort((a, b) => rank(a) - rank(b));
}

export function ticketView(desk: Desk, isin: string): TicketView | null {
  const listing = desk.terms.get(isin)?.listing;
  if (!listing) return null;
  const { rejection, lastOrder } = desk.instrument(isin);
  return {
    quotes: quoteViews(desk, listing),
    rejection,
    lastOrder: lastOrder && { atUs: lastOrder.venueUs, filled: lastOrder.filled, killed: lastOrder.killed },
  };
}
