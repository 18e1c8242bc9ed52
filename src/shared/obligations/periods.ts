// A scheme's months or quarters, from scored days.
import { groupBy, sum, getOrCreate } from '../base/collections';
import { calendarNamed } from '../market/calendars';
import { datesBetween, monthOf, quarterOf, type IsoDate, type Period } from '../market/dates';
import { disputedRatio } from './dispute';
import type {
  Coverage,
  SchemeEvaluation,
  SchemeTerms,
  SchemeDay,
  GroupRatio,
  EveryDayPeriod,
  TimePeriod,
  RatioPeriod,
  PeriodResult,
} from './results';
import {
  hoursOf,
  meanOf,
  ratiosOf,
  weightedRatio,
  byDay,
  SECONDS_TOLERANCE,
  verdictOf,
  RATIO_TOLERANCE,
  passesOf,
  groupPassOf,
  type Days,
  type GroupPass,
} from './sums';
import type { SchemePeriod } from '../rulebook/schemes';
import { PASS_WORDS } from './scheme-words';

type Range = Pick<SchemeEvaluation, 'from' | 'to'>;

export function termsOf({
  market,
  scheme,
  title,
  method,
  time,
  judgedBy,
  judgedOver,
}: SchemeTerms): SchemeTerms {
  return { market, scheme, title, method, time, judgedBy, judgedOver };
}

/** A scheme whose next edition is judged in another way is added up apart from it. */
export function schemeKey({ market, scheme, judgedBy, judgedOver }: SchemeTerms): string {
  return `${market} ${scheme} ${judgedBy} ${judgedOver}`;
}

export function periodOf(over: SchemePeriod, date: IsoDate): Period {
  return over === 'month' ? monthOf(date) : quarterOf(date);
}

/** What the scheme passes or misses. */
export function subjectOf({ judgedBy, isin, group }: SchemeDay): string {
  return judgedBy === 'totalTime' ? isin : group;
}

function coverageOf(days: Days): Coverage {
  return days.every((day) => day.coverage === 'complete') ? 'complete' : 'incomplete';
}

function isPartial(period: Period, { from, to }: Range, day: SchemeDay): boolean {
  const outside = (date: IsoDate): boolean => date < from || date > to;
  const calendar = calendarNamed(day.calendar);
  return datesBetween(period.first, period.last).some(
    (date) => outside(date) && calendar.isBusinessDay(date) && !day.holidays?.includes(date),
  );
}

/** The plain mean of a group's daily ratios. */
export function groupRatioOf(days: Days): GroupRatio {
  const daily = byDay(days);
  const mean = (ratioOf: (day: SchemeDay) => number): number =>
    sum(daily, (rows) => weightedRatio(rows, ratioOf)) / daily.length;
  const disputed = days.some((day) => disputedRatio(day) !== undefined);
  return {
    ratio: mean((day) => day.ratio),
    possibleRatio: mean((day) => day.possibleRatio),
    lowerBound: days.some((day) => day.lowerBound),
    coverage: coverageOf(days),
    ...(disputed && { venueRatio: mean((day) => disputedRatio(day) ?? day.ratio) }),
  };
}

function about(
  days: Days,
  period: Period,
  range: Range,
): Omit<EveryDayPeriod, 'verdict' | 'judgedBy' | `days${string}`> {
  const [first] = days;
  return {
    period: period.name,
    ...termsOf(days.at(-1) ?? first),
    subject: first.group,
    description: first.group,
    group: first.group,
    workingDays: new Set(days.map(({ date }) => date)).size,
    partial: isPartial(period, range, first),
    coverage: coverageOf(days),
  };
}

export function timePeriod(days: Days, period: Period, range: Range): TimePeriod {
  const { requiredSeconds, compliantSeconds, undisputedSeconds, possibleSeconds } = hoursOf(days);
  const needed = requiredSeconds - SECONDS_TOLERANCE;
  return {
    ...about(days, period, range),
    judgedBy: 'totalTime',
    subject: days[0].isin,
    description: days[0].description,
    requiredSeconds,
    compliantSeconds,
    possibleSeconds,
    verdict: verdictOf(compliantSeconds, possibleSeconds, needed),
    ...(compliantSeconds >= needed && undisputedSeconds < needed && { disputed: true }),
  };
}

