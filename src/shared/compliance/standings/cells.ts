// One square of the heat map: an instrument's day, or a group's, under one scheme.
import { sum } from '../../base/collections';
import { mostRatio, settledRatio } from '../../obligations/dispute';
import { weightedRatio, groupPassOf, type Days } from '../../obligations/sums';
import type { DayVerdict, SchemeDay } from '../../obligations/results';

/** The share of the day's requirement that is certain, and the most that it could be. */
export interface Share {
  certain: number;
  possible: number;
  verdict: DayVerdict;
}

export interface Cell extends Share {
  source: SchemeDay['source'];
  /** Part of the day was cut out. */
  exempt: boolean;
}

/** Absorbs the rounding of sums of doubles. */
export const TOLERANCE = 1e-9;

function shareOf(certain: number, possible: number, needed: number): Share {
  const share = { certain, possible };
  if (certain >= needed - TOLERANCE) return { ...share, verdict: 'met' };
  if (possible > certain + TOLERANCE) return { ...share, verdict: 'undetermined' };
  return { ...share, verdict: certain > 0 ? 'partlyMet' : 'missed' };
}

function ratioShare(days: Days, needed: number): Share {
  return shareOf(weightedRatio(days, settledRatio), weightedRatio(days, mostRatio), needed);
}

function timeShare(days: Days, mostOfADay: number): Share {
  const share = (figure: 'compliantSeconds' | 'possibleSeconds'): number =>
    sum(days, (day) => Math.min(mostOfADay, day[figure] / day.requiredSeconds)) / days.length;
  return shareOf(share('compliantSeconds'), share('possibleSeconds'), 1);
}

function passingShare(days: Days): Share {
  const { needed, certain, possible, verdict } = groupPassOf(days);
  const share = (count: number): number => Math.min(1, count / (needed ?? days.length));
  return { certain: share(certain), possible: share(possible), verdict: verdict ?? 'undetermined' };
}

function cellOf(days: Days, share: Share): Cell {
  const source = (['import', 'quotes', 'venue'] as const).find((it) => days.some((day) => day.source === it));
  return { ...share, source: source ?? 'none', exempt: days.some((day) => day.exemptSeconds > 0) };
}

export function instrumentCell(days: Days): Cell {
  return cellOf(days, days[0].judgedBy === 'totalTime' ? timeShare(days, Infinity) : ratioShare(days, 1));
}

/** One instrument's long day does nothing for another's short one. */
export function groupCell(days: Days): Cell {
  const [{ judgedBy, passMark }] = days;
  if (judgedBy === 'totalTime') return cellOf(days, timeShare(days, 1));
  return cellOf(days, judgedBy === 'everyDay' ? passingShare(days) : ratioShare(days, passMark ?? 1));
}
