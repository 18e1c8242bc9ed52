// The result of `evaluate` and `report`. Outside programs read these fields: add, but never rename or remove.
import type { IsoDate } from '../market/dates';
import type { SpreadUnit } from '../rulebook/schema';
import type { CapBasis } from './caps';

export type Coverage = 'complete' | 'incomplete';
export type ObligationVerdict = 'met' | 'missed' | 'undetermined';

export interface CommitmentsResult {
  cap: number | null;
  capBasis: CapBasis;
  ratio: number;
  /** The most that the ratio could turn out to be. */
  possibleRatio: number;
  lowerBound: boolean;
  requiredSeconds: number;
  verdict: ObligationVerdict | 'partlyMet';
  /** The ratio would be lower if each moment were tested, as for the Strategy. */
  restsOnReading: boolean;
}

export interface StrategyResult {
  cap: number | null;
  capBasis: CapBasis;
  compliantSeconds: number;
  possibleSeconds: number;
  requiredSeconds: number;
  /** Set where the rulebook lets no day make up for another. */
  eachDay?: true;
  /** Set where only so many instruments of the group need pass; null until the user supplies the number. */
  minInstruments?: number | null;
}

export interface DayResult {
  date: IsoDate;
  isin: string;
  description: string;
  group: string;
  rulebook: string;
  calendar: string;
  unit: SpreadUnit;
  minSize: number;
  weight: number;
  /** The group's least quarterly ratio, where one is set. */
  passMark: number | null;
  quotedSeconds: number;
  bestSpread: number | null;
  bestSize: number | null;
  commitments: CommitmentsResult;
  strategy: StrategyResult;
  exemptSeconds: number;
  unobservedSeconds: number;
  coverage: Coverage;
  /** `import`: a log filled in all or part of the day. `venue`: nothing was observed, and the venue's figures stand in. */
  source: 'quotes' | 'import' | 'venue' | 'none';
  /** The venue's own figures, where its report gives any. */
  venue?: { quotedSeconds?: number; bestSpread?: number; bestSize?: number; ratio?: number };
}

interface GroupRatio {
  group: string;
  ratio: number;
  possibleRatio: number;
  lowerBound: boolean;
  coverage: Coverage;
  /** Only where the venue disputes a day's ratio: `ratio`, with the venue's figure for each such day. */
  venueRatio?: number;
}

export interface GroupResult extends GroupRatio {
  date: IsoDate;
  instruments: number;
}

export interface MonthResult {
  month: string;
  isin: string;
  description: string;
  group: string;
  workingDays: number;
  requiredSeconds: number;
  compliantSeconds: number;
  possibleSeconds: number;
  /** On the evaluated days alone; see `partial`. */
  verdict: ObligationVerdict;
  /** The month has trading days that were not evaluated. */
  partial: boolean;
  coverage: Coverage;
  /** Met by our figures, but not within the quoted time that the venue reports. */
  disputed?: true;
}

export interface QuarterResult extends GroupRatio {
  quarter: string;
  workingDays: number;
  passMark: number | null;
  /** Null without a pass mark. Undetermined where it depends on a ratio that the venue disputes. */
  verdict: ObligationVerdict | null;
  partial: boolean;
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

export interface Evaluation {
  from: IsoDate;
  to: IsoDate;
  days: DayResult[];
  groups: GroupResult[];
  months: MonthResult[];
  quarters: QuarterResult[];
  /** Only under such a rulebook. */
  classes?: ClassResult[];
}