/** It goes by the pass mark of its last day, and is undetermined where it turns on a ratio that the venue disputes. */
export function ratioPeriod(days: Days, period: Period, range: Range): RatioPeriod {
  const passMark = days.at(-1)?.passMark ?? null;
  const ratios = ratiosOf(days);
  const [certain, possible] = [ratios.certain / ratios.days, ratios.possible / ratios.days];
  return {
    ...about(days, period, range),
    judgedBy: 'meanRatio',
    ...groupRatioOf(days),
    ...meanOf(ratios),
    passMark,
    verdict: passMark === null ? null : verdictOf(certain, possible, passMark - RATIO_TOLERANCE),
  };
}

function everyDayPeriod(days: Days, period: Period, range: Range): EveryDayPeriod {
  const { missed, undetermined, unjudged } = passesOf(days);
  return {
    ...about(days, period, range),
    judgedBy: 'everyDay',
    daysMissed: missed,
    daysUndetermined: undetermined,
    verdict: missed > 0 ? 'missed' : unjudged > 0 ? null : undetermined > 0 ? 'undetermined' : 'met',
  };
}

const JUDGES = { totalTime: timePeriod, meanRatio: ratioPeriod, everyDay: everyDayPeriod };

/** `days` are in date order. */
export function periodsOf(days: readonly SchemeDay[], range: Range): PeriodResult[] {
  const periods = new Map<string, Period>();
  const period = ({ judgedOver, date }: SchemeDay): Period =>
    getOrCreate(periods, judgedOver + date, () => periodOf(judgedOver, date));
  const bySubject = groupBy(days, (day) => `${schemeKey(day)} ${period(day).name} ${subjectOf(day)}`);
  return Array.from(bySubject.values(), (rows) => JUDGES[rows[0].judgedBy](rows, period(rows[0]), range));
}

/** A scheme's title, with its market where another has the same. */
export function labelOf(terms: SchemeTerms, all: readonly SchemeTerms[]): string {
  const namesakes = all.filter((it) => it.title === terms.title && schemeKey(it) !== schemeKey(terms));
  if (namesakes.length === 0) return terms.title;
  const sameMarket = namesakes.some(({ market }) => market === terms.market);
  return `${terms.title} (${terms.market}${sameMarket ? `, ${PASS_WORDS[terms.judgedBy]} by ${terms.judgedOver}` : ''})`;
}

/** All that an evaluation holds of one scheme. */
export interface SchemeFigures extends SchemeTerms {
  label: string;
  days: Days;
  periods: PeriodResult[];
}

export function figuresByScheme({ schemeDays, schemePeriods }: SchemeEvaluation): SchemeFigures[] {
  const periods = groupBy(schemePeriods, schemeKey);
  const schemes = Array.from(groupBy(schemeDays, schemeKey), ([key, days]) => ({
    ...termsOf(days.at(-1) ?? days[0]),
    days,
    periods: periods.get(key) ?? [],
  }));
  return schemes.map((scheme) => ({ ...scheme, label: labelOf(scheme, schemes) }));
}

export function periodsBy<By extends PeriodResult['judgedBy']>(
  periods: readonly PeriodResult[],
  by: By,
): Extract<PeriodResult, { judgedBy: By }>[] {
  return periods.filter((row): row is Extract<PeriodResult, { judgedBy: By }> => row.judgedBy === by);
}

/** One day of a group under one scheme. */
export interface GroupDay extends GroupRatio, GroupPass {
  date: IsoDate;
  group: string;
  instruments: number;
}

export function groupDaysOf(days: readonly SchemeDay[]): GroupDay[] {
  return Array.from(groupBy(days, (day) => day.date + day.group).values(), (rows) => ({
    date: rows[0].date,
    group: rows[0].group,
    instruments: rows.length,
    ...groupRatioOf(rows),
    ...groupPassOf(rows),
  }));
}
