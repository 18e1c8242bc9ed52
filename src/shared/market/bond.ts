import { InputError } from '../base/errors';
import { paymentsAfter, Schedule, type BondTerms, type Conventions } from './coupons';
import type { IsoDate } from './dates';

/** One instrument's arithmetic for one settlement date. Prices are clean, per 100; yields are in percent. */
export interface Pricer {
  /** Negative for a trade that goes without the next coupon. */
  accruedPer100: number;
  priceAt(yieldPct: number): number;
  yieldAt(price: number): number;
  modifiedDuration(yieldPct: number): number;
}

export function pricerFor(terms: BondTerms, conventions: Conventions, settlement: IsoDate): Pricer {
  if (settlement >= terms.maturity) {
    throw new InputError(`settlement on ${settlement} is not before maturity on ${terms.maturity}`);
  }
  return (conventions.kind === 'bill' ? billPricer : bondPricer)(terms, conventions, settlement);
}

function billPricer(terms: BondTerms, conventions: Conventions, settlement: IsoDate): Pricer {
  const years = new Schedule(terms.maturity, conventions).yearsFrom(settlement);
  const growth = (yieldPct: number): number => 1 + (yieldPct / 100) * years;
  return {
    accruedPer100: 0,
    priceAt: (yieldPct) => 100 / growth(yieldPct),
    yieldAt: (price) => ((100 / price - 1) / years) * 100,
    modifiedDuration: (yieldPct) => years / growth(yieldPct),
  };
}

function bondPricer(terms: BondTerms, conventions: Conventions, settlement: IsoDate): Pricer {
  const { couponsPerYear = 1, compoundingPerYear: times = 1 } = conventions;
  const { accruedPer100, payments } = paymentsAfter(settlement, terms, conventions);
  const period = 1 / couponsPerYear;
  const rateOf = (yieldPct: number): number => times * Math.log1p(yieldPct / 100 / times);

  /** The dirty price, and the payments' mean time, at a continuously compounded rate. */
  const discount = (rate: number): { dirty: number; meanYears: number } => {
    const perPeriod = Math.exp(-rate * period);
    let factor = 1;
    let dirty = 0;
    let weighted = 0;
    for (const { amount, years, gap } of payments) {
      factor *= gap === period ? perPeriod : Math.exp(-rate * gap);
      dirty += amount * factor;
      weighted += amount * factor * years;
    }
    return { dirty, meanYears: weighted / dirty };
  };

  return {
    accruedPer100,
    priceAt: (yieldPct) => discount(rateOf(yieldPct)).dirty - accruedPer100,
    modifiedDuration: (yieldPct) => discount(rateOf(yieldPct)).meanYears / (1 + yieldPct / 100 / times),
    yieldAt(price) {
      // The log of the price is convex in the rate, so Newton's method converges from anywhere.
      let rate = 0;
      for (let round = 0, step = 1; round < 50 && Math.abs(step) > 1e-14; round++) {
        const { dirty, meanYears } = discount(rate);
        step = Math.log(dirty / (price + accruedPer100)) / meanYears;
        rate += step;
      }
      return times * Math.expm1(rate / times) * 100;
    },
  };
}
