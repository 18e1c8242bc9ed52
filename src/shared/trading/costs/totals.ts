// Marked fills added up. Each sum says how many fills it covers, so that an unknown never passes for zero.
import { getOrCreate } from '../../base/collections';
import type { Steps } from '../../base/steps';
import type { IsoDate } from '../../market/dates';
import { formatClock } from '../../market/time';
import type { Micros } from '../../market/units';
import { chargeOf, type Charge, type DatedFeeTerms } from './fees';
import { groupKey, type Cents, type GroupInCurrency, type MarkedDay, type MarkedFill } from './mark-outs';
import { HORIZON_MINUTES, type HorizonMinutes } from './slice';

/** Over the fills for which the amount is known. */
export interface Sum {
  cents: Cents;
  fills: number;
  volume: Micros;
  /** Further fills, for which its time has not come. */
  pending: number;
}

export interface Totals {
  fills: number;
  volume: Micros;
  /** In the order of a fill's marks. */
  marks: Sum[];
  fees: Sum;
  /** Each of `marks` less the fee, over the fills for which both are known. */
  nets: Sum[];
  /** The part of the fees that an earned rebate gives back. */
  rebate: Cents;
}

export type ChargedFill = MarkedFill & { charge: Charge | null };

const NO_SUM: Sum = { cents: 0, fills: 0, volume: 0, pending: 0 };

const NO_MARKS = [NO_SUM, ...HORIZON_MINUTES.map(() => NO_SUM)];

export const NO_TOTALS: Totals = {
  fills: 0,
  volume: 0,
  marks: NO_MARKS,
  fees: NO_SUM,
  nets: NO_MARKS,
  rebate: 0,
};

function totalsOf({ size, marks, charge }: ChargedFill): Totals {
  const known = (cents: Cents): Sum => ({ cents, fills: 1, volume: size, pending: 0 });
  const marksLess = (fee: Cents): Sum[] =>
    marks.map((mark) =>
      typeof mark === 'string' ? { ...NO_SUM, pending: Number(mark === 'pending') } : known(mark.cents - fee),
    );
  return {
    fills: 1,
    volume: size,
    marks: marksLess(0),
    fees: charge ? known(charge.fee) : NO_SUM,
    nets: charge ? marksLess(charge.fee) : NO_MARKS,
    rebate: charge?.rebate ?? 0,
  };
}

function plusSum(a: Sum, b: Sum = NO_SUM): Sum {
  return {
    cents: a.cents + b.cents,
    fills: a.fills + b.fills,
    volume: a.volume + b.volume,
    pending: a.pending + b.pending,
  };
}

/** Both must be in one currency. */
export function plus(a: Totals, b: Totals): Totals {
  return {
    fills: a.fills + b.fills,
    volume: a.volume + b.volume,
    marks: a.marks.map((mark, index) => plusSum(mark, b.marks[index])),
    fees: plusSum(a.fees, b.fees),
    nets: a.nets.map((net, index) => plusSum(net, b.nets[index])),
    rebate: a.rebate + b.rebate,
  };
}

export function spreadEarned({ marks }: Totals): Sum {
  return marks[0] ?? NO_SUM;
}

export function markOut({ marks }: Totals, minutes: HorizonMinutes): Sum {
  return marks[HORIZON_MINUTES.indexOf(minutes) + 1] ?? NO_SUM;
}

export function netOf({ nets }: Totals, minutes: HorizonMinutes): Sum {
  return nets[HORIZON_MINUTES.indexOf(minutes) + 1] ?? NO_SUM;
}

/** By the terminal's clock. */
export function hourOf({ atUs }: MarkedFill): string {
  return `${formatClock(atUs).slice(0, 2)}:00`;
}

export const BREAKDOWNS = ['bond', 'group', 'hour', 'trader', 'algorithm'] as const;
export type Breakdown = (typeof BREAKDOWNS)[number];

const SUBJECTS: Record<Breakdown, (fill: MarkedFill) => { id: string; title?: string }> = {
  bond: ({ isin, description }) => ({ id: isin, title: description }),
  group: ({ group }) => ({ id: group }),
  hour: (fill) => ({ id: hourOf(fill) }),
  trader: ({ trader }) => ({ id: trader }),
  algorithm: ({ algorithm }) => ({ id: algorithm ?? 'By hand' }),
};

export interface SubjectTotals {
  id: string;
  title: string;
  currency: string;
  totals: Totals;
}

/** One group's obligations on one recorded day. */
export interface GroupDay extends GroupInCurrency {
  date: IsoDate;
  quotedUs: number;
  /** Of the fills of its market-making quotes. */
  obligated: Totals;
  /** Of all its trades, whose fees all count towards the rebate. */
  all: Totals;
}

/** The screen lists this many, and the export has all. */
export const MOST_FILLS_LISTED = 1000;

/** All that the screen needs of a period's fills, which is far less than the fills. Plain data. */
export interface FillBook {
  by: Record<Breakdown, Map<string, SubjectTotals>>;
  /** By date and group. */
  days: Map<string, GroupDay>;
  /** In the order added. It ends with the latest `MOST_FILLS_LISTED`. */
  latest: ChargedFill[];
}

export function newFillBook(): FillBook {
  const by = Object.fromEntries(BREAKDOWNS.map((name) => [name, new Map()])) as FillBook['by'];
  return { by, days: new Map(), latest: [] };
}

function groupDayIn({ days }: FillBook, date: IsoDate, { group, currency }: GroupInCurrency): GroupDay {
  const fresh = { date, group, currency, quotedUs: 0, obligated: NO_TOTALS, all: NO_TOTALS };
  return getOrCreate(days, `${date} ${groupKey(fresh)}`, () => fresh);
}

function addFill(book: FillBook, fill: ChargedFill): void {
  const totals = totalsOf(fill);
  const { currency } = fill;
  for (const name of BREAKDOWNS) {
    const { id, title = id } = SUBJECTS[name](fill);
    const row = getOrCreate(book.by[name], `${currency} ${id}`, () => ({
      id,
      title,
      currency,
      totals: NO_TOTALS,
    }));
    row.totals = plus(row.totals, totals);
  }
  const day = groupDayIn(book, fill.date, fill);
  day.all = plus(day.all, totals);
  if (fill.obligated) day.obligated = plus(day.obligated, totals);
  if (book.latest.push(fill) >= 2 * MOST_FILLS_LISTED) book.latest.splice(0, MOST_FILLS_LISTED);
}

export function* addDay(
  book: FillBook,
  { date, fills, groups }: Omit<MarkedDay, 'fills'> & { fills: Iterable<MarkedFill> },
  terms: readonly DatedFeeTerms[],
): Steps<void> {
  for (const group of groups) groupDayIn(book, date, group).quotedUs = group.quotedUs;
  for (const fill of fills) {
    addFill(book, { ...fill, charge: chargeOf(terms, fill) });
    yield;
  }
}

/** One breakdown of several books together, by currency and then by name. */
export function breakdownOf(books: readonly FillBook[], name: Breakdown): SubjectTotals[] {
  const rows = new Map<string, SubjectTotals>();
  for (const [key, row] of books.flatMap(({ by }) => [...by[name]]))
    rows.set(key, { ...row, totals: plus(rows.get(key)?.totals ?? NO_TOTALS, row.totals) });
  return [...rows.values()].sort(
    (a, b) => b.currency.localeCompare(a.currency) || a.title.localeCompare(b.title),
  );
}
