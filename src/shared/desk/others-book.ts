// The book is aggregated, so the other makers' part is what is left once the firm's own quotes are taken out.
import { sum } from '../base/collections';
import type { BookSide } from '../market/quote';
import { toMicros, type Micros } from '../market/units';
import type { Desk } from './desk';

export function ownSizeAt(desk: Desk, isin: string, side: BookSide, price: Micros): Micros {
  return sum(desk.liveQuotes(isin), (quote) => (quote[side]?.price === price ? quote[side].size : 0));
}

export function othersBest(desk: Desk, isin: string, side: BookSide): Micros | null {
  const levels = desk.instrument(isin).book?.[side === 'bid' ? 'bids' : 'asks'] ?? [];
  const best = levels.find(([price, size]) => toMicros(size) > ownSizeAt(desk, isin, side, toMicros(price)));
  return best ? toMicros(best[0]) : null;
}

/** As quoted, and not rounded to the price step. */
export function othersMid(desk: Desk, isin: string): Micros | null {
  const bid = othersBest(desk, isin, 'bid');
  const ask = othersBest(desk, isin, 'ask');
  return bid === null || ask === null ? null : Math.round((bid + ask) / 2);
}
