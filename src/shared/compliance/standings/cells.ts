// One square of the heat map: an instrument's day, or a group's.
import { sum } from '../../base/collections';
import type { ObligationName } from '../../obligations/caps';
import { leastRatio, mostRatio, settledRatio } from '../../obligations/dispute';
import type { CommitmentsResult, DayResult } from '../../obligations/results';
import { weightedRatio } from '../../obligations/sums';

/** The share of the day's requirement that is certain, and the most that it could be. */
export interface Share {
  certain: number;
  possible: number;
  verdict: CommitmentsResult['verdict'];
}

export interface Cell extends Record<ObligationName, Share> {
  source: DayResult['source'];
  /** Part of the day was cut out. */
  exempt: boolean;
}

export type Days = readonly [DayResult, ...DayResult[]];

/** Absorbs the rounding of sums of doubles. */
export const TOLERANCE = 1e-9;

function shareOf(certain: number, possible: number, needed: number, doubtful = false): Share {
  const share = { certain, possible };
  if (certain >= needed - TOLERANCE && !doubtful) return { ...share, verdict: 'met' };
  if (doubtful || possible > certain + TOLERANCE) return { ...share, verdict: 'undetermined' };
  return { ...share, verdict: certain > 0 ? 'partlyMet' : 'missed' };
}

function commitmentsShare(days: Days, needed: number): Share {
  const ratio = weightedRatio(days, leastRatio);
  const settled = weightedRatio(days, settledRatio);
  const possible = weightedRatio(days, mostRatio);
  return shareOf(ratio, possible, needed, settled < Math.min(ratio, needed) - TOLERANCE);
}

function strategyShare(days: Days, mostOfADay: number): Share {
  const share = (figure: 'compliantSeconds' | 'possibleSeconds'): number =>
    sum(days, ({ strategy }) =>
      strategy.requiredSeconds > 0 ? Math.min(mostOfADay, strategy[figure] / strategy.requiredSeconds) : 1,
    ) / days.length;
  return shareOf(share('compliantSeconds'), share('possibleSeconds'), 1);
}

function cellOf(days: Days, neededRatio: number, mostOfADay: number): Cell {
  const source = (['import', 'quotes', 'venue'] as const).find((it) => days.some((day) => day.source === it));
  return {
    commitments: commitmentsShare(days, neededRatio),
    strategy: strategyShare(days, mostOfADay),
    source: source ?? 'none',
    exempt: days.some((day) => day.exemptSeconds > 0),
  };
}

export function instrumentCell(day: DayResult): Cell {
  return cellOf([day], 1, Infinity);
}

/** One instrument's long day does nothing for another's short one. */
export function groupCell(days: Days): Cell {
  return cellOf(days, days[0].passMark ?? 1, 1);
}
