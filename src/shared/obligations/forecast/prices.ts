// Between spreads and the prices that the venue accepts.
import { priceDirection } from '../../market/quote';
import { MICROS, PAR, type Micros } from '../../market/units';
import type { Listing } from '../../rulebook/listing';
import { greatestWhere } from './search';
import type { Obligation } from '../obligation';
import type { SpreadLimit } from './types';
import type { SpreadUnit } from '../../rulebook/scheme-schema';

const THOUSANDTH = MICROS / 1000;
// A quote wider than this is of no use, and its prices could leave the range that has a yield.
const WIDEST = { price: 20 * MICROS, yield: 5 * MICROS };

/** The spreads that a quote can have: multiples of `step`, from `tightest` on. */
export interface SpreadGrid {
  step: Micros;
  tightest: Micros;
  /** False for a price measured in bp, where one price step is worth more or less as the price moves. */
  exact: boolean;
}

export function spreadGridOf(
  { listing, scheme: { spreadUnit } }: Obligation,
  midQuoted?: Micros | null,
): SpreadGrid {
  const { priceStep } = listing.lots;
  if (listing.quotedIn === 'yield' || spreadUnit !== 'bp') {
    const step = listing.spreadOf(0, priceStep * priceDirection(listing.quotedIn), spreadUnit);
    return { step, tightest: step, exact: true };
  }
  const bid = Math.floor((midQuoted ?? PAR) / priceStep) * priceStep;
  const tightest = Math.max(THOUSANDTH, listing.spreadOf(bid, bid + priceStep, spreadUnit));
  return { step: THOUSANDTH, tightest, exact: false };
}

/** The least size that the venue accepts and that is at least `size`. */
export function sizeOnStep({ lots }: Listing, size: Micros): Micros {
  return Math.ceil(Math.max(size, lots.minQuote) / lots.sizeStep) * lots.sizeStep;
}

/** The widest prices on the step, centred on the mid, within every limit. Null where one step is too wide. */
export function pricesFor(
  listing: Listing,
  midQuoted: Micros,
  limits: readonly SpreadLimit[],
): { bid: Micros; ask: Micros } | null {
  const { quotedIn, lots } = listing;
  const pricesAt = (steps: number): { bid: Micros; ask: Micros } => {
    const lower = Math.round(midQuoted / lots.priceStep - steps / 2) * lots.priceStep + 0;
    const upper = lower + steps * lots.priceStep;
    return quotedIn === 'price' ? { bid: lower, ask: upper } : { bid: upper, ask: lower };
  };
  const room = quotedIn === 'price' ? Math.min(WIDEST.price, midQuoted) : WIDEST.yield;
  const steps = greatestWhere(1, Math.floor(room / lots.priceStep), (count) => {
    const { bid, ask } = pricesAt(count);
    return limits.every(({ spread, unit }) => listing.spreadOf(bid, ask, unit) <= spread);
  });
  return steps === null ? null : pricesAt(steps);
}

/** About the same spread in another unit. Only for a price do bp differ from cents and ticks. */
export function convertedSpread(
  listing: Listing,
  midQuoted: Micros | null | undefined,
  from: SpreadLimit,
  unit: SpreadUnit,
): Micros {
  if (listing.quotedIn === 'yield' || (from.unit === 'bp') === (unit === 'bp')) return from.spread;
  const [mid, half] = [midQuoted ?? PAR, MICROS / 10];
  const measured = (it: SpreadUnit): number => listing.spreadOf(mid - half, mid + half, it);
  return Math.round((from.spread * measured(unit)) / measured(from.unit));
}
