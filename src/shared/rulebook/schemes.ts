// A scheme is one party's quoting obligation in a market. This is all that scoring knows of a rulebook's schemes.
import Fraction from 'fraction.js';
import { daysBetween } from '../market/dates';
import type { Instrument } from '../market/instrument';
import type { DayRules } from './day-rules';
import type { CapRule, ClassRules, SpreadUnit } from './schema';

export type SchemeMethod = 'momentByMoment' | 'bestHours';
export type SchemePeriod = 'month' | 'quarter';

/** How a period is judged. */
export type SchemePass =
  | { by: 'totalTime' }
  /** `minInstruments` of the group: all where it is absent, and no verdict while it is null. */
  | { by: 'everyDay'; minInstruments?: number | null }
  /** No verdict without a `mark`, which is a fraction. */
  | { by: 'meanRatio'; mark?: string; equalWeights?: boolean };

/** One scheme as it applies to one instrument on one day, under the firm's readings. */
export interface Scheme {
  id: string;
  title: string;
  method: SchemeMethod;
  /** The sources do not settle the method, so a pass that would fail moment by moment is marked. */
  methodIsOpen: boolean;
  /** HH:MM a working day, or a share of the window such as 50%. */
  time: string;
  /** The length of the best hours that give the firm's own spread in a formula cap, written like `time`. */
  bestHoursTime: string;
  /** A long day makes up for nothing. */
  eachDay: boolean;
  twoWay: 'sameQuote' | 'anyQuotes';
  /** Null where any sizes are comparable. */
  sizeDifferencePct: string | null;
  period: SchemePeriod;
  pass: SchemePass;
  /** Null where a quote counts on any venue. */
  venues: readonly string[] | null;
  group: string;
  /** Times of day in the market's zone. */
  window: { from: string; to: string };
  spreadUnit: SpreadUnit;
  /** Of the instrument's bucket, as the rulebook writes it. */
  cap: CapRule;
  /** The cap's floor in `spreadUnit`, from the rulebook or the assignment list. */
  floor: string | null;
  /** Millions. Null where the user must supply it and has not. */
  minSize: string | null;
}

/** The last bucket whose `overYears` the instrument exceeds: a boundary belongs to the shorter one. */
export function bucketOf<Bucket extends { overYears?: string | undefined }>(
  rules: DayRules,
  instrument: Instrument,
  buckets: readonly Bucket[],
): Bucket | undefined {
  const years = new Fraction(daysBetween(rules.date, instrument.maturity)).div(rules.rulebook.daysPerYear);
  return buckets.findLast(({ overYears }) => !overYears || years.gt(overYears));
}

/** Each scheme that names the instrument's class, in the rulebook's order. */
export function schemesOf(rules: DayRules, instrument: Instrument, classRules: ClassRules): Scheme[] {
  const { commitments, strategy } = rules.rulebook;
  const { group, window } = classRules;
  const inCents = instrument.class === 'OLO' && rules.readings.oloSpreadUnit === 'cents';
  const spreadUnit = inCents ? 'cents' : classRules.spreadUnit;
  const capped = (cap: CapRule, listed: string | undefined): Pick<Scheme, 'cap' | 'floor'> => {
    // A floor in basis points says nothing about a spread that the readings measure in cents.
    if (cap.formula === 'fixed' || spreadUnit !== classRules.spreadUnit) return { cap, floor: null };
    return { cap, floor: (cap.floor === 'listed' ? listed : cap.floor) ?? null };
  };
  const shared = {
    bestHoursTime: commitments.time,
    twoWay: 'sameQuote',
    sizeDifferencePct: strategy.sizeDifferencePct,
    venues: null,
    group,
    window,
    spreadUnit,
    minSize: bucketOf(rules, instrument, classRules.minSizeBuckets)?.size ?? instrument.minSize ?? null,
  } as const;
  return [
    {
      ...shared,
      ...capped(classRules.commitmentsCap, instrument.commitmentsFloor),
      id: 'commitments',
      title: 'Commitments',
      method: rules.readings.commitmentsMethod === 'momentByMoment' ? 'momentByMoment' : 'bestHours',
      methodIsOpen: true,
      time: commitments.time,
      eachDay: false,
      period: 'quarter',
      pass: { by: 'meanRatio', mark: commitments.passMarks[group], equalWeights: commitments.equalWeights },
    },
    {
      ...shared,
      ...capped(classRules.strategyCap, instrument.strategyFloor),
      id: 'strategy',
      title: 'Strategy',
      method: 'momentByMoment',
      methodIsOpen: false,
      time: strategy.time,
      eachDay: strategy.eachDay ?? false,
      period: 'month',
      pass: strategy.minInstruments
        ? { by: 'everyDay', minInstruments: strategy.minInstruments[group] ?? null }
        : { by: 'totalTime' },
    },
  ];
}
