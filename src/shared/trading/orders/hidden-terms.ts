// What a quote may keep from the market: size behind its visible size, and a striker's limit.
import { BOOK_SIDES, widthOf, type BookSide, type SideEntry } from '../../market/quote';
import { formatMicros, type Micros } from '../../market/units';
import type { Listing } from '../../rulebook/listing';
import { priceFault } from '../../rulebook/lots';

function strikerFault(listing: Listing, name: BookSide, price: Micros, limit: Micros): string | null {
  const reach =
    name === 'bid' ? widthOf(listing.quotedIn, price, limit) : widthOf(listing.quotedIn, limit, price);
  if (reach > 0) return priceFault(listing, "The striker's limit", limit);
  const beyond = (name === 'bid') === (listing.quotedIn === 'price') ? 'above' : 'below';
  return `A striker's limit must be ${beyond} its visible ${name} of ${listing.formatPrice(price)}`;
}

export function hiddenTermsFault(listing: Listing, quote: Record<BookSide, SideEntry | null>): string | null {
  for (const name of BOOK_SIDES) {
    const side = quote[name];
    if (!side) continue;
    const { hiddenSize = 0, strikerLimit } = side;
    if (hiddenSize < 0) return `Hidden size ${formatMicros(hiddenSize)} is negative`;
    if (hiddenSize % listing.lots.sizeStep !== 0) {
      return `Hidden size ${formatMicros(hiddenSize)} is not on the step of ${formatMicros(listing.lots.sizeStep)}`;
    }
    if (strikerLimit === undefined) continue;
    return quote.bid && quote.ask
      ? 'A striker has one side only'
      : strikerFault(listing, name, side.price, strikerLimit);
  }
  return null;
}
