// What each group's obligations cost over a period, and the rebate that they are quoted for.
import { groupBy, sum } from '../../base/collections';
import type { IsoDate, Period } from '../../market/dates';
import { worstOf, type OutlookState } from '../../obligations/forecast/types';
import { feeTermsOn, toCents, type DatedFeeTerms } from '../../trading/costs/fees';
import { groupKey, type Cents, type GroupInCurrency } from '../../trading/costs/mark-outs';
import type { HorizonMinutes } from '../../trading/costs/slice';
import {
  markOut,
  netOf,
  NO_TOTALS,
  plus,
  spreadEarned,
  type GroupDay,
  type Sum,
  type Totals,
} from '../../trading/costs/totals';
import type { Rebate } from '../standings/rebate';

/** One quarter so far. */
export interface QuarterCosts {
  /** Its last day so far. */
  date: IsoDate;
  days: readonly GroupDay[];
  terms: readonly DatedFeeTerms[];
  /** Of the group's market. Undefined for a group that had no obligation. */
  rebateOf(group: string): Rebate | undefined;
}

export interface Stake {
  /** By the terms of the quarter's last day so far. */
  fixed: Cents;
  /** Of the fees recorded so far. */
  share: Cents;
  state: OutlookState;
  /** The verdict and the worst obstacle. */
  line: string;
  /** The terms were made up by the practice market. */
  simulated: boolean;
}

/** Null where no terms were entered, or there is no obligation to earn it by. */
export function stakeOf(quarter: QuarterCosts, group: GroupInCurrency): Stake | null {
  const terms = feeTermsOn(quarter.terms, group, quarter.date);
  const rebate = quarter.rebateOf(group.group);
  if (!terms || !rebate) return null;
  const own = quarter.days.filter((day) => groupKey(day) === groupKey(group));
  const { state, line } = rebate;
  return {
    fixed: toCents(terms.rebatePerQuarter),
    share: sum(own, ({ all }) => all.rebate),
    state,
    line,
    simulated: terms.simulated ?? false,
  };
}

export interface Result {
  fills: number;
  volume: number;
  spread: Sum;
  markOut: Sum;
  fees: Sum;
  /** Before the rebate. */
  net: Sum;
}

export interface CostRow extends Result {
  /** Null for a currency's total. */
  group: string | null;
  currency: string;
  /** From the period's start up to each recorded day. */
  running: (Result & { date: IsoDate })[];
  /** The quarter's. A total has the worst state of its groups, and leaves out the `unpriced` ones. */
  rebate: (Stake & Record<'earned' | 'open' | 'lost', Cents>) | null;
  unpriced: number;
}

function resultOf(totals: Totals, minutes: HorizonMinutes): Result {
  const { fills, volume, fees } = totals;
  const [spread, net] = [spreadEarned(totals), netOf(totals, minutes)];
  return { fills, volume, spread, markOut: markOut(totals, minutes), fees, net };
}

function rebateIn(stakes: readonly Stake[]): CostRow['rebate'] {
  const state = worstOf(stakes.map((it) => it.state));
  const worst = stakes.find((it) => it.state === state);
  if (!worst) return null;
  const where = (holds: (state: OutlookState) => boolean): Cents =>
    sum(stakes, (it) => (holds(it.state) ? it.fixed + it.share : 0));
  return {
    ...worst,
    simulated: stakes.some((it) => it.simulated),
    fixed: sum(stakes, (it) => it.fixed),
    share: sum(stakes, (it) => it.share),
    earned: where((it) => it === 'met'),
    open: where((it) => it !== 'met' && it !== 'lost'),
    lost: where((it) => it === 'lost'),
  };
}

/** Each currency's groups, and then its total. `period` lies within the quarter. */
export function costRows(quarter: QuarterCosts, period: Period, minutes: HorizonMinutes): CostRow[] {
  const days = quarter.days
    .filter(({ date }) => period.first <= date && date <= period.last)
    .sort((a, b) => a.date.localeCompare(b.date));

  function rowOf(group: string | null, currency: string, members: readonly GroupInCurrency[]): CostRow {
    const own = days.filter((day) => day.currency === currency && (group === null || day.group === group));
    let totals = NO_TOTALS;
    const running = Array.from(
      groupBy(own, ({ date }) => date),
      ([date, rows]) => {
        totals = rows.map(({ obligated }) => obligated).reduce(plus, totals);
        return { date, ...resultOf(totals, minutes) };
      },
    );
    const stakes = members.flatMap((member) => stakeOf(quarter, member) ?? []);
    const unpriced = members.length - stakes.length;
    return { group, currency, ...resultOf(totals, minutes), running, rebate: rebateIn(stakes), unpriced };
  }

  const named = [...days, ...quarter.terms.filter(({ from }) => from <= quarter.date)];
  const groups = Array.from(groupBy(named, groupKey).values(), ([first]) => first)
    .filter(({ group }) => quarter.rebateOf(group))
    .sort((a, b) => b.currency.localeCompare(a.currency) || a.group.localeCompare(b.group));
  return [...groupBy(groups, ({ currency }) => currency)].flatMap(([currency, members]) => [
    ...members.map((member) => rowOf(member.group, currency, [member])),
    rowOf(null, currency, members),
  ]);
}
