// What the simulated participants know of one instrument.
import { priceDirection } from '../../shared/market/quote';
import { toMicros, type Micros } from '../../shared/market/units';
import type { Listing } from '../../shared/rulebook/listing';
import { largestMinSize, obligationsOf } from '../../shared/obligations/obligation';

export interface Pitch {
  listing: Listing;
  /** Today's usual distance from bid to ask. */
  width: Micros;
  /** The obligation's minimum size, or a likely one. */
  size: Micros;
}

export function usualSize(listing: Listing): Micros {
  const listed = listing.instrument.minSize;
  return largestMinSize(obligationsOf(listing)) || (listed ? toMicros(listed) : 2 * listing.lots.minQuote);
}

export function onSizeStep({ lots }: Listing, size: number): Micros {
  return Math.ceil(Math.max(size, lots.minQuote, lots.minOrder) / lots.sizeStep) * lots.sizeStep;
}

/** Prices on the step, about `width` apart, with the fair value between them. `lean` is a share of the width. */
export function pricesAround(
  listing: Listing,
  fairValue: Micros,
  width: number,
  lean = 0,
): { bid: Micros; ask: Micros } {
  const step = listing.lots.priceStep;
  const direction = priceDirection(listing.quotedIn);
  const centre = (fairValue * direction) / step;
  const steps = Math.max(1, Math.round(width / step));
  const wanted = Math.round(centre - steps * (0.5 - lean));
  const below = Math.floor(centre);
  const bid = Math.min(below, Math.max(wanted, below + 1 - steps));
  return { bid: bid * step * direction + 0, ask: (bid + steps) * step * direction + 0 };
}

/** Whether the fair value has left the middle of the quote: `margin` is the share of its width kept clear at each end. */
export function isStale(bid: Micros, ask: Micros, fairValue: Micros, margin: number, step: Micros): boolean {
  const width = ask - bid;
  const along = (fairValue - bid) / width;
  // On a coarse step no quote can be better centred than half a step allows.
  const clear = Math.max(0, Math.min(margin, 0.5 - step / Math.abs(width)));
  return along < clear || along > 1 - clear;
}
