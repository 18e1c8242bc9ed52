// The book is aggregated, so the other makers' part is what is left once the firm's own quotes are taken out.
import { midBetween, type BookSide } from '../market/quote';
import { toMicros, type Micros } from '../market/units';
import type { Desk } from './desk';
import type { InstrumentState } from './state';

// The fold takes the mid of every book, so these two allocate nothing.
function ownSizeIn({ quotes }: InstrumentState, side: BookSide, price: Micros): Micros {
  let size = 0;
  for (const quote of quotes.values()) {
    const own = side === 'bid' ? quote.bid : quote.ask;
    if (own?.price === price && quote.state === 'live') size += own.size;
  }
  return size;
}

function bestIn(instrument: InstrumentState, side: BookSide): Micros | null {
  const { book } = instrument;
  if (!book) return null;
  for (const level of side === 'bid' ? book.bids : book.asks) {
    const price = toMicros(level[0]);
    if (toMicros(level[1]) > ownSizeIn(instrument, side, price)) return price;
  }
  return null;
}

export function ownSizeAt(desk: Desk, isin: string, side: BookSide, price: Micros): Micros {
  return ownSizeIn(desk.instrument(isin), side, price);
}

export function othersBest(desk: Desk, isin: string, side: BookSide): Micros | null {
  return bestIn(desk.instrument(isin), side);
}

/** As quoted, and not rounded to the price step. */
export function othersMid(desk: Desk, isin: string): Micros | null {
  const instrument = desk.instrument(isin);
  const bid = bestIn(instrument, 'bid');
  const ask = bestIn(instrument, 'ask');
  return bid === null || ask === null ? null : midBetween(bid, ask);
}
