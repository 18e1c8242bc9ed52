// The level that an automatic quote is centred on.
import type { Desk } from '../../desk/desk';
import { othersMid } from '../../desk/others-book';
import { haltOf } from '../halts/slice';
import { formatMinute, type EpochUs } from '../../market/time';
import { MICROS, toMicros, type Micros } from '../../market/units';
import type { Listing } from '../../rulebook/listing';
import type { Status } from './events';
import { quotingSlice, type FirmPrice, type Run } from './slice';

export interface Level {
  /** As quoted, and not on the price step. */
  mid: Micros;
  /** Where the firm's price has them. */
  sides?: FirmPrice['sides'];
  expiresUs: EpochUs;
}

export function held(label: string, words: string): Status {
  return { state: 'held', label, words };
}

export function quotedAtYield(listing: Listing, yieldPct: number): Micros {
  return Math.round((listing.quotedIn === 'yield' ? yieldPct : listing.pricer.priceAt(yieldPct)) * MICROS);
}

function marketLevel(desk: Desk, isin: string, where: string): Level | Status {
  const mid = othersMid(desk, isin);
  if (mid === null) return held('No market', `The other makers show no two-way market ${where}`);
  return { mid, expiresUs: Infinity };
}

function bondLevel(desk: Desk, listing: Listing, isin: string, spreadBp: string): Level | Status {
  const other = desk.terms.get(isin)?.listing;
  if (!other) return held('No reference', `${isin} does not trade today`);
  const { description } = other.instrument;
  if (haltOf(desk, isin)) return held('Reference halted', `${description} is halted`);
  const level = marketLevel(desk, isin, `in ${description}`);
  if ('state' in level) return level;
  return { ...level, mid: quotedAtYield(listing, other.yieldOf(level.mid) + Number(spreadBp) / 100) };
}

function firmLevel(desk: Desk, isin: string): Level | Status {
  const price = desk.slice(quotingSlice).firmPrices.get(isin);
  if (!price) return held('No price', 'The firm has no price here: paste one, or start the feed');
  if (desk.state.nowUs < price.expiresUs) return price;
  return price.source === 'feed'
    ? held('Stale price', 'The feed has stopped sending this price')
    : held('Price expired', `The price pasted at ${formatMinute(price.atUs)} has expired`);
}

/** The level, or why there is none that can be trusted. */
export function levelOf(
  desk: Desk,
  listing: Listing,
  { plan: { reference }, expiresUs }: Run,
): Level | Status {
  // Whatever the reference, a stale book cannot tell whether a quote would cross the market.
  if (desk.slice(quotingSlice).marketStalled) return held('Stale market', 'The market data has stalled');
  switch (reference.kind) {
    case 'market':
      return marketLevel(desk, listing.isin, 'to follow');
    case 'bond':
      return bondLevel(desk, listing, reference.isin, reference.spreadBp);
    case 'firm':
      return firmLevel(desk, listing.isin);
    case 'typed':
      return desk.state.nowUs < expiresUs
        ? { mid: toMicros(reference.level), expiresUs }
        : held('Level expired', 'The typed level has expired: apply it again');
  }
}
