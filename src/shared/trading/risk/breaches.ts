// The pre-trade limits. Each is judged as if the leg, and all else working on its side, traded in full.
import { getOrCreate, sum } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import { widthOf } from '../../market/quote';
import { formatMicros, toMicros, type Micros } from '../../market/units';
import { holdingOf, markOf, riskOf, unitDv01 } from '../positions/position';
import type { Listing } from '../../rulebook/listing';
import { outsideCollar } from './collar';
import { fillStopOn, fillStopWords } from './fill-stop';
import { legsBeside, type Leg } from './legs';
import { type Limits, limitsIn } from './limits';

export interface Breach {
  limit: 'collar' | 'size' | 'value' | 'position' | 'DV01' | 'fill stop';
  /** A clause, without a full stop. */
  words: string;
}

interface Case {
  desk: Desk;
  limits: Limits;
  listing: Listing;
  leg: Leg;
  beside: Leg[];
}

function signOf({ side }: Leg): 1 | -1 {
  return side === 'bid' ? 1 : -1;
}

function wholeAmount(amount: number): string {
  return Math.ceil(amount).toLocaleString('en');
}

function collar({ desk, limits, listing, leg }: Case): Breach | null {
  const outside = leg.price === null ? null : outsideCollar(desk, limits, listing, leg.price);
  if (!outside || outside.side !== leg.side) return null;
  const deal = `${leg.side === 'bid' ? 'buying' : 'selling'} at ${outside.price}`;
  const distance = `${outside.distance} through the mid of ${outside.mid}`;
  return { limit: 'collar', words: `${deal} is ${distance}, and the collar is ${outside.collar}` };
}

function size({ limits, listing, leg }: Case): Breach | null {
  const { maxSize } = limitsIn(limits, listing.instrument.currency);
  if (leg.size <= toMicros(maxSize)) return null;
  return { limit: 'size', words: `a size of ${formatMicros(leg.size)} is over the maximum of ${maxSize}` };
}

function value({ desk, limits, listing, leg }: Case): Breach | null {
  const { currency } = listing.instrument;
  const { maxValue } = limitsIn(limits, currency);
  const quoted = leg.price ?? markOf(desk, leg.isin)?.quoted;
  const price = quoted === undefined ? 100 : listing.priceOf(quoted);
  const amount = Math.round((leg.size * (price + listing.pricer.accruedPer100)) / 100);
  if (amount <= toMicros(maxValue)) return null;
  const words = `a value of ${currency} ${wholeAmount(amount)} is over the maximum of ${maxValue} million`;
  return { limit: 'value', words };
}

/** A quote and its unanswered amendment cannot both trade, so the larger counts. */
function workingSize({ leg, beside }: Case): Micros {
  if (beside.length === 0) return leg.size;
  const largest = new Map<unknown, Micros>();
  for (const other of beside) {
    const key = other.quoteId ?? other.orderId ?? other;
    if (other.side === leg.side) largest.set(key, Math.max(other.size, largest.get(key) ?? 0));
  }
  return leg.size + sum(largest.values(), (it) => it);
}

/** How far the position could go in the leg's own direction, so that a trade that reduces it always passes. */
function reach(judged: Case): Micros {
  return signOf(judged.leg) * holdingOf(judged.desk, judged.leg.isin).nominal + workingSize(judged);
}

function position(judged: Case): Breach | null {
  const { limits, listing, leg } = judged;
  const most = limits.positionByIsin[leg.isin] ?? limitsIn(limits, listing.instrument.currency).maxPosition;
  const nominal = reach(judged);
  if (nominal <= toMicros(most)) return null;
  const could = `${formatMicros(nominal)} ${leg.side === 'bid' ? 'long' : 'short'}`;
  return { limit: 'position', words: `the position could reach ${could}, and the limit is ${most}` };
}

function dv01(judged: Case): Breach | null {
  const { desk, limits, listing, leg } = judged;
  const { currency } = listing.instrument;
  const { maxBondDv01, maxTotalDv01 } = limitsIn(limits, currency);
  const { units, totals } = riskOf(desk);
  const unit = getOrCreate(units, leg.isin, () => unitDv01(desk, leg.isin));
  const over = (what: string, amount: number, most: string): Breach | null => {
    if (amount <= Number(most)) return null;
    const words = `${what} could reach ${wholeAmount(amount)}, and the limit is ${wholeAmount(Number(most))}`;
    return { limit: 'DV01', words };
  };
  return (
    over("the bond's DV01", reach(judged) * unit, maxBondDv01) ??
    over(
      `the ${currency} DV01`,
      signOf(leg) * (totals[currency] ?? 0) + workingSize(judged) * unit,
      maxTotalDv01,
    )
  );
}

function fillStop({ desk, leg }: Case): Breach | null {
  const stop = fillStopOn(desk, leg.isin);
  return stop ? { limit: 'fill stop', words: fillStopWords(stop) } : null;
}

type Limit = (judged: Case) => Breach | null;

const ON_SENDING: Limit[] = [fillStop, collar, size, value, position, dv01];
/** The collar guards the sending of a price, not a market that moves afterwards. */
const ON_RESTING = ON_SENDING.filter((limit) => limit !== collar);

function judge(against: Limit[], desk: Desk, limits: Limits, leg: Leg, together: Leg[]): Breach[] {
  const listing = desk.terms.get(leg.isin)?.listing;
  if (!listing) return [];
  const beside = legsBeside(desk, leg);
  for (const other of together) if (other !== leg && other.isin === leg.isin) beside.push(other);
  const judged = { desk, limits, listing, leg, beside };
  return against.map((limit) => limit(judged)).filter((breach) => breach !== null);
}

/** `together` are the other legs of the same command. */
export function breachesOf(desk: Desk, limits: Limits, leg: Leg, together: Leg[] = []): Breach[] {
  return judge(ON_SENDING, desk, limits, leg, together);
}

/** What ends a leg that already rests. No override passes a fill stop. */
export function restingBreach(desk: Desk, limits: Limits, leg: Leg, overridden: boolean): Breach | undefined {
  return judge(overridden ? [fillStop] : ON_RESTING, desk, limits, leg, [])[0];
}

/** Why a side of a quote would meet another of the firm's quotes. No override passes this. */
export function selfCross(desk: Desk, leg: Leg): string | null {
  const listing = desk.terms.get(leg.isin)?.listing;
  if (!listing || leg.quoteId === undefined || leg.price === null) return null;
  for (const { side, quoteId, price } of legsBeside(desk, leg)) {
    if (side === leg.side || quoteId === undefined || price === null) continue;
    if (widthOf(listing.quotedIn, leg.price, price) * signOf(leg) > 0) continue;
    const theirs = `our own ${side} of ${listing.formatPrice(price)} in quote ${quoteId}`;
    return `The ${leg.side} of ${listing.formatPrice(leg.price)} would reach ${theirs}`;
  }
  return null;
}
