// A scheme is one party's quoting obligation in a market. This is all that scoring knows of a rulebook's schemes.
import Fraction from 'fraction.js';
import { daysBetween } from '../market/dates';
import type { Instrument } from '../market/instrument';
import type { DayRules } from './day-rules';
import { daysPerYearOf } from './classes';
import type { Rulebook } from './schema';
import { type CapRule, type SchemeRules, type SpreadUnit, needsListedSize } from './scheme-schema';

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
  /** The sources do not settle the unit, so the firm's readings do. */
  spreadUnitIsOpen: boolean;
  /** How many makers enter a formula cap, where the rulebook says. */
  dealers: number | null;
  /** Of the instrument's bucket, as the rulebook writes it. */
  cap: CapRule;
  /** The cap's floor in `spreadUnit`, from the rulebook or the assignment list. */
  floor: string | null;
  /** Millions. Null where the user must supply it and has not. */
  minSize: string | null;
}

function passOf({ pass }: SchemeRules, group: string): SchemePass {
  if (pass.by === 'totalTime') return pass;
  if (pass.by === 'meanRatio')
    return { by: pass.by, mark: pass.marks?.[group] ?? pass.mark, equalWeights: pass.equalWeights };
  const { by, minInstruments: needed } = pass;
  return { by, minInstruments: typeof needed === 'object' ? (needed[group] ?? null) : needed };
}

/** An assignment list has two columns of floors. Any scheme but the Strategy reads the first. */
export function listedFloorName(schemeId: string): 'commitmentsFloor' | 'strategyFloor' {
  return schemeId === 'strategy' ? 'strategyFloor' : 'commitmentsFloor';
}

/** Each scheme that names the instrument's class, in the rulebook's order. */
export function schemesOf(
  { date, readings }: Pick<DayRules, 'date' | 'readings'>,
  rulebook: Rulebook,
  instrument: Instrument,
): Scheme[] {
  const years = new Fraction(daysBetween(date, instrument.maturity)).div(daysPerYearOf(rulebook));
  return rulebook.schemes.flatMap((scheme): Scheme | [] => {
    const terms = scheme.classes[instrument.class];
    // A boundary belongs to the shorter bucket.
    const bucket = terms?.buckets.findLast(({ overYears }) => !overYears || years.gt(overYears));
    if (!terms || !bucket) return [];
    const { id, title, time, period, methodIsOpen = false } = scheme;
    const { group, window, spreadUnitIsOpen = false } = terms;
    const { cap, minSize } = bucket;
    const spreadUnit = spreadUnitIsOpen && readings.oloSpreadUnit === 'cents' ? 'cents' : terms.spreadUnit;
    // A floor in basis points says nothing about a spread that the readings measure in cents.
    const floor = cap.formula === 'fixed' || spreadUnit !== terms.spreadUnit ? undefined : cap.floor;
    return {
      id,
      title,
      method:
        methodIsOpen && readings.commitmentsMethod === 'momentByMoment' ? 'momentByMoment' : scheme.method,
      methodIsOpen,
      time,
      bestHoursTime: scheme.bestHoursTime ?? time,
      eachDay: scheme.eachDay ?? false,
      twoWay: scheme.twoWay ?? 'sameQuote',
      sizeDifferencePct: scheme.sizeDifferencePct ?? null,
      period,
      pass: passOf(scheme, group),
      venues: scheme.venues ?? null,
      group,
      window,
      spreadUnit,
      spreadUnitIsOpen,
      dealers: terms.dealers ?? null,
      cap,
      floor: (floor === 'listed' ? instrument[listedFloorName(id)] : floor) ?? null,
      minSize: needsListedSize(minSize)
        ? (instrument.minSize ?? null)
        : (minSize ?? instrument.minSize ?? '0'),
    };
  });
}
