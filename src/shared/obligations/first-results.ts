// The arrays of the first release's results, which know two schemes by name. Outside programs read them: add, but
// never rename or remove. Nothing else in the terminal should.
import type {
  SchemeDay,
  SchemeTerms,
  GroupRatio,
  TimePeriod,
  RatioPeriod,
  ObligationVerdict,
  SchemeEvaluation,
} from './results';
import { monthOf, quarterOf, type IsoDate } from '../market/dates';
import { SECONDS_TOLERANCE, verdictOf, type Days } from './sums';
import { FIRST_SCHEMES } from './reported';
import { groupBy } from '../base/collections';
import { groupRatioOf, timePeriod, ratioPeriod, periodsOf } from './periods';

export type CommitmentsResult = Pick<
  SchemeDay,
  | 'cap'
  | 'capBasis'
  | 'ratio'
  | 'possibleRatio'
  | 'lowerBound'
  | 'requiredSeconds'
  | 'verdict'
  | 'restsOnReading'
>;

export type StrategyResult = Pick<
  SchemeDay,
  | 'cap'
  | 'capBasis'
  | 'compliantSeconds'
  | 'possibleSeconds'
  | 'requiredSeconds'
  | 'eachDay'
  | 'minInstruments'
>;

export interface DayResult extends Omit<
  SchemeDay,
  keyof SchemeTerms | keyof CommitmentsResult | keyof StrategyResult | 'methodIsOpen' | 'holidays'
> {
  commitments: CommitmentsResult;
  strategy: StrategyResult;
}

export interface GroupResult extends GroupRatio {
  date: IsoDate;
  group: string;
  instruments: number;
}

export interface MonthResult extends Omit<TimePeriod, keyof SchemeTerms | 'period' | 'subject'> {
  month: string;
  isin: string;
}

export interface QuarterResult
  extends GroupRatio, Pick<RatioPeriod, 'group' | 'workingDays' | 'passMark' | 'verdict' | 'partial'> {
  quarter: string;
}

/** One day of a class, under a rulebook that asks for a minimum number of instruments. */
export interface ClassResult {
  date: IsoDate;
  group: string;
  minInstruments: number | null;
  compliantInstruments: number;
  possibleInstruments: number;
  /** Null until the minimum is supplied. */
  verdict: ObligationVerdict | null;
}

export interface Evaluation extends SchemeEvaluation {
  days: DayResult[];
  groups: GroupResult[];
  months: MonthResult[];
  quarters: QuarterResult[];
  /** Only under such a rulebook. */
  classes?: ClassResult[];
}

/** In the order of `names`, since an evidence pack's figures are compared byte for byte. */
function pick<Row, Name extends keyof Row>(row: Row, ...names: Name[]): Pick<Row, Name> {
  const picked = {} as Pick<Row, Name>;
  for (const name of names) if (row[name] !== undefined) picked[name] = row[name];
  return picked;
}

function dayResult(commitments: SchemeDay, strategy: SchemeDay): DayResult {
  return {
    ...pick(commitments, 'date', 'isin', 'description', 'group', 'rulebook', 'calendar', 'unit', 'minSize'),
    ...pick(commitments, 'weight', 'passMark', 'quotedSeconds', 'bestSpread', 'bestSize'),
    commitments: {
      ...pick(commitments, 'cap', 'capBasis', 'ratio', 'possibleRatio', 'lowerBound', 'requiredSeconds'),
      ...pick(commitments, 'verdict', 'restsOnReading'),
    },
    strategy: {
      ...pick(strategy, 'cap', 'capBasis', 'compliantSeconds', 'possibleSeconds', 'requiredSeconds'),
      ...pick(strategy, 'eachDay', 'minInstruments'),
    },
    ...pick(commitments, 'exemptSeconds', 'unobservedSeconds', 'coverage', 'source', 'venue'),
  };
}

function classDay(days: Days): ClassResult {
  const passing = (figure: 'compliantSeconds' | 'possibleSeconds'): number =>
    days.filter((day) => day[figure] >= day.requiredSeconds - SECONDS_TOLERANCE).length;
  const minInstruments = days[0].minInstruments ?? null;
  const compliantInstruments = passing('compliantSeconds');
  const possibleInstruments = passing('possibleSeconds');
  return {
    ...pick(days[0], 'date', 'group'),
    minInstruments,
    compliantInstruments,
    possibleInstruments,
    verdict:
      minInstruments === null ? null : verdictOf(compliantInstruments, possibleInstruments, minInstruments),
  };
}

function monthResult(row: TimePeriod): MonthResult {
  return {
    month: row.period,
    isin: row.subject,
    ...pick(row, 'description', 'group', 'workingDays', 'requiredSeconds', 'compliantSeconds'),
    ...pick(row, 'possibleSeconds', 'verdict', 'partial', 'coverage', 'disputed'),
  };
}

function quarterResult(row: RatioPeriod): QuarterResult {
  return {
    quarter: row.period,
    ...pick(row, 'group', 'workingDays', 'ratio', 'possibleRatio', 'lowerBound', 'passMark', 'verdict'),
    ...pick(row, 'partial', 'coverage', 'venueRatio'),
  };
}

/** The days of the instruments that are under both of the two schemes. */
function firstPairs(days: readonly SchemeDay[]): [commitments: SchemeDay, strategy: SchemeDay][] {
  const strategies = new Map(
    days.filter((day) => day.scheme === FIRST_SCHEMES.strategy).map((day) => [day.date + day.isin, day]),
  );
  return days.flatMap((day) => {
    const strategy = day.scheme === FIRST_SCHEMES.commitments && strategies.get(day.date + day.isin);
    return strategy ? [[day, strategy] as [SchemeDay, SchemeDay]] : [];
  });
}

/** `scored` are in date order, and hold every obligation on every day of the range, the idle ones too. */
export function evaluationOf(
  scored: readonly SchemeDay[],
  range: Pick<Evaluation, 'from' | 'to'>,
): Evaluation {
  const pairs = firstPairs(scored);
  const [commitments, strategy] = [pairs.map(([day]) => day), pairs.map(([, day]) => day)];
  const by = (days: SchemeDay[], keyOf: (day: SchemeDay) => string): Days[] => [
    ...groupBy(days, keyOf).values(),
  ];
  const byClass = strategy.filter((day) => day.minInstruments !== undefined);
  const schemeDays = scored.filter((day) => day.requiredSeconds > 0);
  return {
    from: range.from,
    to: range.to,
    days: pairs.map((pair) => dayResult(...pair)),
    groups: by(commitments, (day) => day.date + day.group).map((days) => ({
      ...pick(days[0], 'date', 'group'),
      instruments: days.length,
      ...groupRatioOf(days),
    })),
    months: by(strategy, (day) => day.date.slice(0, 7) + day.isin)
      .map((days) => monthResult(timePeriod(days, monthOf(days[0].date), range)))
      .filter((month) => month.requiredSeconds > 0),
    quarters: by(commitments, (day) => quarterOf(day.date).name + day.group).map((days) =>
      quarterResult(ratioPeriod(days, quarterOf(days[0].date), range)),
    ),
    ...(byClass.length > 0 && { classes: by(byClass, (day) => day.date + day.group).map(classDay) }),
    schemeDays,
    schemePeriods: periodsOf(schemeDays, range),
  };
}
