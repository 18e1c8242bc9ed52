import type { Desk } from '../../desk/desk';
import { othersBest } from '../../desk/others-book';
import { wouldTripBreaker } from '../halts/slice';
import { priceDirection } from '../../market/quote';
import type { Leg } from './legs';

/** A warning, never a refusal: the venue alone decides on a halt. */
export function breakerWarning(desk: Desk, { isin, side, price, quoteId }: Leg): string | null {
  const listing = desk.terms.get(isin)?.listing;
  if (!listing || price === null) return null;
  const theirs = othersBest(desk, isin, side === 'bid' ? 'ask' : 'bid');
  const towardsThem = priceDirection(listing.quotedIn) * (side === 'bid' ? 1 : -1);
  const tradesAtOnce = theirs !== null && (price - theirs) * towardsThem >= 0;
  // An order that reaches no quote is killed, but a quote waits to be hit at its own price.
  if (!tradesAtOnce && quoteId === undefined) return null;
  const trip = wouldTripBreaker(desk, isin, price);
  return trip && `${trip.words}: it would trip a circuit breaker.`;
}
