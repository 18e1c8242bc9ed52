// What the venue refuses. The ticket applies the same rules first, so that it can say so before sending.
import { widthOf, type QuotedIn, type QuoteSides } from '../market/quote';
import { formatMicros, type Micros } from '../market/units';
import type { Listing } from './listing';

// Outside these, bond arithmetic stops making sense; in millionths.
export const LEVEL_RANGES = { price: { above: 0, below: 1000e6 }, yield: { above: -20e6, below: 100e6 } };

export function isPossibleLevel(quotedIn: QuotedIn, level: Micros): boolean {
  const { above, below } = quotedIn === 'price' ? LEVEL_RANGES.price : LEVEL_RANGES.yield;
  return level > above && level < below;
}

export function priceFault(listing: Listing, what: string, price: Micros): string | null {
  const step = listing.lots.priceStep;
  const possible = isPossibleLevel(listing.quotedIn, price);
  if (possible && price % step === 0) return null;
  const fault = possible ? `on the step of ${formatMicros(step)}` : `a possible ${listing.quotedIn}`;
  return `${what} ${listing.formatPrice(price)} is not ${fault}`;
}

function sizeFault(listing: Listing, what: string, size: Micros, minimum: Micros): string | null {
  const step = listing.lots.sizeStep;
  if (size < minimum)
    return `${what} ${formatMicros(size)} is under the venue's minimum of ${formatMicros(minimum)}`;
  return size % step === 0
    ? null
    : `${what} ${formatMicros(size)} is not on the step of ${formatMicros(step)}`;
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
  const { bid, ask } = quote;
  if (!bid && !ask) return 'A quote needs a bid or an ask';
  const minimum = bid && ask ? listing.lots.minQuote : listing.lots.minSingleSided;
  return (
    (bid && (priceFault(listing, 'Bid', bid.price) ?? sizeFault(listing, 'Bid size', bid.size, minimum))) ??
    (ask && (priceFault(listing, 'Ask', ask.price) ?? sizeFault(listing, 'Ask size', ask.size, minimum))) ??
    crossingFault(listing, quote)
  );
}

export function orderFault(listing: Listing, limit: Micros, size: Micros): string | null {
  return priceFault(listing, 'Limit', limit) ?? sizeFault(listing, 'Size', size, listing.lots.minOrder);
}
