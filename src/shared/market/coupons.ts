// What a bond still pays after a settlement date, under its class's conventions.
import { z } from 'zod';
import { InputError } from '../base/errors';
import type { Calendar } from './calendar';
import { addMonths, daysBetween, yearOf, type IsoDate } from './dates';
import type { Instrument } from './instrument';

const perYear = z.literal([1, 2, 4], 'expected 1, 2 or 4');

export const conventionsSchema = z.strictObject({
  kind: z.enum(['bond', 'bill', 'strip', 'linker']),
  couponsPerYear: perYear.optional().describe('1 unless given'),
  compoundingPerYear: perYear.optional().describe('Of the yield; 1 unless given'),
  dayCount: z
    .enum(['ACT/ACT', '30E/360', 'ACT/360', 'ACT/365'])
    .optional()
    .describe('ACT/ACT (ICMA) for a bond and ACT/360 for a bill, unless given'),
  exDividendDays: z
    .int()
    .min(0)
    .max(30)
    .optional()
    .describe('A trade that settles after the day so many business days before a coupon goes without it'),
});

/** `calendar` counts the ex-dividend days. */
export type Conventions = z.infer<typeof conventionsSchema> & { calendar?: Calendar };
export type BondTerms = Pick<Instrument, 'coupon' | 'maturity' | 'accrualStart' | 'firstCoupon'>;

export function paysNoCoupon({ kind }: Pick<Conventions, 'kind'>): boolean {
  return kind === 'bill' || kind === 'strip';
}

function monthNumber(date: IsoDate): number {
  return 12 * yearOf(date) + Number(date.slice(5, 7));
}

/** Coupon dates, counted back from maturity, which is number 0. */
export class Schedule {
  readonly couponsPerYear: number;
  private readonly dayCount: NonNullable<Conventions['dayCount']>;

  constructor(
    private readonly maturity: IsoDate,
    { kind, couponsPerYear = 1, dayCount = kind === 'bill' ? 'ACT/360' : 'ACT/ACT' }: Conventions,
  ) {
    this.couponsPerYear = couponsPerYear;
    this.dayCount = dayCount;
  }

  dateOf(number: number): IsoDate {
    return addMonths(this.maturity, (-12 / this.couponsPerYear) * number);
  }

  /** Coupon periods from `date` to maturity. */
  periodsFrom(date: IsoDate): number {
    let whole = Math.floor(((monthNumber(this.maturity) - monthNumber(date)) * this.couponsPerYear) / 12);
    if (this.dateOf(whole) < date) whole--;
    const next = this.dateOf(whole);
    return whole + daysBetween(date, next) / daysBetween(this.dateOf(whole + 1), next);
  }

  /** Years from `date` to maturity, by the day count. */
  yearsFrom(date: IsoDate): number {
    switch (this.dayCount) {
      case 'ACT/ACT':
        return this.periodsFrom(date) / this.couponsPerYear;
      case 'ACT/360':
        return daysBetween(date, this.maturity) / 360;
      case 'ACT/365':
        return daysBetween(date, this.maturity) / 365;
      case '30E/360': {
        const days = (it: IsoDate): number => 30 * monthNumber(it) + Math.min(30, Number(it.slice(8)));
        return (days(this.maturity) - days(date)) / 360;
      }
    }
  }

  yearsFromCoupon(number: number): number {
    return this.dayCount === 'ACT/ACT' ? number / this.couponsPerYear : this.yearsFrom(this.dateOf(number));
  }
}

/** The number of the next coupon, and the start of its accrual in years before maturity. */
function runningPeriod(
  { accrualStart, firstCoupon, maturity }: BondTerms,
  schedule: Schedule,
  settlement: IsoDate,
): { start: number; next: number } {
  const periods = schedule.periodsFrom(settlement);
  const next = Math.ceil(periods) - 1;
  const regular = { start: schedule.yearsFromCoupon(next + 1), next };
  if (accrualStart === undefined) {
    if (firstCoupon !== undefined) throw new InputError('a first coupon date needs an accrual start');
    return regular;
  }
  if (accrualStart >= maturity) throw new InputError('the accrual start is not before maturity');
  const start = schedule.periodsFrom(accrualStart);
  const first = firstCoupon ? schedule.periodsFrom(firstCoupon) : Math.ceil(start) - 1;
  if (!Number.isInteger(first) || first >= start || first < 0) {
    const what = schedule.couponsPerYear === 1 ? 'an anniversary of maturity' : 'a coupon date';
    throw new InputError(
      `the first coupon on ${firstCoupon} is not ${what} between the accrual start and maturity`,
    );
  }
  return periods > first ? { start: schedule.yearsFrom(accrualStart), next: first } : regular;
}

/** Per 100. `years` run from settlement, and `gap` from the payment before. */
interface Payment {
  amount: number;
  years: number;
  gap: number;
}

export function paymentsAfter(
  settlement: IsoDate,
  terms: BondTerms,
  conventions: Conventions,
): { accruedPer100: number; payments: Payment[] } {
  const { exDividendDays, calendar } = conventions;
  const schedule = new Schedule(terms.maturity, conventions);
  const coupon = Number(terms.coupon);
  const life = schedule.yearsFrom(settlement);
  const { start, next } = runningPeriod(terms, schedule, settlement);
  const lastWithCoupon = exDividendDays && calendar?.addBusinessDays(schedule.dateOf(next), -exDividendDays);
  const exDividend = lastWithCoupon ? settlement > lastWithCoupon : false;
  const payments: Payment[] = [];
  for (let number = next, from = start; number >= 0; number--) {
    const left = schedule.yearsFromCoupon(number);
    const interest = number === next && exDividend ? 0 : coupon * (from - left);
    const gap = (number === next ? life : from) - left;
    payments.push({ amount: interest + (number === 0 ? 100 : 0), years: life - left, gap });
    from = left;
  }
  const accruedYears = exDividend ? schedule.yearsFromCoupon(next) - life : Math.max(0, start - life);
  return { accruedPer100: coupon * accruedYears + 0, payments };
}
