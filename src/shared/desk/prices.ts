import { toMicros, type Micros } from '../market/units';
import type { Listing } from '../rulebook/listing';

/** The yield of a price, or the price of a yield. */
export function formatConverted(listing: Listing, quoted: Micros): string {
  return (listing.quotedIn === 'price' ? listing.yieldOf(quoted) : listing.priceOf(quoted)).toFixed(3);
}

export function priceAndConverted(listing: Listing, decimal: string): { price: string; converted: string } {
  const quoted = toMicros(decimal);
  return { price: listing.formatPrice(quoted), converted: formatConverted(listing, quoted) };
}
