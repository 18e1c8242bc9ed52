import Decimal from 'decimal.js';
import { cleanPrice } from '../post-trade/cancellation/appraisal';
import { toMicros } from '../../market/units';
import type { Deal } from '../../protocol/rfq';
import type { Listing } from '../../rulebook/listing';

/**
 * What these deals bring in, less what they cost, in currency. Accrued interest is the same with every dealer,
 * so clean prices are enough to rank the answers to a request.
 */
export function proceedsOf(deals: readonly Deal[], listingOf: (isin: string) => Listing): Decimal {
  return deals.reduce((total, { isin, side, size, price }) => {
    const amount = new Decimal(size).times(cleanPrice(listingOf(isin), toMicros(price))).div(100);
    return side === 'sell' ? total.plus(amount) : total.minus(amount);
  }, new Decimal(0));
}
