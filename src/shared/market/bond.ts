import { InputError } from '../base/errors';
import { addYears, daysBetween, yearOf, type IsoDate } from './dates';
import { isBill, type Instrument } from './instrument';

export type BondTerms = Pick<Instrument, 'class' | 'coupon' | 'maturity' | 'accrualStart' | 'firstCoupon'>;

/** One instrument's arithmetic for one settlement date. Prices are clean, per 100; yields are in percent. */
export interface Pricer {
  accruedPer100: number;
  priceAt(yieldPct: number): number;
  yieldAt(price: number): number;
  modifiedDuration(yieldPct: number): number;
}

export function pricerFor(terms: BondTerms, settlement: IsoDate): Pricer {
  if (settlement >= terms.maturity) {
    throw new InputError(`settlement on ${settlement} is not before maturity on ${terms.maturity}`);
  }
  return isBill(terms.class) ? billPricer(terms, settlement) : bondPricer(terms, settlement);
}

function billPricer(terms: BondTerms, settlement: IsoDate): Pricer {
  const years = daysBetween(settlement, terms.maturity) / 360;
  const growth = (yieldPct: number): number => 1 + (yieldPct / 100) * years;
  return {
    accruedPer100: 0,
    priceAt: (yieldPct) => 100 / growth(yieldPct),
    yieldAt: (price) => ((100 / price - 1) / years) * 100,
    modifiedDuration: (yieldPct) => years / growth(yieldPct),
  };
}

/** ACT/ACT ICMA years from `date` to maturity, over annual periods counted back from maturity. */
function yearsToMaturity(maturity: IsoDate, date: IsoDate): number {
  let whole = yearOf(maturity) - yearOf(date);
  if (addYears(maturity, -whole) < date) whole--;
  const next = addYears(maturity, -whole);
  return whole + daysBetween(date, next) / daysBetween(addYears(maturity, -whole - 1), next);
}

/** The start of accrual and the end of the running coupon period, both in years before maturity. */
function runningPeriod(terms: BondTerms, settlement: number): { start: number; end: number } {
  const end = Math.ceil(settlement) - 1;
  if (terms.accrualStart === undefined) {
    if (terms.firstCoupon !== undefined) throw new InputError('a first coupon date needs an accrual start');
    return { start: end + 1, end };
  }
  if (terms.accrualStart >= terms.maturity) throw new InputError('the accrual start is not before maturity');
  const start = yearsToMaturity(terms.maturity, terms.accrualStart);
  const first = terms.firstCoupon ? yearsToMaturity(terms.maturity, terms.firstCoupon) : Math.ceil(start) - 1;
  if (!Number.isInteger(first) || first >= start || first < 0) {
    throw new InputError(
      `the first coupon on ${terms.firstCoupon} is not an anniversary of maturity between the accrual start and maturity`,
    );
  }
  return settlement > first ? { start, end: first } : { start: end + 1, end };
}

function bondPricer(terms: BondTerms, settlement: IsoDate): Pricer {
  const coupon = Number(terms.coupon);
  const years = yearsToMaturity(terms.maturity, settlement);
  const { start, end } = runningPeriod(terms, years);
  const accruedPer100 = coupon * Math.max(0, start - years);

  /** The dirty price, and the flows' mean time, at a continuously compounded rate. */
  const discount = (rate: number): { dirty: number; meanYears: number } => {
    const perYear = Math.exp(-rate);
    let factor = Math.exp(-rate * (years - end));
    let dirty = 0;
    let weighted = 0;
    for (let left = end; left >= 0; left--, factor *= perYear) {
      const flow = coupon * (left === end ? start - end : 1) + (left === 0 ? 100 : 0);
      dirty += flow * factor;
      weighted += flow * factor * (years - left);
    }
    return { dirty, meanYears: weighted / dirty };
  };

  return {
    accruedPer100,
    priceAt: (yieldPct) => discount(Math.log1p(yieldPct / 100)).dirty - accruedPer100,
    modifiedDuration: (yieldPct) => discount(Math.log1p(yieldPct / 100)).meanYears / (1 + yieldPct / 100),
    yieldAt(price) {
      // The log of the price is convex in the rate, so Newton's method converges from anywhere.
      let rate = 0;
      for (let round = 0, step = 1; round < 50 && Math.abs(step) > 1e-14; round++) {
        const { dirty, meanYears } = discount(rate);
        step = Math.log(dirty / (price + accruedPer100)) / meanYears;
        rate += step;
      }
      return Math.expm1(rate) * 100;
    },
  };
}
