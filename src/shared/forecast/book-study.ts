// What the other makers' spreads look like in the anonymous book, once a minute.
import { sum } from '../collections';
import type { BookSide, QuoteSides } from '../market/quote';
import { MINUTE_US, type EpochUs } from '../market/time';
import { MICROS, toMicros, type Micros } from '../market/units';
import type { Obligation } from '../obligations/obligation';
import type { BookUpdate, Levels } from '../protocol/market-data';

export const SAMPLE_US = MINUTE_US;
const MOST_MAKERS = 12;

export interface BookSample {
  atUs: EpochUs;
  /** One for each maker that the book seems to hold, tightest first, in the class's unit. */
  spreads: number[];
}

/** One instrument's day. Plain data, and at most one sample for each minute of the window. */
export interface BookStudy {
  nextSampleUs: EpochUs;
  samples: BookSample[];
}

export function newBookStudy(): BookStudy {
  return { nextSampleUs: 0, samples: [] };
}

/** The other makers' prices on one side, best first: a level holds about one maker for each minimum size. */
function makerPrices(levels: Levels, side: BookSide, own: readonly QuoteSides[], minSize: Micros): Micros[] {
  return levels.flatMap(([priceText, sizeText]) => {
    const price = toMicros(priceText);
    const size =
      toMicros(sizeText) - sum(own, (quote) => (quote[side]?.price === price ? quote[side].size : 0));
    const makers = size > 0 ? Math.min(MOST_MAKERS, Math.max(1, Math.round(size / minSize))) : 0;
    return Array<Micros>(makers).fill(price);
  });
}

/** `ownQuotes` are the firm's live quotes. They are read only when a sample is due. */
export function studyBook(
  study: BookStudy,
  obligation: Obligation,
  book: BookUpdate,
  ownQuotes: Iterable<QuoteSides>,
): void {
  const atUs = book.venueUs;
  if (atUs < study.nextSampleUs) return;
  const { listing, window, minSize } = obligation;
  if (atUs < window.fromUs || atUs >= window.toUs) return;
  const own = [...ownQuotes];
  const bids = makerPrices(book.bids, 'bid', own, minSize);
  const asks = makerPrices(book.asks, 'ask', own, minSize);
  const spreads = bids.slice(0, MOST_MAKERS).flatMap((bid, rank) => {
    const ask = asks[rank];
    return ask === undefined ? [] : [listing.spreadOf(bid, ask) / MICROS];
  });
  if (!spreads[0] || spreads[0] < 0) return;
  study.samples.push({ atUs, spreads });
  study.nextSampleUs = (Math.floor(atUs / SAMPLE_US) + 1) * SAMPLE_US;
}
