// The collar: how far from the market's mid a price may lie, in yield and in price.
import type { Desk } from '../../desk/desk';
import { priceDirection, type BookSide } from '../../market/quote';
import type { Micros } from '../../market/units';
import type { Listing } from '../../rulebook/listing';
import { markOf } from '../positions/position';
import type { Limits } from './limits';

/** Close to maturity one price step is many basis points, so the collar is never narrower than this. */
const FLOOR_STEPS = 5;

interface Excess {
  /** Both with their unit. */
  distance: string;
  collar: string;
  /** The distance in collars. */
  times: number;
}

interface OutsideCollar extends Excess {
  price: string;
  mid: string;
  /** The side that would trade through the mid at this price. */
  side: BookSide;
  /** A clause that starts with the price. */
  words: string;
}

/** Null where two levels, as quoted, are within a collar of each other. */
export function collarExcess(limits: Limits, listing: Listing, a: Micros, b: Micros): Excess | null {
  if (Math.abs(a - b) <= FLOOR_STEPS * listing.lots.priceStep) return null;
  const bp = Number(Math.abs((listing.yieldOf(a) - listing.yieldOf(b)) * 100).toFixed(3));
  const points = Number(Math.abs(listing.priceOf(a) - listing.priceOf(b)).toFixed(6));
  const [inYield, inPrice] = [bp / Number(limits.collarBp), points / Number(limits.collarPoints)];
  const times = Math.max(inYield, inPrice);
  if (inYield > 1) return { distance: `${bp.toFixed(1)} bp`, collar: `${limits.collarBp} bp`, times };
  if (inPrice <= 1) return null;
  return { distance: `${points.toFixed(2)} points`, collar: `${limits.collarPoints} points`, times };
}

/** In either direction. Null also where the instrument has no mark to judge by. */
export function outsideCollar(
  desk: Desk,
  limits: Limits,
  listing: Listing,
  quoted: Micros,
): OutsideCollar | null {
  const mark = markOf(desk, listing.isin)?.quoted;
  const excess = mark === undefined ? null : collarExcess(limits, listing, quoted, mark);
  if (mark === undefined || !excess) return null;
  const [price, mid] = [listing.formatPrice(quoted), listing.formatPrice(mark)];
  return {
    ...excess,
    price,
    mid,
    side: (quoted - mark) * priceDirection(listing.quotedIn) > 0 ? 'bid' : 'ask',
    words: `${price} is ${excess.distance} from the mid of ${mid}, and the collar is ${excess.collar}`,
  };
}
