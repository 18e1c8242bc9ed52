// What counts as a quote, apart from its cap.
import type { QuoteSide, FlaggedQuote } from '../market/quote';
import { MICROS, type Micros } from '../market/units';
import type { Obligation } from './obligation';

/** A two-sided, flagged quote. It is quoted time for the Commitments whatever its sizes. */
export interface Standing {
  spread: Micros;
  /** The smaller side. */
  size: Micros;
  largerSize: Micros;
  /** What keeps it from counting for the Strategy. */
  sizeFault: 'tooSmall' | 'sizesDiffer' | null;
}

/** Stands for a yield spread that a wild price leaves undefined, or too large to add up or to report. */
const WIDEST_SPREAD = 1e9 * MICROS;

export function sizeDifferencePct({ sizeDifference }: Obligation, smaller: Micros, larger: Micros): number {
  return ((larger - smaller) * 100) / (sizeDifference.of === 'smaller' ? smaller : larger);
}

export function comparableSizes(obligation: Obligation, smaller: Micros, larger: Micros): boolean {
  return sizeDifferencePct(obligation, smaller, larger) <= obligation.sizeDifference.pct;
}

function countedSize({ listing }: Obligation, side: QuoteSide): Micros {
  return side.size + (listing.rules.readings.hiddenSize === 'counts' ? (side.hiddenSize ?? 0) : 0);
}

export function standingOf(
  obligation: Obligation,
  { bid, ask, marketMaking }: FlaggedQuote,
): Standing | null {
  if (!bid || !ask || !marketMaking) return null;
  const bidSize = countedSize(obligation, bid);
  const askSize = countedSize(obligation, ask);
  const size = Math.min(bidSize, askSize);
  const largerSize = Math.max(bidSize, askSize);
  const comparable = comparableSizes(obligation, size, largerSize);
  const spread = obligation.listing.spreadOf(bid.price, ask.price);
  return {
    spread: Math.abs(spread) < WIDEST_SPREAD ? spread : WIDEST_SPREAD,
    size,
    largerSize,
    sizeFault: size < obligation.minSize ? 'tooSmall' : comparable ? null : 'sizesDiffer',
  };
}

/** The quotes that speak for the firm at one moment. */
export interface Moment {
  /** For the Commitments: the tightest, and of equally tight ones the largest. */
  tightest: Standing | null;
  /** For the Strategy: the tightest with adequate, comparable sizes. */
  adequate: Standing | null;
}

function beats(quote: Standing, other: Standing | null): boolean {
  return !other || quote.spread < other.spread || (quote.spread === other.spread && quote.size > other.size);
}

export function momentOf(quotes: Iterable<Standing>): Moment {
  const moment: Moment = { tightest: null, adequate: null };
  for (const quote of quotes) {
    if (beats(quote, moment.tightest)) moment.tightest = quote;
    if (!quote.sizeFault && beats(quote, moment.adequate)) moment.adequate = quote;
  }
  return moment;
}
