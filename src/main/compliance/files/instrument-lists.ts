// An assignment list: in our own columns, or as the venue publishes it, with a table for each market,
// coupon and maturity inside the description, and the Danish floors in a table of their own.
import { basename } from 'node:path';
import { groupBy } from '../../../shared/base/collections';
import { InputError } from '../../../shared/base/errors';
import { pricerFor } from '../../../shared/market/bond';
import { paysNoCoupon } from '../../../shared/market/coupons';
import { addDays, type IsoDate } from '../../../shared/market/dates';
import type { Instrument, InstrumentList } from '../../../shared/market/instrument';
import { formatMicros } from '../../../shared/market/units';
import {
  classesIn,
  classNames,
  conventionsOf,
  groupIn,
  type MarketClass,
} from '../../../shared/rulebook/classes';
import { KNOWN_RULEBOOKS } from '../../../shared/rulebook/older-rulebooks';
import type { Rulebook } from '../../../shared/rulebook/schema';
import { shown, ValueError } from './file-error';
import { ISIN_COLUMN, STATUS_COLUMN, type Layout } from './layout';
import { microsOf } from './numbers';
import type { Row } from './row';
import { withSource } from './open';
import { note, type FileRef, type ReadOptions, type Source } from './source';
import { ROW_STATUSES } from './statuses';
import { firstOfItsKind, Table } from './table';
import { parseDate } from './times';

const COLUMNS = {
  isin: ISIN_COLUMN,
  description: { synonyms: ['name', 'instrument name', 'security name', 'security description'] },
  segment: { synonyms: ['market', 'country'] },
  class: { required: true, synonyms: ['instrument class', 'bond type', 'type'] },
  currency: { synonyms: ['ccy'] },
  coupon: { holds: 'small number', measure: 'percent', synonyms: ['coupon pct', 'coupon rate', 'cpn'] },
  maturity: { holds: 'date', synonyms: ['maturity date', 'redemption date'] },
  weight_pct: { holds: 'small number', synonyms: ['weight', 'security weight'] },
  min_size_m: {
    measure: 'size',
    holds: 'large number',
    synonyms: ['min size', 'minimum size', 'min quote size', 'minimum quote size'],
  },
  floor_commitments_ticks: {
    measure: 'ticks',
    holds: 'small number',
    synonyms: ['commitments floor', 'market making commitments in ticks'],
  },
  floor_strategy_ticks: {
    measure: 'ticks',
    holds: 'small number',
    synonyms: ['strategy floor', 'market making strategy in ticks'],
  },
  valid_from: { holds: 'date', synonyms: ['valid as of', 'effective date', 'effective from'] },
  accrual_start: { holds: 'date', synonyms: ['interest accrual date', 'dated date'] },
  first_coupon: { holds: 'date', synonyms: ['first coupon date'] },
  assigned: {},
  status: STATUS_COLUMN,
} as const;
type Field = keyof typeof COLUMNS;

export const INSTRUMENTS: Layout<Field> = {
  what: 'an instrument list',
  columns: COLUMNS,
  statuses: ROW_STATUSES,
  isDocument: (has) => !has('maturity') && !has('coupon'),
};

export interface ListOptions extends ReadOptions {
  /** Where neither the file nor `validFrom` gives a start. Without it, such a list is refused. */
  undatedFrom?: IsoDate;
  /** Whose classes the list may name, besides the built-in market's. */
  rulebooks?: readonly Rulebook[];
}

interface Listed {
  row: Row<Field>;
  validFrom: IsoDate | undefined;
  instrument: Instrument;
}

/** As in `BGB 0.800 22/06/25 #74`; a strip names no coupon. */
const TERMS = /(?:^|\s)(?:(\d{1,2}(?:[.,]\d{1,6})?)(?:\s?%\s?|\s))?(\d\d?\/\d\d?\/(?:\d{4}|\d\d))(?!\d)/;

function positive(row: Row<Field>, field: Field): string | undefined {
  if (!row.has(field)) return undefined;
  // A weight that a spreadsheet computed has many decimals, and only its share of the sum matters.
  const rounded = (): number => microsOf(Number(row.percent(field)).toFixed(6));
  const value =
    field === 'min_size_m' ? row.size(field) : field === 'weight_pct' ? rounded() : row.micros(field);
  if (value <= 0 || value >= 1e12)
    throw row.fault(field, `${row.text(field)} is not between zero and a million`);
  return formatMicros(value);
}

function floorsOf(row: Row<Field>): Pick<Instrument, 'commitmentsFloor' | 'strategyFloor'> {
  return {
    commitmentsFloor: positive(row, 'floor_commitments_ticks'),
    strategyFloor: positive(row, 'floor_strategy_ticks'),
  };
}

function termsOf(row: Row<Field>, { classRules }: MarketClass): Pick<Instrument, 'coupon' | 'maturity'> {
  const [, couponText, maturityText] = TERMS.exec(row.words('description').slice(0, 200)) ?? [];
  const described = (field: 'coupon' | 'maturity', text: string | undefined): string => {
    if (text !== undefined) return text;
    throw row.fault(
      field,
      `there is no ${field}, and the description ${shown(row.words('description'))} gives none`,
    );
  };
  const paysNone = paysNoCoupon(classRules);
  const coupon = row.has('coupon')
    ? row.micros('coupon')
    : microsOf(described('coupon', paysNone ? '0' : couponText).replace(',', '.'));
  if (coupon < 0 || coupon > 50e6)
    throw row.fault('coupon', `${row.text('coupon')} is not a coupon in percent`);
  const maturity = row.has('maturity')
    ? row.date('maturity')
    : parseDate(described('maturity', maturityText), () => 'day-first');
  return { coupon: formatMicros(coupon), maturity };
}

