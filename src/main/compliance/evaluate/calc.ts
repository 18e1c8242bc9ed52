import { pricerFor } from '../../../shared/market/bond';
import { paysNoCoupon, type BondTerms } from '../../../shared/market/coupons';
import type { IsoDate } from '../../../shared/market/dates';
import { classIn, conventionsOf, settlementDate, type MarketClass } from '../../../shared/rulebook/classes';
import { KNOWN_RULEBOOKS } from '../../../shared/rulebook/older-rulebooks';
import type { Rulebook } from '../../../shared/rulebook/schema';
import { shown } from '../files/file-error';
import { headingKey, type ColumnSpec, type Layout } from '../files/layout';
import type { Row } from '../files/row';
import { readRulebooks } from '../files/rulebook';
import type { ReadOptions } from '../files/source';
import { readRows } from '../files/table';

/** Outside programs read these names. */
export interface Calculation {
  class: string;
  coupon: number;
  maturity: IsoDate;
  settlement_date: IsoDate;
  clean_price: number;
  yield_pct: number;
  accrued_per_100: number;
  modified_duration: number;
}

const COLUMNS = {
  class: { required: true, synonyms: ['instrument class', 'bond type', 'type'] },
  coupon: {
    required: true,
    holds: 'small number',
    measure: 'percent',
    synonyms: ['coupon pct', 'coupon rate', 'cpn'],
  },
  maturity: { required: true, holds: 'date', synonyms: ['maturity date', 'redemption date'] },
  trade_date: { holds: 'date', synonyms: ['trading day', 'trade'] },
  settlement_date: { holds: 'date', synonyms: ['settlement', 'settle date', 'value date'] },
  clean_price: { holds: 'small number', measure: 'price', synonyms: ['price', 'clean', 'px'] },
  yield_pct: { holds: 'small number', measure: 'percent', synonyms: ['yield', 'ytm'] },
  given: {},
  accrual_start: { holds: 'date', synonyms: ['interest accrual date', 'dated date'] },
  first_coupon: { holds: 'date', synonyms: ['first coupon date'] },
} satisfies Record<string, ColumnSpec>;
type Field = keyof typeof COLUMNS;

const LAYOUT: Layout<Field> = { what: 'a file for calc', columns: COLUMNS };
function termsOf(row: Row<Field>, { name, classRules }: MarketClass): BondTerms {
  const coupon = !row.has('coupon') && paysNoCoupon(classRules) ? '0' : row.percent('coupon');
  if (Number(coupon) < 0 || Number(coupon) > 100)
    throw row.fault('coupon', `${coupon} is not a coupon in percent`);
  if (Number(coupon) > 0 && paysNoCoupon(classRules)) throw row.fault('coupon', `a ${name} pays no coupon`);
  return {
    coupon,
    maturity: row.date('maturity'),
    accrualStart: row.has('accrual_start') ? row.date('accrual_start') : undefined,
    firstCoupon: row.has('first_coupon') ? row.date('first_coupon') : undefined,
  };
}

function settlementOf(row: Row<Field>, marketClass: MarketClass, rulebooks: readonly Rulebook[]): IsoDate {
  if (row.has('settlement_date')) return row.date('settlement_date');
  if (!row.has('trade_date'))
    throw row.fault('trade_date', 'the row has neither a trade date nor a settlement date');
  const date = row.date('trade_date');
  const started = rulebooks.filter(
    ({ market, validFrom }) => market === marketClass.rulebook.market && validFrom <= date,
  );
  return settlementDate(classIn(started, marketClass.name) ?? marketClass, date);
}

function givenField(row: Row<Field>): 'clean_price' | 'yield_pct' {
  const given = headingKey(row.text('given'));
  if (given === 'yieldpct' || given === 'yield') return row.has('yield_pct') ? 'yield_pct' : 'clean_price';
  if (!['', 'cleanprice', 'price'].includes(given)) {
    throw row.fault('given', `${shown(row.text('given'))} is neither clean_price nor yield_pct`);
  }
  return row.has('clean_price') ? 'clean_price' : 'yield_pct';
}

function calculate(row: Row<Field>, rulebooks: readonly Rulebook[]): Calculation {
  const marketClass = row.marketClass('class', rulebooks);
  const terms = termsOf(row, marketClass);
  const settlement = settlementOf(row, marketClass, rulebooks);
  if (settlement >= terms.maturity) {
    throw row.fault('maturity', `settlement on ${settlement} is not before maturity on ${terms.maturity}`);
  }
  const field = givenField(row);
  if (!row.has(field)) throw row.fault('clean_price', 'the row has neither a price nor a yield');
  const pricer = pricerFor(terms, conventionsOf(marketClass), settlement);
  const given = Number(row.percent(field));
  const price = field === 'clean_price' ? given : pricer.priceAt(given);
  const yieldPct = field === 'yield_pct' ? given : pricer.yieldAt(given);
  const duration = pricer.modifiedDuration(yieldPct);
  if (!(price > 0) || ![price, yieldPct, duration].every(Number.isFinite)) {
    throw row.fault(
      field,
      `${row.text(field)} is not a possible ${field === 'clean_price' ? 'price' : 'yield'}`,
    );
  }
  return {
    class: marketClass.name,
    coupon: Number(terms.coupon),
    maturity: terms.maturity,
    settlement_date: settlement,
    clean_price: price,
    yield_pct: yieldPct,
    accrued_per_100: pricer.accruedPer100,
    modified_duration: duration,
  };
}

/** `rulebook` holds ids and paths. */
export function calc(
  path: string,
  options: ReadOptions & { rulebook?: readonly string[] } = {},
): Calculation[] {
  const given = readRulebooks(options.rulebook);
  const others = KNOWN_RULEBOOKS.filter(({ market }) => !given.some((it) => it.market === market));
  return readRows(path, options, LAYOUT, (row) => calculate(row, [...others, ...given]));
}
