// What the other makers' spreads look like in the anonymous book. It is sampled once a minute and summed by
// ten minutes, so that the study of a day stays small and an estimate costs the same at any hour.
import { sum } from '../../base/collections';
import type { BookSide, QuoteSides } from '../../market/quote';
import { MINUTE_US, type EpochUs } from '../../market/time';
import { MICROS, toMicros, type Micros } from '../../market/units';
import type { Obligation } from '../obligation';
import { BOOK_DEPTH, type BookUpdate, type Levels } from '../../protocol/market-data';

export const BLOCK_US = 10 * MINUTE_US;
/** A book that fills all five levels hides its widest makers. It is taken to have this many in all. */
const USUAL_MAKERS = 11;
/** Makers show somewhat more than the minimum size. */
const USUAL_SIZE_SHARE = 1.3;

export interface BookBlock {
  fromUs: EpochUs;
  /** By rank, tightest maker first: the sum of its spreads in the class's unit, and the samples that had it. */
  totals: number[];
  samples: number[];
}

export interface BookStudy {
  nextSampleUs: EpochUs;
  blocks: BookBlock[];
  /** The middle visible maker's spread in the last sample. */
  typical: number | null;
}

export function newBookStudy(): BookStudy {
  return { nextSampleUs: 0, blocks: [], typical: null };
}

/** The other makers' prices on one side, best first. */
function makerPrices(levels: Levels, side: BookSide, own: readonly QuoteSides[], minSize: Micros): Micros[] {
  const prices: Micros[] = [];
  for (const [priceText, sizeText] of levels) {
    const price = toMicros(priceText);
    const size =
      toMicros(sizeText) - sum(own, (quote) => (quote[side]?.price === price ? quote[side].size : 0));
    const makers = size > 0 ? Math.max(1, Math.round(size / (USUAL_SIZE_SHARE * minSize))) : 0;
    for (let maker = 0; maker < makers && prices.length < USUAL_MAKERS; maker++) prices.push(price);
  }
  return prices;
}

/** The book does not say which bid belongs to which ask, so they are paired by rank. */
function visibleSpreads(
  { listing, scheme, minSize: obligated }: Obligation,
  book: BookUpdate,
  own: readonly QuoteSides[],
): number[] {
  const minSize = obligated || listing.lots.minQuote;
  const asks = makerPrices(book.asks, 'ask', own, minSize);
  const bids = makerPrices(book.bids, 'bid', own, minSize);
  return bids
    .slice(0, asks.length)
    .map((bid, rank) => listing.spreadOf(bid, asks[rank] ?? bid, scheme.spreadUnit) / MICROS);
}

/** Goes on widening at the rate of the makers in sight. */
function withHiddenMakers(spreads: readonly number[]): number[] {
  const [first = 0, last = 0] = [spreads[0], spreads.at(-1)];
  const slope = (last - first) / Math.max(1, spreads.length - 1);
  const all = [...spreads];
  for (let hidden = 1; all.length < USUAL_MAKERS; hidden++) all.push(last + slope * hidden);
  return all;
}

function addSample(study: BookStudy, atUs: EpochUs, spreads: readonly number[]): void {
  const fromUs = atUs - (atUs % BLOCK_US);
  let block = study.blocks.at(-1);
  if (block?.fromUs !== fromUs) study.blocks.push((block = { fromUs, totals: [], samples: [] }));
  for (let rank = 0; rank < spreads.length; rank++) {
    block.totals[rank] = (block.totals[rank] ?? 0) + (spreads[rank] ?? 0);
    block.samples[rank] = (block.samples[rank] ?? 0) + 1;
  }
}

export function sampleIsDue(study: BookStudy, { window }: Obligation, atUs: EpochUs): boolean {
  return atUs >= study.nextSampleUs && atUs >= window.fromUs && atUs < window.toUs;
}

/** `own` are the firm's live quotes, which are taken out of the book. */
export function studyBook(
  study: BookStudy,
  obligation: Obligation,
  book: BookUpdate,
  own: readonly QuoteSides[],
): void {
  const spreads = visibleSpreads(obligation, book, own);
  if (!spreads[0] || spreads[0] < 0) return;
  const full = book.bids.length === BOOK_DEPTH || book.asks.length === BOOK_DEPTH;
  addSample(study, book.venueUs, full ? withHiddenMakers(spreads) : spreads);
  study.typical = spreads[spreads.length >> 1] ?? null;
  study.nextSampleUs = book.venueUs - (book.venueUs % MINUTE_US) + MINUTE_US;
}