function instrumentOf(row: Row<Field>, rulebooks: readonly Rulebook[]): Instrument {
  const isin = row.isin('isin');
  const marketClass = row.marketClass('class', rulebooks);
  const currency = row.code('currency') || marketClass.classRules.currency;
  // A debt office may issue in another of its market's currencies.
  const currencies = [...new Set(classesIn([marketClass.rulebook]).map((it) => it.classRules.currency))];
  if (!currencies.includes(currency))
    throw row.fault('currency', `${shown(currency)} is not ${currencies.join(' or ')}`);
  if (row.hasColumn('assigned') && !row.has('assigned'))
    row.count('with an empty "assigned" cell, read as yes');
  const instrument: Instrument = {
    isin,
    description: row.words('description').slice(0, 100) || isin,
    segment: row.code('segment').slice(0, 20) || isin.slice(0, 2),
    class: marketClass.name,
    currency,
    ...termsOf(row, marketClass),
    accrualStart: row.has('accrual_start') ? row.date('accrual_start') : undefined,
    firstCoupon: row.has('first_coupon') ? row.date('first_coupon') : undefined,
    assigned: row.flag('assigned', true) ? undefined : false,
    weightPct: positive(row, 'weight_pct'),
    minSize: positive(row, 'min_size_m'),
    ...floorsOf(row),
  };
  // Refuses coupon dates that do not fit together.
  pricerFor(instrument, conventionsOf(marketClass), addDays(instrument.maturity, -1));
  return instrument;
}

/** Between the tables of the venue's document. A mistyped ISIN must not pass for prose. */
function isProse(row: Row<Field>, rulebooks: readonly Rulebook[]): boolean {
  const namesClass = classNames(rulebooks).some((name) => name.toUpperCase() === row.code('class'));
  return !namesClass && !/^[A-Z]{2}[A-Z\d]{0,3}\d{4,}\w*$/.test(row.code('isin').slice(0, 40));
}

function readListed(table: Table<Field>, rulebooks: readonly Rulebook[]): Listed[] {
  const listed: Listed[] = [];
  const isFirst = firstOfItsKind<Field>('isin');
  table.forEach((row) => {
    if (table.isDocument && isProse(row, rulebooks)) return;
    if (!row.hasColumn('class')) {
      const isin = row.isin('isin');
      const entry = listed.findLast(({ instrument }) => instrument.isin === isin);
      if (!entry) throw row.fault('isin', `${isin} has a floor, but is in no table above`);
      Object.assign(entry.instrument, floorsOf(row));
      return;
    }
    const validFrom = row.has('valid_from') ? row.date('valid_from') : undefined;
    const instrument = instrumentOf(row, rulebooks);
    const key = validFrom ? `${instrument.isin} from ${validFrom}` : instrument.isin;
    if (isFirst(row, key, instrument)) listed.push({ row, validFrom, instrument });
  });
  return listed;
}

function startOfUndated(source: Source, titles: readonly string[], options: ListOptions): IsoDate {
  if (options.validFrom) return options.validFrom;
  const stated = /valid (?:as of|from):? +(\d[\d/.-]{5,9})/i.exec(titles.join(' '))?.[1];
  // The venue writes the day first.
  const start = stated ? parseDate(stated, () => options.dateOrder ?? 'day-first') : options.undatedFrom;
  if (!start) throw new ValueError('the list does not say from which date it applies', 'validFrom');
  note(
    source,
    stated
      ? `the list applies from ${start}, as its title says`
      : 'the list has no start date, and applies throughout',
  );
  return start;
}

/** An instrument without a weight would count as 1 beside weights in percent. */
function checkWeights(listed: readonly Listed[], rulebooks: readonly Rulebook[]): void {
  const assigned = listed.filter(({ instrument }) => instrument.assigned !== false);
  for (const group of groupBy(assigned, ({ instrument }) => groupIn(rulebooks, instrument.class)).values()) {
    const bare = group.find(({ instrument }) => !instrument.weightPct);
    if (bare && group.some(({ instrument }) => instrument.weightPct)) {
      throw bare.row.fault('weight_pct', 'the cell is empty, though others in its group have weights');
    }
  }
}

/** One list for each start date in the file. */
export function readInstrumentLists(file: FileRef, options: ListOptions = {}): InstrumentList[] {
  return withSource(file, options, (source) => {
    const table = new Table(source, INSTRUMENTS);
    const rulebooks = [...KNOWN_RULEBOOKS, ...(options.rulebooks ?? [])];
    const listed = readListed(table, rulebooks);
    if (listed.length === 0) throw new InputError('the list has no instruments');
    const blank = listed.find(({ validFrom }) => !validFrom);
    if (blank && !options.validFrom && listed.some(({ validFrom }) => validFrom))
      throw blank.row.fault('valid_from', 'the cell is empty, though other rows have a start', 'validFrom');
    let undated: IsoDate | undefined;
    const startOf = ({ validFrom }: Listed): IsoDate =>
      validFrom ?? (undated ??= startOfUndated(source, table.header.titles, options));
    return Array.from(groupBy(listed, startOf), ([validFrom, rows]) => {
      checkWeights(rows, rulebooks);
      return { validFrom, source: basename(source.name), instruments: rows.map((it) => it.instrument) };
    });
  });
}
