// What counts as a quote, apart from its cap.
import {
  widthOf,
  venueKey,
  type QuoteSide,
  type FlaggedQuote,
  type QuoteChange,
  type QuoteSides,
} from '../market/quote';
import { MICROS, type Micros } from '../market/units';
import type { Obligation } from './obligation';

/** A flagged bid and ask that make a two-way quote. It is quoted time whatever its sizes. */
export interface Standing {
  spread: Micros;
  /** The smaller side. */
  size: Micros;
  largerSize: Micros;
  /** What keeps it from counting moment by moment. */
  sizeFault: 'tooSmall' | 'sizesDiffer' | null;
}

/** Stands for a yield spread that a wild price leaves undefined, or too large to add up or to report. */
const WIDEST_SPREAD = 1e9 * MICROS;

export function sizeDifferencePct({ sizeDifference }: Obligation, smaller: Micros, larger: Micros): number {
  return ((larger - smaller) * 100) / (sizeDifference?.of === 'larger' ? larger : smaller);
}

export function comparableSizes(obligation: Obligation, smaller: Micros, larger: Micros): boolean {
  const { sizeDifference } = obligation;
  return !sizeDifference || sizeDifferencePct(obligation, smaller, larger) <= sizeDifference.pct;
}

export function countsHiddenSize({ listing }: Obligation): boolean {
  return listing.rules.readings.hiddenSize === 'counts';
}

function countedSize(obligation: Obligation, side: QuoteSide): Micros {
  return side.size + (countsHiddenSize(obligation) ? (side.hiddenSize ?? 0) : 0);
}

export function sizeFaultOf(obligation: Obligation, smaller: Micros, larger: Micros): Standing['sizeFault'] {
  if (smaller < obligation.minSize) return 'tooSmall';
  return comparableSizes(obligation, smaller, larger) ? null : 'sizesDiffer';
}

export function spreadUnder({ listing, scheme }: Obligation, bid: Micros, ask: Micros): Micros {
  const spread = listing.spreadOf(bid, ask, scheme.spreadUnit);
  return Math.abs(spread) < WIDEST_SPREAD ? spread : WIDEST_SPREAD;
}

type PlacedQuote = FlaggedQuote & Pick<QuoteChange, 'venue'>;

/** A quote that names no venue is taken to be on one that counts. */
export function onCountedVenue(
  { scheme: { venues } }: Obligation,
  { venue }: Pick<QuoteChange, 'venue'>,
): boolean {
  return !venues || !venue || venues.some((name) => venueKey(name) === venueKey(venue));
}

function pairOf(obligation: Obligation, bid: QuoteSide, ask: QuoteSide): Standing {
  const bidSize = countedSize(obligation, bid);
  const askSize = countedSize(obligation, ask);
  const size = Math.min(bidSize, askSize);
  const largerSize = Math.max(bidSize, askSize);
  const spread = spreadUnder(obligation, bid.price, ask.price);
  return { spread, size, largerSize, sizeFault: sizeFaultOf(obligation, size, largerSize) };
}

/** Of one quote by itself. */
export function standingOf(obligation: Obligation, quote: PlacedQuote): Standing | null {
  const { bid, ask, marketMaking } = quote;
  return bid && ask && marketMaking && onCountedVenue(obligation, quote)
    ? pairOf(obligation, bid, ask)
    : null;
}

/** Whether it has a side that may pair with another quote's. */
export function canPair(obligation: Obligation, quote: PlacedQuote): boolean {
  return quote.marketMaking && Boolean(quote.bid ?? quote.ask) && onCountedVenue(obligation, quote);
}

/** The quotes that speak for the firm at one moment. */
export interface Moment {
  /** For the best hours: the tightest, and of equally tight ones the largest. */
  tightest: Standing | null;
  /** For the test of each moment: the tightest with adequate, comparable sizes. */
  adequate: Standing | null;
}

function beats(quote: Standing, other: Standing | null): boolean {
  return !other || quote.spread < other.spread || (quote.spread === other.spread && quote.size > other.size);
}

function rank(moment: Moment, quote: Standing): void {
  if (beats(quote, moment.tightest)) moment.tightest = quote;
  if (!quote.sizeFault && beats(quote, moment.adequate)) moment.adequate = quote;
}

export function momentOf(quotes: Iterable<Standing | null>): Moment {
  const moment: Moment = { tightest: null, adequate: null };
  for (const quote of quotes) if (quote) rank(moment, quote);
  return moment;
}

export function momentOfOne(quote: Standing | null): Moment {
  return { tightest: quote, adequate: quote?.sizeFault ? null : quote };
}

/** Adds each bid of `buying` with each ask of `selling` to the moment. A pair with no positive spread is no quote. */
export function withPairs(
  { tightest, adequate }: Moment,
  obligation: Obligation,
  buying: readonly QuoteSides[],
  selling: readonly QuoteSides[],
): Moment {
  const moment = { tightest, adequate };
  const { quotedIn } = obligation.listing;
  for (const { bid } of buying) {
    if (!bid) continue;
    for (const { ask } of selling)
      if (ask && widthOf(quotedIn, bid.price, ask.price) > 0) rank(moment, pairOf(obligation, bid, ask));
  }
  return moment;
}

/** Of all the firm's live quotes on the instrument. */
export function momentAmong(obligation: Obligation, quotes: readonly PlacedQuote[]): Moment {
  if (obligation.scheme.twoWay === 'sameQuote')
    return momentOf(quotes.map((it) => standingOf(obligation, it)));
  const pairing = quotes.filter((it) => canPair(obligation, it));
  return withPairs(momentOfOne(null), obligation, pairing, pairing);
}

/** The quote that the scheme's method looks at. */
export function judgedQuote({ scheme }: Obligation, { tightest, adequate }: Moment): Standing | null {
  return scheme.method === 'bestHours' ? tightest : (adequate ?? tightest);
}

/** The best hours are not tested for comparable sizes. */
export function sizeFaultUnder({ scheme }: Obligation, { sizeFault }: Standing): Standing['sizeFault'] {
  return scheme.method === 'bestHours' && sizeFault === 'sizesDiffer' ? null : sizeFault;
}
