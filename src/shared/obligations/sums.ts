// Scored days added up. The screens, the forecast and every report take a month or a quarter from here.
import { groupBy, sum } from '../base/collections';
import { isSettled, leastRatio, mostRatio, settledRatio, undisputedSeconds } from './dispute';
import type { SchemeDay, ObligationVerdict } from './results';
import { SECOND_US } from '../market/time';

/** A figure as the certain time gives it, and as it would be if all that is undetermined went the firm's way. */
export interface Bounds {
  certain: number;
  atBest: number;
}

/** Compliant time over some days. */
export interface Hours {
  days: number;
  requiredSeconds: number;
  compliantSeconds: number;
  /** The compliant time, as far as it lies within the quoted time that the venue reports. */
  undisputedSeconds: number;
  possibleSeconds: number;
}

/** Sums of daily ratios. */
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

export type Days = readonly [SchemeDay, ...SchemeDay[]];

/** Absorbs the rounding of sums of doubles; far less than the microsecond that figures are measured in. */
export const SECONDS_TOLERANCE = 1e-8;

export const RATIO_TOLERANCE = 1e-12;

export function verdictOf(certain: number, possible: number, needed: number): ObligationVerdict {
  return certain >= needed ? 'met' : possible >= needed ? 'undetermined' : 'missed';
}

/** A day's ratio, whatever the cap, the unobserved time and the venue turn out to say. */
export function ratioBounds(day: SchemeDay): Bounds {
  return { certain: settledRatio(day), atBest: mostRatio(day) };
}

export function quotedBounds(day: SchemeDay): Bounds {
  const told = day.source === 'venue' && day.venue?.quotedSeconds !== undefined;
  return { certain: day.quotedSeconds, atBest: day.quotedSeconds + (told ? 0 : day.unobservedSeconds) };
}

/** The seconds that count under the day's method. */
export function timeBounds(day: SchemeDay): Bounds {
  return day.method === 'bestHours'
    ? quotedBounds(day)
    : { certain: undisputedSeconds(day), atBest: day.possibleSeconds };
}

/** Bounds in seconds, as the microseconds that figures are written from. */
export function boundsUs({ certain, atBest }: Bounds): Bounds {
  return { certain: Math.round(certain * SECOND_US), atBest: Math.round(atBest * SECOND_US) };
}

export function byDay(days: readonly SchemeDay[]): Days[] {
  return [...groupBy(days, (day) => day.date).values()];
}

export function hoursOf(days: readonly SchemeDay[]): Hours {
  const forPeriod = (day: SchemeDay, seconds: number): number =>
    day.eachDay ? Math.min(seconds, day.requiredSeconds) : seconds;
  return {
    days: days.length,
    requiredSeconds: sum(days, (day) => day.requiredSeconds),
    compliantSeconds: sum(days, (day) => forPeriod(day, day.compliantSeconds)),
    undisputedSeconds: sum(days, (day) => forPeriod(day, undisputedSeconds(day))),
    possibleSeconds: sum(days, (day) => forPeriod(day, day.possibleSeconds)),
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
export function ratiosOf(days: readonly SchemeDay[]): Ratios {
  const daily = byDay(days);
  const settled = daily.filter((rows) => rows.every((day) => day.weight === 0 || isSettled(day)));
  return {
    days: daily.length,
    certain: sum(daily, (rows) => weightedRatio(rows, settledRatio)),
    possible: sum(daily, (rows) => weightedRatio(rows, mostRatio)),
    settledDays: settled.length,
    onSettledDays: sum(settled, (rows) => weightedRatio(rows, leastRatio)),
  };
}

export function added<Sums extends Hours | Ratios | Passes>(a: Sums, b: Sums): Sums {
  const keys = Object.keys(a) as (keyof Sums)[];
  return Object.fromEntries(keys.map((key) => [key, Number(a[key]) + Number(b[key])])) as unknown as Sums;
}

export function meanOf({ days, certain, possible, settledDays, onSettledDays }: Ratios): MeanRatio {
  return {
    settled: settledDays > 0 ? { days: settledDays, ratio: onSettledDays / settledDays } : null,
    range: days > 0 ? { certain: certain / days, atBest: possible / days } : null,
  };
}

/** One day of a group of which so many instruments must have a ratio of 1. */
export interface GroupPass {
  /** Null until the user supplies the number, and so is the verdict. */
  needed: number | null;
  certain: number;
  possible: number;
  verdict: ObligationVerdict | null;
}

export function groupPassOf(days: Days): GroupPass {
  const { minInstruments = days.length } = days[0];
  const needed = minInstruments === null ? null : Math.min(minInstruments, days.length);
  const full = (day: SchemeDay): boolean =>
    settledRatio(day) >= 1 &&
    (day.method === 'bestHours' || undisputedSeconds(day) >= day.requiredSeconds - SECONDS_TOLERANCE);
  const certain = days.filter(full).length;
  const possible = days.filter((day) => mostRatio(day) >= 1).length;
  return {
    needed,
    certain,
    possible,
    verdict: needed === null ? null : verdictOf(certain, possible, needed),
  };
}

/** A group's days, by their verdicts. */
export interface Passes {
  days: number;
  missed: number;
  undetermined: number;
  unjudged: number;
}

export function passesOf(days: readonly SchemeDay[]): Passes {
  const verdicts = byDay(days).map((rows) => groupPassOf(rows).verdict);
  const count = (verdict: GroupPass['verdict']): number => verdicts.filter((it) => it === verdict).length;
  return {
    days: verdicts.length,
    missed: count('missed'),
    undetermined: count('undetermined'),
    unjudged: count(null),
  };
}
