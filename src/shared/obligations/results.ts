// The result of `evaluate` and `report`. Outside programs read these fields: add, but never rename or remove.
import type { IsoDate } from '../market/dates';
import type { SpreadUnit } from '../rulebook/schema';
import type { CapBasis } from './caps';
import type { SchemeMethod, SchemePass, SchemePeriod } from '../rulebook/schemes';
import type { ReportedFigure } from './reported';
import type { MeanRatio } from './sums';

export type Coverage = 'complete' | 'incomplete';
export type ObligationVerdict = 'met' | 'missed' | 'undetermined';
export type DayVerdict = ObligationVerdict | 'partlyMet';

/** Which scheme a row is under, and how that scheme is judged. An id is unique only within its market. */
export interface SchemeTerms {
  market: string;
  scheme: string;
  title: string;
  method: SchemeMethod;
  /** As the rulebook writes it: HH:MM, or a share of the window. */
  time: string;
  judgedBy: SchemePass['by'];
  judgedOver: SchemePeriod;
}

/** One instrument's day under one scheme. */
export interface SchemeDay extends SchemeTerms {
  date: IsoDate;
  isin: string;
  description: string;
  group: string;
  rulebook: string;
  unit: SpreadUnit;
  minSize: number;
  weight: number;
  requiredSeconds: number;
  cap: number | null;
  capBasis: CapBasis;
  quotedSeconds: number;
  /** Of the best hours; null where nothing was quoted. */
  bestSpread: number | null;
  bestSize: number | null;
  /** The time that passes moment by moment, and the most that it could turn out to be. */
  compliantSeconds: number;
  possibleSeconds: number;
  ratio: number;
  /** The most that the ratio could turn out to be. */
  possibleRatio: number;
  lowerBound: boolean;
  verdict: DayVerdict;
  /** The sources do not settle the method. */
  methodIsOpen: boolean;
  /** They do not, and the ratio would be lower if each moment were tested. */
  restsOnReading: boolean;
  /** The group's least mean ratio, where one is set. */
  passMark: number | null;
  /** Set where only so many instruments of the group need pass; null until the user supplies the number. */
  minInstruments?: number | null;
  /** Set where the rulebook lets no day make up for another. */
  eachDay?: true;
  exemptSeconds: number;
  unobservedSeconds: number;
  coverage: Coverage;
  /** `import`: a log filled in all or part of the day. `venue`: nothing was observed, and the venue's figures stand in. */
  source: 'quotes' | 'import' | 'venue' | 'none';
  /** The venue's own figures, where its report gives any. */
  venue?: Partial<Record<ReportedFigure | 'mostSeconds', number>>;
  calendar: string;
  /** The market's further closed dates in the period, where there are any. */
  holidays?: IsoDate[];
}

export interface GroupRatio {
  ratio: number;
  possibleRatio: number;
  lowerBound: boolean;
  coverage: Coverage;
  /** Only where the venue disputes a day's ratio: `ratio`, with the venue's figure for each such day. */
  venueRatio?: number;
}

interface PeriodBase extends SchemeTerms {
  period: string;
  /** An ISIN or a group. */
  subject: string;
  description: string;
  group: string;
  workingDays: number;
  /** On the evaluated days alone; see `partial`. Null until the user supplies what it is judged against. */
  verdict: ObligationVerdict | null;
  /** The period has trading days that were not evaluated. */
  partial: boolean;
  coverage: Coverage;
}

export interface TimePeriod extends PeriodBase {
  judgedBy: 'totalTime';
  requiredSeconds: number;
  compliantSeconds: number;
  possibleSeconds: number;
  verdict: ObligationVerdict;
  /** Met by our figures, but not by those that the venue reports. */
  disputed?: true;
}

export interface RatioPeriod extends PeriodBase, GroupRatio, MeanRatio {
  judgedBy: 'meanRatio';
  passMark: number | null;
}

export interface EveryDayPeriod extends PeriodBase {
  judgedBy: 'everyDay';
  /** Certain misses, and days that may yet turn out to be. */
  daysMissed: number;
  daysUndetermined: number;
}

export type PeriodResult = TimePeriod | RatioPeriod | EveryDayPeriod;

export interface SchemeEvaluation {
  from: IsoDate;
  to: IsoDate;
  schemeDays: SchemeDay[];
  schemePeriods: PeriodResult[];
}
