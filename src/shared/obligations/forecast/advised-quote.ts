// Advice as the trader types it: two prices and a size.
import { formatMicros, type Micros } from '../../market/units';
import type { Listing } from '../../rulebook/listing';
import { largestMinSize, type Obligation } from '../obligation';
import { pricesFor, sizeOnStep } from './prices';
import type { Advice, SpreadLimit } from './types';

/**
 * One step over what the obligations and the advice need. With no room, the moments after a partial fill would take
 * the best hours' average size under the minimum and zero the day.
 */
export function cushionedSize(
  listing: Listing,
  obligations: readonly Obligation[],
  needed: Micros = 0,
): Micros {
  const minSize = largestMinSize(obligations);
  return sizeOnStep(listing, Math.max(minSize, needed)) + (minSize ? listing.lots.sizeStep : 0);
}

export interface AdvisedQuote {
  size: string;
  /** Round the mid. Null without a mid or a cap to aim at, and where one price step is too wide. */
  prices: { bid: string; ask: string } | null;
}

/** `obligations` are all of the instrument's, so that no advice gives a quote that shows as too small. */
export function advisedQuote(
  listing: Listing,
  obligations: readonly Obligation[],
  { smallestSize, limits }: Pick<Advice, 'smallestSize'> & { limits: readonly SpreadLimit[] },
  midQuoted: Micros | null,
): AdvisedQuote {
  const prices = midQuoted === null || limits.length === 0 ? null : pricesFor(listing, midQuoted, limits);
  return {
    size: formatMicros(cushionedSize(listing, obligations, smallestSize)),
    prices: prices && { bid: listing.formatPrice(prices.bid), ask: listing.formatPrice(prices.ask) },
  };
}

export function pricesWords({ bid, ask }: NonNullable<AdvisedQuote['prices']>): string {
  return `${bid}/${ask}`;
}
