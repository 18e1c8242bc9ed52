// What a trade costs, and the route by which it settles.
import Decimal from 'decimal.js';
import type { IsoDate } from '../../../market/dates';
import { toMicros } from '../../../market/units';
import type { TradeSide } from '../../../protocol/fields';
import type { Route } from '../../../protocol/settlement';
import type { Listing } from '../../../rulebook/listing';

// Twenty digits, the default, would round a large nominal times an index ratio before the cent is taken.
const Money = Decimal.clone({ precision: 50, rounding: Decimal.ROUND_HALF_UP });
/** Past the noise of floating point, and far past a cent on any nominal. */
const PER_100_DECIMALS = 12;

interface SettlementTerms {
  settlementDate: IsoDate;
  /** Whole units of currency. */
  nominal: number;
  cleanPrice: string;
  accruedPer100: string;
  /** An inflation linker, which is quoted in real terms. */
  indexed: boolean;
  indexRatio: string | null;
}

export interface Settlement extends SettlementTerms {
  tradeId: string;
  tradeDate: IsoDate;
  isin: string;
  description: string;
  currency: string;
  side: TradeSide;
  /** As quoted. */
  price: string;
  /** These are null until the venue confirms the trade. */
  route: Route | null;
  account: string | null;
  counterparty: string | null;
}

export interface Amounts {
  principal: string;
  accrued: string;
  total: string;
}

export function isIndexed(listing: Listing): boolean {
  return listing.classRules.kind === 'linker';
}

/** `price` is as quoted, and `size` in millions. */
export function settlementTerms(
  listing: Listing,
  { price, size }: { price: string; size: string },
  settlementDate: IsoDate = listing.settlement,
): Omit<SettlementTerms, 'indexRatio'> {
  const pricer = settlementDate === listing.settlement ? listing.pricer : listing.pricerOn(settlementDate);
  return {
    settlementDate,
    nominal: toMicros(size),
    cleanPrice:
      listing.quotedIn === 'price' ? price : pricer.priceAt(Number(price)).toFixed(PER_100_DECIMALS),
    accruedPer100: pricer.accruedPer100.toFixed(PER_100_DECIMALS),
    indexed: isIndexed(listing),
  };
}

/** Null for a linker without its index ratio, which is never taken to be 1. */
export function amountsOf(terms: SettlementTerms): Amounts | null {
  const ratio = terms.indexed ? terms.indexRatio : '1';
  if (ratio === null) return null;
  const amountAt = (per100: Decimal): Decimal => per100.mul(terms.nominal).mul(ratio).div(100).toDP(2);
  const price = new Money(terms.cleanPrice);
  const principal = amountAt(price);
  const total = amountAt(price.add(terms.accruedPer100));
  // Only the total is rounded by rule; the interest is the rest, so that the three add up.
  return {
    principal: principal.toFixed(2),
    accrued: total.sub(principal).toFixed(2),
    total: total.toFixed(2),
  };
}

export function sumOfAmounts(amounts: readonly string[]): Decimal {
  return amounts.reduce((total, amount) => total.add(amount), new Money(0));
}

/** `cleared`: both sides are members of the central counterparty, and it takes the instrument. */
export function routeOf(side: TradeSide, cleared: boolean): Route {
  if (cleared) return 'MT518';
  return side === 'buy' ? 'MT541' : 'MT543';
}

export const ROUTE_NAMES: Record<Route, string> = {
  MT518: 'through the central counterparty',
  MT541: 'receive against payment',
  MT543: 'deliver against payment',
};
