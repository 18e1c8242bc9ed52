// Groups, months and quarters, from scored days.
import { groupBy, sum } from '../base/collections';
import { calendarNamed } from '../market/calendars';
import { datesBetween, monthOf, quarterOf, type IsoDate, type Period } from '../market/dates';
import { disputedRatio } from './dispute';
import type {
  ClassResult,
  Coverage,
  DayResult,
  Evaluation,
  GroupResult,
  MonthResult,
  QuarterResult,
  ObligationVerdict,
} from './results';
import { hoursOf, meanOf, ratiosOf, weightedRatio, type MeanRatio } from './sums';

type Days = readonly [DayResult, ...DayResult[]];
type Range = Pick<Evaluation, 'from' | 'to'>;

// Absorbs the rounding of sums of doubles; far less than the microsecond that figures are measured in.
export const SECONDS_TOLERANCE = 1e-8;
const RATIO_TOLERANCE = 1e-12;

function verdictOf(certain: number, possible: number, needed: number): ObligationVerdict {
  return certain >= needed ? 'met' : possible >= needed ? 'undetermined' : 'missed';
}

function coverageOf(rows: readonly { coverage: Coverage }[]): Coverage {
  return rows.every((row) => row.coverage === 'complete') ? 'complete' : 'incomplete';
}

function isPartial(period: Period, { from, to }: Range, day: DayResult): boolean {
  const outside = (date: IsoDate): boolean => date < from || date > to;
  const calendar = calendarNamed(day.calendar);
  return datesBetween(period.first, period.last).some(
    (date) => outside(date) && calendar.isBusinessDay(date),
  );
}

/** The plain mean of the group's daily ratios. */
function meanRatio(days: Days, ratioOf: (day: DayResult) => number): number {
  const byDate = groupBy(days, (day) => day.date);
  return sum(byDate.values(), (rows) => weightedRatio(rows, ratioOf)) / byDate.size;
}

function venueRatioOf(days: Days): Pick<GroupResult, 'venueRatio'> {
  if (days.every((day) => disputedRatio(day) === undefined)) return {};
  return { venueRatio: meanRatio(days, (day) => disputedRatio(day) ?? day.commitments.ratio) };
}

function groupDay(days: Days): GroupResult {
  return {
    date: days[0].date,
    group: days[0].group,
    instruments: days.length,
    ratio: weightedRatio(days, (day) => day.commitments.ratio),
    possibleRatio: weightedRatio(days, (day) => day.commitments.possibleRatio),
    lowerBound: days.some((day) => day.commitments.lowerBound),
    coverage: coverageOf(days),
    ...venueRatioOf(days),
  };
}

function classDay(days: Days): ClassResult {
  const passing = (figure: 'compliantSeconds' | 'possibleSeconds'): number =>
    days.filter(({ strategy }) => strategy[figure] >= strategy.requiredSeconds - SECONDS_TOLERANCE).length;
  const minInstruments = days[0].strategy.minInstruments ?? null;
  const compliantInstruments = passing('compliantSeconds');
  const possibleInstruments = passing('possibleSeconds');
  return {
    date: days[0].date,
    group: days[0].group,
    minInstruments,
    compliantInstruments,
    possibleInstruments,
    verdict:
      minInstruments === null ? null : verdictOf(compliantInstruments, possibleInstruments, minInstruments),
  };
}

function strategyMonth(days: Days, range: Range): MonthResult {
  const [first] = days;
  const { requiredSeconds, compliantSeconds, undisputedSeconds, possibleSeconds } = hoursOf(days);
  const needed = requiredSeconds - SECONDS_TOLERANCE;
  return {
    month: monthOf(first.date).name,
    isin: first.isin,
    description: first.description,
    group: first.group,
    workingDays: days.length,
    requiredSeconds,
    compliantSeconds,
    possibleSeconds,
    verdict: verdictOf(compliantSeconds, possibleSeconds, needed),
    partial: isPartial(monthOf(first.date), range, first),
    coverage: coverageOf(days),
    ...(compliantSeconds >= needed && undisputedSeconds < needed && { disputed: true }),
  };
}

function commitmentsQuarter(days: Days, range: Range): QuarterResult {
  const [first] = days;
  const daily = [...groupBy(days, (day) => day.date).values()].map(groupDay);
  const ratio = sum(daily, (day) => day.ratio) / daily.length;
  const possibleRatio = sum(daily, (day) => day.possibleRatio) / daily.length;
  const passMark = days.at(-1)?.passMark ?? null;
  const { certain, possible } = ratiosOf(days);
  return {
    quarter: quarterOf(first.date).name,
    group: first.group,
    workingDays: daily.length,
    ratio,
    possibleRatio,
    lowerBound: daily.some((day) => day.lowerBound),
    passMark,
    verdict:
      passMark === null
        ? null
        : verdictOf(certain / daily.length, possible / daily.length, passMark - RATIO_TOLERANCE),
    partial: isPartial(quarterOf(first.date), range, first),
    coverage: coverageOf(days),
    ...venueRatioOf(days),
  };
}

/** `days` are in date order and hold every obligated instrument on every day of the range. */
export function evaluationOf(days: DayResult[], range: Range): Evaluation {
  const by = (keyOf: (day: DayResult) => string): Days[] => [...groupBy(days, keyOf).values()];
  const groupDays = by((day) => day.date + day.group);
  const classes = groupDays.filter(([day]) => day.strategy.minInstruments !== undefined).map(classDay);
  return {
    from: range.from,
    to: range.to,
    days,
    groups: groupDays.map(groupDay),
    months: by((day) => day.date.slice(0, 7) + day.isin)
      .map((rows) => strategyMonth(rows, range))
      .filter((month) => month.requiredSeconds > 0),
    quarters: by((day) => quarterOf(day.date).name + day.group).map((rows) =>
      commitmentsQuarter(rows, range),
    ),
    ...(classes.length > 0 && { classes }),
  };
}

export type QuarterRow = QuarterResult & MeanRatio;

/** Each group's quarter, with its ratio as the Obligations screen tells it. */
export function quarterRows({ days, quarters }: Evaluation): QuarterRow[] {
  const byQuarter = groupBy(days, (day) => quarterOf(day.date).name + day.group);
  return quarters.map((row) => ({
    ...row,
    ...meanOf(ratiosOf(byQuarter.get(row.quarter + row.group) ?? [])),
  }));
}
