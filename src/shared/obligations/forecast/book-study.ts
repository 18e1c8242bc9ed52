// What the other makers' spreads look like in the anonymous book. The book that stands is sampled on each minute and
// summed by ten minutes, so that the study of a day stays small and an estimate costs little at any hour.
import { newByteLog } from '../../base/byte-log';
import { sum } from '../../base/collections';
import type { BookSide, FlaggedQuote } from '../../market/quote';
import { MINUTE_US, type EpochUs } from '../../market/time';
import { MICROS, toMicros, type Micros } from '../../market/units';
import { BOOK_DEPTH, type BookUpdate, type Levels } from '../../protocol/market-data';
import type { Obligation } from '../obligation';
import { startBlock, type BookBlock, type BookBlocks } from './book-blocks';

export const BLOCK_US = 10 * MINUTE_US;
/** The usual maker shows a little more than the one who shows least. */
const USUAL_TO_SMALLEST_SIZE = 1.15;
const MOST_MAKERS = 20;

export interface BookStudy extends BookBlocks {
  nextSampleUs: EpochUs;
  /** The smallest adequate size at one price so far, which is taken for one maker's. */
  smallestSize: Micros | null;
  /** The middle visible maker's spread in the last sample. */
  typical: number | null;
}

export function newBookStudy(): BookStudy {
  return { nextSampleUs: 0, finished: newByteLog(), last: null, smallestSize: null, typical: null };
}

interface Level {
  price: Micros;
  size: Micros;
}

function othersLevels(levels: Levels, side: BookSide, own: readonly FlaggedQuote[]): Level[] {
  const others: Level[] = [];
  for (const level of levels) {
    const price = toMicros(level[0]);
    let size = toMicros(level[1]);
    for (const quote of own) {
      const ownSide = side === 'bid' ? quote.bid : quote.ask;
      if (ownSide?.price === price) size -= ownSide.size;
    }
    if (size > 0) others.push({ price, size });
  }
  return others;
}

/** One price for each maker that the sizes suggest, best first. */
function makerPrices(levels: readonly Level[], usualSize: number): Micros[] {
  const prices: Micros[] = [];
  for (const { price, size } of levels) {
    const makers = Math.max(1, Math.round(size / usualSize));
    for (let maker = 0; maker < makers && prices.length < MOST_MAKERS; maker++) prices.push(price);
  }
  return prices;
}

interface Sample {
  spreads: number[];
  /** Null where the best five may hide some. */
  allMakers: number | null;
  own: number | null;
}

function sampleOf(
  study: BookStudy,
  { listing, scheme, minSize }: Obligation,
  book: BookUpdate,
  own: readonly FlaggedQuote[],
): Sample {
  const levels = [othersLevels(book.bids, 'bid', own), othersLevels(book.asks, 'ask', own)];
  const least = minSize || listing.lots.minQuote;
  for (const side of levels)
    for (const { size } of side)
      if (size >= least && size < (study.smallestSize ?? Infinity)) study.smallestSize = size;
  const usualSize = USUAL_TO_SMALLEST_SIZE * (study.smallestSize ?? least);
  const [bids = [], asks = []] = levels.map((side) => makerPrices(side, usualSize));
  const spreadOf = (bid: Micros, ask: Micros): number =>
    listing.spreadOf(bid, ask, scheme.spreadUnit) / MICROS;
  const showsAll = (side: Levels): boolean =>
    side.length < BOOK_DEPTH || (scheme.dealers ?? Infinity) <= BOOK_DEPTH;
  let ownSpread: number | null = null;
  for (const { bid, ask, marketMaking } of own)
    if (bid && ask && marketMaking)
      ownSpread = Math.min(spreadOf(bid.price, ask.price), ownSpread ?? Infinity);
  return {
    // The book does not say which bid belongs to which ask, so they are paired by rank.
    spreads: bids.slice(0, asks.length).map((bid, rank) => spreadOf(bid, asks[rank] ?? bid)),
    allMakers: showsAll(book.bids) ? bids.length : showsAll(book.asks) ? asks.length : null,
    own: ownSpread,
  };
}

function blockAt(study: BookStudy, atUs: EpochUs): BookBlock {
  const fromUs = atUs - (atUs % BLOCK_US);
  return study.last?.fromUs === fromUs ? study.last : startBlock(study, fromUs);
}

function addSample(block: BookBlock, { spreads, allMakers, own }: Sample): void {
  spreads.forEach((spread, rank) => {
    block.totals[rank] = (block.totals[rank] ?? 0) + spread;
    block.samples[rank] = (block.samples[rank] ?? 0) + 1;
  });
  const level = Math.log(sum(spreads, (spread) => spread) / spreads.length);
  block.widest += spreads.at(-1) ?? 0;
  block.level += level;
  block.levelSquared += level ** 2;
  block.whole += allMakers === null ? 0 : 1;
  block.wholeMakers += allMakers ?? 0;
  block.own += own ?? 0;
  block.ownSamples += own === null ? 0 : 1;
}

export function sampleIsDue(study: BookStudy, untilUs: EpochUs): boolean {
  return study.nextSampleUs < untilUs;
}

export function wholeMinuteFrom(atUs: EpochUs): EpochUs {
  return Math.ceil(atUs / MINUTE_US) * MINUTE_US;
}

/**
 * Call it before the book or one of `own` changes: both have stood from the book's time until `untilUs`.
 * `own` are the firm's live quotes, which are taken out of the book.
 */
export function studyBook(
  study: BookStudy,
  obligation: Obligation,
  book: BookUpdate,
  own: readonly FlaggedQuote[],
  untilUs: EpochUs,
): void {
  const { window } = obligation;
  const fromUs = wholeMinuteFrom(Math.max(study.nextSampleUs, book.venueUs, window.fromUs));
  const toUs = Math.min(untilUs, window.toUs);
  study.nextSampleUs = Math.max(study.nextSampleUs, wholeMinuteFrom(untilUs));
  if (fromUs >= toUs) return;
  const sample = sampleOf(study, obligation, book, own);
  if (sample.spreads.length === 0 || sample.spreads.some((spread) => spread <= 0)) return;
  for (let atUs = fromUs; atUs < toUs; atUs += MINUTE_US) addSample(blockAt(study, atUs), sample);
  study.typical = sample.spreads[sample.spreads.length >> 1] ?? null;
}
