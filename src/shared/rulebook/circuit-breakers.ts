// Static and dynamic circuit breakers. The venue halts by these rules, and the terminal warns by them.
import Fraction from 'fraction.js';
import { daysBetween } from '../market/dates';
import { SECOND_US, type EpochUs } from '../market/time';
import { formatMicros, MICROS, toMicros, type Micros } from '../market/units';
import { daysPerYearOf } from './classes';
import type { Listing } from './listing';
import type { Thresholds } from './terms';

export { thresholdsSchema, type Thresholds } from './terms';

/** A price as quoted, and when it was seen. */
export interface Observation {
  price: Micros;
  atUs: EpochUs;
}

export interface References {
  /** The previous day's reference, as quoted. */
  previousDay: Micros | null;
  lastTrade: Observation | null;
  composite: Observation | null;
  /** Thresholds that a venue notice has changed. */
  changed?: Partial<Thresholds>;
}

/** A trade at `low` or `high` passes; one beyond them trips the breaker. */
export interface Limit {
  type: 'static' | 'dynamic';
  against: 'previousDay' | 'lastTrade' | 'composite';
  measuredIn: 'price' | 'yield';
  reference: Micros;
  low: Micros;
  high: Micros;
}

export interface Trip {
  limit: Limit;
  words: string;
}

const REFERENCE_NAMES: Record<Limit['against'], string> = {
  previousDay: "the previous day's reference",
  lastTrade: 'the last trade',
  composite: 'the BondVision composite',
};

/** Null where its market has no breakers, or the instrument is too near maturity to have them. */
export function thresholdsOf(
  { rules, rulebook, instrument }: Listing,
  changed?: Partial<Thresholds>,
): Thresholds | null {
  const { minDaysToMaturity = 0, rows = [] } = rulebook.breakers ?? {};
  const days = daysBetween(rules.date, instrument.maturity);
  if (days < minDaysToMaturity) return null;
  const years = new Fraction(days).div(daysPerYearOf(rulebook));
  const row = rows.find((it) => years.lte(it.years)) ?? rows.at(-1);
  if (!row) return null;
  return {
    staticPct: changed?.staticPct ?? row.staticPct,
    dynamicPct: changed?.dynamicPct ?? row.dynamicPct,
    basisPoints: changed?.basisPoints ?? row.basisPoints,
  };
}

/** A trade must be off by more than both the percentage and the basis points, so the larger decides. */
function around(
  reference: Micros,
  pct: string,
  basisPoints = '0',
): Pick<Limit, 'reference' | 'low' | 'high'> {
  const share = new Fraction(Math.abs(reference)).mul(pct).div(100).floor().valueOf();
  const distance = Math.max(share, Math.floor(toMicros(basisPoints) / 100));
  return { reference, low: reference - distance, high: reference + distance };
}

function yieldMicros(listing: Listing, quoted: Micros): Micros {
  return Math.round(listing.yieldOf(quoted) * MICROS);
}

function staticLimits(listing: Listing, thresholds: Thresholds, reference: Micros | null): Limit[] {
  if (!reference) return [];
  const measuredIn = listing.quotedIn;
  const basisPoints = measuredIn === 'yield' ? thresholds.basisPoints : undefined;
  return [
    {
      type: 'static',
      against: 'previousDay',
      measuredIn,
      ...around(reference, thresholds.staticPct, basisPoints),
    },
  ];
}

/** The limits on a trade made at `atUs`. A composite also counts if it comes shortly after the trade. */
export function limitsOf(listing: Listing, references: References, atUs: EpochUs): Limit[] {
  const thresholds = thresholdsOf(listing, references.changed);
  const rules = listing.rulebook.breakers;
  if (!thresholds || !rules) return [];
  const dynamicLimits = (against: 'lastTrade' | 'composite', withinSeconds: number): Limit[] => {
    const seen = references[against];
    if (!seen || Math.abs(atUs - seen.atUs) > withinSeconds * SECOND_US) return [];
    const reference = yieldMicros(listing, seen.price);
    if (reference === 0) return [];
    const band = around(reference, thresholds.dynamicPct, thresholds.basisPoints);
    return [{ type: 'dynamic', against, measuredIn: 'yield', ...band }];
  };
  return [
    ...staticLimits(listing, thresholds, references.previousDay),
    ...dynamicLimits('lastTrade', rules.tradeObservationSeconds),
    ...dynamicLimits('composite', rules.compositeObservationSeconds),
  ];
}

function measured(listing: Listing, limit: Limit, price: Micros): Micros {
  return limit.measuredIn === 'yield' ? yieldMicros(listing, price) : price;
}

export function isBeyond(listing: Listing, limit: Limit, price: Micros): boolean {
  const value = measured(listing, limit, price);
  return value < limit.low || value > limit.high;
}

/** The breaker that a trade at `price`, as quoted, would trip; the static one where it would trip both. */
export function breakerTrippedBy(listing: Listing, references: References, trade: Observation): Trip | null {
  const limit = limitsOf(listing, references, trade.atUs).find((it) => isBeyond(listing, it, trade.price));
  if (!limit) return null;
  const below = measured(listing, limit, trade.price) < limit.low;
  const edge = `${formatMicros(below ? limit.low : limit.high)}${limit.measuredIn === 'yield' ? '% in yield' : ''}`;
  const words =
    `A trade at ${listing.formatPrice(trade.price)} is ${below ? 'below' : 'above'} the ${limit.type} limit ` +
    `of ${edge}, set from ${REFERENCE_NAMES[limit.against]}`;
  return { limit, words };
}

/** The lowest and the highest number on the price step, as quoted, that pass the limit; `high` may be infinite. */
export function passingRange(listing: Listing, limit: Limit): { low: Micros; high: Micros } {
  const step = listing.lots.priceStep;
  const priceAt = (yieldPct: Micros): number => listing.pricer.priceAt(yieldPct / MICROS) * MICROS;
  const asQuoted = limit.measuredIn === listing.quotedIn;
  const low = asQuoted ? limit.low : priceAt(limit.high);
  // No price has a yield of −100% or less.
  const high = asQuoted ? limit.high : priceAt(limit.low) || Infinity;
  return { low: Math.ceil(low / step) * step + 0, high: Math.floor(high / step) * step + 0 };
}
