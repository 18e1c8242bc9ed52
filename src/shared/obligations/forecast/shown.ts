// The figures of an outlook or a scored day, as the screens get them. This is where each is given its basis.
import type { CapBasis } from '../caps';
import { compliantUs } from '../day';
import { isSettled, settledRatio } from '../dispute';
import type { SchemeDay } from '../results';
import { boundsUs, ratioBounds, timeBounds, weightedRatio } from '../sums';
import { certainPart, figure, type Basis, type Figure } from './figure';
import type { Judged } from './forecast';
import type { Outlook } from './types';

export interface ShownOutlook {
  /** Time that counts so far. */
  time: Figure;
  cap: Figure;
  /** Of making the day with unchanged quoting. Null where the day is decided, or nothing gives odds. */
  odds: Figure | null;
}

export interface ShownRatio {
  /** At the close, with unchanged quoting; exact once nothing can change it. */
  close: Figure;
  /** What nothing can take away, where that is more than none and the ratio is still open. */
  least: Figure | null;
}

const CAP_BASES: Record<CapBasis, Basis> = {
  final: 'exact',
  estimate: 'estimate',
  floor: 'atLeast',
  unknown: 'unknown',
};

export function timeBasis({ situation: { obligation, tally, unobservedUs }, outlook }: Judged): Basis {
  const { basis, widest } = outlook.cap;
  if (obligation.scheme.method === 'momentByMoment' && basis !== 'final') {
    const certainUs = compliantUs(tally, widest.certain);
    if (outlook.countedUs > certainUs) return 'estimate';
    if (compliantUs(tally, Infinity) > certainUs) return 'atLeast';
  }
  return unobservedUs > 0 ? 'atLeast' : 'exact';
}

export function shownOdds(chance: number | null): Figure | null {
  return chance === null ? null : figure('estimate', 'chance', chance);
}

export function shownOutlook(judged: Judged, precision: 'minutes' | 'seconds'): ShownOutlook {
  const { cap, unit, countedUs, chance } = judged.outlook;
  return {
    time: figure(timeBasis(judged), precision, countedUs),
    cap: figure(CAP_BASES[cap.basis], unit, cap.value ?? 0),
    odds: shownOdds(chance),
  };
}

/** Of a scored day. Where later or unobserved quoting could still take it down, it is no lower bound. */
export function dayRatio(day: SchemeDay): Figure {
  const { certain, atBest } = ratioBounds(day);
  return figure(
    certain < day.ratio ? 'estimate' : atBest > day.ratio ? 'atLeast' : 'exact',
    'ratio',
    day.ratio,
  );
}

export function dayTime(day: SchemeDay): Figure {
  return certainPart('minutes', boundsUs(timeBounds(day)));
}

export function dayCap({ capBasis, unit, cap }: Pick<SchemeDay, 'cap' | 'capBasis' | 'unit'>): Figure {
  return figure(CAP_BASES[capBasis], unit, cap ?? 0);
}

/** The weighted mean over one instrument or a group's. */
export function shownRatio(members: readonly { day: SchemeDay; outlook: Outlook }[]): ShownRatio {
  const rows = members.map(({ day, outlook }) => ({
    weight: members.length > 1 ? day.weight : 1,
    day,
    outlook,
  }));
  const least = weightedRatio(rows, ({ day }) => settledRatio(day));
  if (rows.every(({ day }) => isSettled(day))) return { close: figure('exact', 'ratio', least), least: null };
  const expected = weightedRatio(rows, ({ day, outlook }) =>
    isSettled(day) ? settledRatio(day) : outlook.ratio.expected,
  );
  return {
    close: figure('estimate', 'ratio', Math.max(least, expected)),
    least: least > 0 ? figure('atLeast', 'ratio', least) : null,
  };
}
