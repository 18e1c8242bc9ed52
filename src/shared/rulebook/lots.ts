// What the venue refuses. The ticket applies the same rules first, so that it can say so before sending.
import { BOOK_SIDES, widthOf, type QuotedIn, type QuoteSides } from '../market/quote';
import { formatMicros, type Micros } from '../market/units';
import type { Listing } from './listing';

// Outside these, bond arithmetic stops making sense; in millionths.
const RANGE = { price: { above: 0, below: 1000e6 }, yield: { above: -20e6, below: 100e6 } };

export function isPossibleLevel(quotedIn: QuotedIn, level: Micros): boolean {
  return level > RANGE[quotedIn].above && level < RANGE[quotedIn].below;
}

export function priceFault(listing: Listing, what: string, price: Micros): string | null {
  const shown = `${what} ${listing.formatPrice(price)}`;
  if (!isPossibleLevel(listing.quotedIn, price)) return `${shown} is not a possible ${listing.quotedIn}`;
  const step = listing.lots.priceStep;
  return price % step === 0 ? null : `${shown} is not on the step of ${formatMicros(step)}`;
}

function sizeFault(listing: Listing, what: string, size: Micros, minimum: Micros): string | null {
  const shown = `${what} ${formatMicros(size)}`;
  if (size < minimum) return `${shown} is under the venue's minimum of ${formatMicros(minimum)}`;
  const step = listing.lots.sizeStep;
  return size % step === 0 ? null : `${shown} is not on the step of ${formatMicros(step)}`;
}

/** Why these prices cannot be one quote, or null. */
export function crossingFault(listing: Pick<Listing, 'quotedIn'>, { bid, ask }: QuoteSides): string | null {
  const width = bid && ask ? widthOf(listing.quotedIn, bid.price, ask.price) : 1;
  if (width > 0) return null;
  const rule =
    listing.quotedIn === 'price'
      ? 'the bid must be below the ask'
      : 'in yield, the bid must be above the ask';
  return `The quote is ${width === 0 ? 'locked' : 'crossed'}: ${rule}`;
}

export function quoteFault(listing: Listing, quote: QuoteSides): string | null {
  if (!quote.bid && !quote.ask) return 'A quote needs a bid or an ask';
  const minimum = quote.bid && quote.ask ? listing.lots.minQuote : listing.lots.minSingleSided;
  for (const name of BOOK_SIDES) {
    const side = quote[name];
    const label = name === 'bid' ? 'Bid' : 'Ask';
    const fault =
      side &&
      (priceFault(listing, label, side.price) ?? sizeFault(listing, `${label} size`, side.size, minimum));
    if (fault) return fault;
  }
  return crossingFault(listing, quote);
}

export function orderFault(listing: Listing, limit: Micros, size: Micros): string | null {
  return priceFault(listing, 'Limit', limit) ?? sizeFault(listing, 'Size', size, listing.lots.minOrder);
}
