// The mid-price book's rules, for the venue and for the ticket.
import { matchesQuotes, PHASE_NAMES, type Phase } from '../market/phases';
import { midBetween, widthOf, type QuotedIn } from '../market/quote';
import { formatMicros, toMicros, type Micros } from '../market/units';
import type { MidPriceRules } from '../rulebook/terms';
import type { TradeSide } from './fields';
import type { Listing } from '../rulebook/listing';
import { orderFault } from '../rulebook/lots';

export type MidPriceSource = MidPriceRules['source'];

export interface MidPriceTerms {
  source: MidPriceSource;
  /** Of an order, and of each trade. */
  minSize: Micros;
}

/** Null for a class without a mid-price book. */
export function midPriceTerms({ classRules }: Listing): MidPriceTerms | null {
  const terms = classRules.midPrice;
  return terms ? { source: terms.source, minSize: toMicros(terms.minSize) } : null;
}

/** Null without a two-way market that is not crossed. */
export function midOf(quotedIn: QuotedIn, bid: Micros | null, ask: Micros | null): Micros | null {
  if (bid === null || ask === null || widthOf(quotedIn, bid, ask) < 0) return null;
  return midBetween(bid, ask);
}

/** A buyer pays up to its limit and a seller takes down to it; in yield, the other way round. */
export function withinLimit(quotedIn: QuotedIn, side: TradeSide, limit: Micros, price: Micros): boolean {
  return (side === 'buy' ? widthOf(quotedIn, price, limit) : widthOf(quotedIn, limit, price)) >= 0;
}

export function midOrderFault(listing: Listing, phase: Phase, limit: Micros, size: Micros): string | null {
  const terms = midPriceTerms(listing);
  if (!terms) return `${listing.instrument.class} has no mid-price book`;
  if (!matchesQuotes(phase)) return `Mid-price orders are not taken in the ${PHASE_NAMES[phase]} phase`;
  if (size >= terms.minSize) return orderFault(listing, limit, size);
  return `Size ${formatMicros(size)} is under the mid-price book's minimum of ${formatMicros(terms.minSize)}`;
}
