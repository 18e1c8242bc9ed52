// Scored days added up. The screens, the forecast and every report take a month or a quarter from here.
import { groupBy, sum } from '../base/collections';
import { disputedSeconds, isSettled, leastRatio, mostRatio, settledRatio } from './dispute';
import type { DayResult } from './results';

/** A figure as the certain time gives it, and as it would be if all that is undetermined went the firm's way. */
export interface Bounds {
  certain: number;
  atBest: number;
}

/** Strategy time over some days. */
export interface Hours {
  days: number;
  requiredSeconds: number;
  compliantSeconds: number;
  /** The compliant time, as far as it lies within the quoted time that the venue reports. */
  undisputedSeconds: number;
  possibleSeconds: number;
}

/** Sums of daily Commitments ratios. */
export interface Ratios {
  days: number;
  /** Without what unobserved time could still take to zero, or the venue disputes. */
  certain: number;
  possible: number;
  /** The days on which nothing can change the ratio any more, and their part of the sum. */
  settledDays: number;
  onSettledDays: number;
}

/** How a mean ratio is told: first on the settled days, then as a range over all. */
export interface MeanRatio {
  settled: { days: number; ratio: number } | null;
  range: Bounds | null;
}

export function hoursOf(days: readonly DayResult[]): Hours {
  const forMonth = ({ strategy }: DayResult, seconds: number): number =>
    strategy.eachDay ? Math.min(seconds, strategy.requiredSeconds) : seconds;
  return {
    days: days.length,
    requiredSeconds: sum(days, (day) => day.strategy.requiredSeconds),
    compliantSeconds: sum(days, (day) => forMonth(day, day.strategy.compliantSeconds)),
    undisputedSeconds: sum(days, (day) =>
      forMonth(day, disputedSeconds(day) ?? day.strategy.compliantSeconds),
    ),
    possibleSeconds: sum(days, (day) => forMonth(day, day.strategy.possibleSeconds)),
  };
}

/** The weighted mean over a group's obligated instruments, quoted or not. */
export function weightedRatio<T extends { weight: number }>(
  rows: readonly T[],
  ratioOf: (row: T) => number,
): number {
  return sum(rows, (row) => row.weight * ratioOf(row)) / sum(rows, (row) => row.weight);
}

/** `days` are those of one group, or of one instrument. */
export function ratiosOf(days: readonly DayResult[]): Ratios {
  const daily = [...groupBy(days, (day) => day.date).values()];
  const settled = daily.filter((rows) => rows.every((day) => day.weight === 0 || isSettled(day)));
  return {
    days: daily.length,
    certain: sum(daily, (rows) => weightedRatio(rows, settledRatio)),
    possible: sum(daily, (rows) => weightedRatio(rows, mostRatio)),
    settledDays: settled.length,
    onSettledDays: sum(settled, (rows) => weightedRatio(rows, leastRatio)),
  };
}

export function added<Sums extends Hours | Ratios>(a: Sums, b: Sums): Sums {
  const keys = Object.keys(a) as (keyof Sums)[];
  return Object.fromEntries(keys.map((key) => [key, Number(a[key]) + Number(b[key])])) as unknown as Sums;
}

export function meanOf({ days, certain, possible, settledDays, onSettledDays }: Ratios): MeanRatio {
  return {
    settled: settledDays > 0 ? { days: settledDays, ratio: onSettledDays / settledDays } : null,
    range: days > 0 ? { certain: certain / days, atBest: possible / days } : null,
  };
}
