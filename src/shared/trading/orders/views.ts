import type { GreyMarketView, HiddenSideView, MidOrderView, MidPriceView, OrdersView } from './api';
import type { Desk } from '../../desk/desk';
import { haltsSlice } from '../halts/slice';
import { BOOK_SIDES, type SideEntry } from '../../market/quote';
import { formatMicros, toMicros, type Micros } from '../../market/units';
import type { Levels } from '../../protocol/market-data';
import type { Listing } from '../../rulebook/listing';
import { isGreyMarket } from './grey-market';
import { midOf, midPriceTerms } from '../../protocol/mid-price';
import { isOpen, ordersSlice, type MidOrder } from './slice';

const MOST_ENDED_ORDERS = 200;

function midOrderView(desk: Desk, { cancelling, ...order }: MidOrder): MidOrderView {
  const listing = desk.terms.get(order.isin)?.listing;
  const open = isOpen(order);
  const whileOpen = !desk.synchronised ? 'unknown' : cancelling ? 'pending' : order.state;
  return {
    ...order,
    description: listing?.instrument.description ?? order.isin,
    limit: listing?.formatPrice(toMicros(order.limit)) ?? order.limit,
    state: open ? whileOpen : order.state,
    cancellable: open && whileOpen !== 'pending',
  };
}

function hiddenSides(desk: Desk, listing: Listing): HiddenSideView[] {
  const { isin, description } = listing.instrument;
  return [...desk.instrument(isin).quotes.values()].flatMap((quote) =>
    BOOK_SIDES.flatMap((name) => {
      const side: SideEntry | null = quote[name];
      if (quote.state === 'removed' || !side || (!side.hiddenSize && side.strikerLimit === undefined))
        return [];
      return {
        isin,
        description,
        quoteId: quote.quoteId,
        sinceUs: quote.sinceUs,
        side: name,
        price: listing.formatPrice(side.price),
        size: formatMicros(side.size),
        hiddenSize: side.hiddenSize ? formatMicros(side.hiddenSize) : null,
        strikerLimit: side.strikerLimit === undefined ? null : listing.formatPrice(side.strikerLimit),
        state: desk.synchronised ? quote.state : 'unknown',
        trader: quote.trader,
      };
    }),
  );
}

export function ordersView(desk: Desk): OrdersView {
  const newestFirst = [...desk.slice(ordersSlice).midOrders.values()].reverse();
  const open = newestFirst.filter(isOpen);
  const ended = newestFirst.filter((order) => !isOpen(order)).slice(0, MOST_ENDED_ORDERS);
  const sides = [...desk.terms.values()].flatMap(({ listing }) => hiddenSides(desk, listing));
  return {
    midOrders: [...open, ...ended].map((order) => midOrderView(desk, order)),
    hiddenSides: sides,
    open: open.length + new Set(sides.map((side) => `${side.isin} ${side.quoteId}`)).size,
  };
}

export function indicativeMid(desk: Desk, listing: Listing): Micros | null {
  if (midPriceTerms(listing)?.source === 'bondVision') {
    return desk.slice(haltsSlice).composites.get(listing.isin)?.price ?? null;
  }
  const best = (levels: Levels = []): Micros | null => (levels[0] ? toMicros(levels[0][0]) : null);
  const { book } = desk.instrument(listing.isin);
  return midOf(listing.quotedIn, best(book?.bids), best(book?.asks));
}

export function midPriceView(desk: Desk, isin: string): MidPriceView | null {
  const listing = desk.terms.get(isin)?.listing;
  const terms = listing && midPriceTerms(listing);
  if (!terms) return null;
  const mid = indicativeMid(desk, listing);
  const last = [...desk.slice(ordersSlice).midOrders.values()].findLast((order) => order.isin === isin);
  return {
    source: terms.source,
    minSize: formatMicros(terms.minSize),
    indicative: mid === null ? null : listing.formatPrice(mid),
    lastOrder: last ? midOrderView(desk, last) : null,
  };
}

export function greyMarketView(desk: Desk): GreyMarketView[] {
  const { greyMarket } = desk.slice(ordersSlice);
  return [...desk.terms.values()]
    .filter(({ listing }) => isGreyMarket(listing) || greyMarket.has(listing.isin))
    .map(({ listing: { instrument } }) => ({
      isin: instrument.isin,
      description: instrument.description,
      issueDate: instrument.accrualStart ?? null,
      auctionCancelled: greyMarket.get(instrument.isin)?.auctionCancelled ?? false,
    }));
}
