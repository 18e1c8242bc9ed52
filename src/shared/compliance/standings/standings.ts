// Where a month or a quarter stands before it is over, and what the days left must bring.
import type { OutlookState, Carried } from '../../obligations/forecast/types';
import { SECOND_US } from '../../market/time';
import { TOLERANCE } from './cells';
import {
  meanOf,
  SECONDS_TOLERANCE,
  type Bounds,
  type Hours,
  type MeanRatio,
  type Ratios,
  type Passes,
} from '../../obligations/sums';

export interface TimeStanding {
  state: OutlookState;
  /** For the whole period. */
  requiredSeconds: number;
  /** What is certain so far, and the most that the days up to today can come to. */
  compliantSeconds: number;
  mostSeconds: number;
  /** Beyond what the days so far required; negative where it is owed. */
  bankedSeconds: Bounds;
  /** Includes today, while its window lasts. */
  daysLeft: number;
  /** The daily average still needed; null with no day left. */
  neededSeconds: Bounds | null;
}

export interface RatioStanding {
  /** Null without a pass mark. */
  state: OutlookState | null;
  passMark: number | null;
  daysPast: number;
  daysLeft: number;
  /** The mean of the days that are over; null before the first is. */
  ratio: Bounds | null;
  settled: MeanRatio['settled'];
  /** The daily ratio that the days left must average. */
  neededRatio: Bounds | null;
}

/** A day in progress owes nothing until it cannot be made, and banks nothing until it is. */
function bankedToday({ requiredSeconds, compliantSeconds, possibleSeconds }: Hours): number {
  return Math.max(0, compliantSeconds - requiredSeconds) + Math.min(0, possibleSeconds - requiredSeconds);
}

/** Today takes an equal share, unless it has already given more, or cannot give as much. */
function neededADay(owedSeconds: number, today: Hours, later: Hours): number {
  const even = owedSeconds / (today.days + later.days);
  if (later.days === 0) return Math.max(0, even);
  const fromToday = Math.min(Math.max(even, today.compliantSeconds), today.possibleSeconds);
  return Math.max(0, (owedSeconds - fromToday) / later.days);
}

function stateOf(
  margin: { certain: number; possible: number },
  soFar: Bounds,
  daysLeft: number,
): OutlookState {
  if (margin.certain >= 0) return daysLeft === 0 ? 'met' : 'secured';
  if (margin.possible < 0) return 'lost';
  if (daysLeft === 0) return 'undetermined';
  if (soFar.certain >= 0) return 'onCourse';
  return soFar.atBest < 0 ? 'atRisk' : 'undetermined';
}

/** `today` is the day in progress, if any; its possible time includes what is left of it. */
export function timeStanding(past: Hours, today: Hours, later: Hours): TimeStanding {
  const requiredSeconds = past.requiredSeconds + today.requiredSeconds + later.requiredSeconds;
  const compliantSeconds = past.compliantSeconds + today.compliantSeconds;
  const possibleSeconds = past.possibleSeconds + today.possibleSeconds + later.possibleSeconds;
  const daysLeft = today.days + later.days;
  const bounds = (figure: (hadSeconds: number) => number): Bounds => ({
    certain: figure(past.compliantSeconds),
    atBest: figure(past.possibleSeconds),
  });
  const banked = (had: number): number => had - past.requiredSeconds + bankedToday(today);
  const needed = requiredSeconds - SECONDS_TOLERANCE;
  return {
    state: stateOf(
      {
        certain: past.undisputedSeconds + today.undisputedSeconds - needed,
        possible: possibleSeconds - needed,
      },
      bounds((had) => banked(had) + SECONDS_TOLERANCE),
      daysLeft,
    ),
    requiredSeconds,
    compliantSeconds,
    mostSeconds: past.possibleSeconds + today.possibleSeconds,
    bankedSeconds: bounds(banked),
    daysLeft,
    neededSeconds: daysLeft > 0 ? bounds((had) => neededADay(requiredSeconds - had, today, later)) : null,
  };
}

export function ratioStanding(
  past: Ratios,
  today: Ratios,
  laterDays: number,
  passMark: number | null,
): RatioStanding {
  const daysLeft = today.days + laterDays;
  const { range, settled } = meanOf(past);
  const figures = { passMark, daysPast: past.days, daysLeft, ratio: range, settled };

  if (passMark === null) return { ...figures, state: null, neededRatio: null };

  const total = passMark * (past.days + daysLeft);
  const overMark = (ratios: number, days: number): number => ratios - passMark * days + TOLERANCE;
  const needed = (had: number): number => Math.max(0, (total - had) / daysLeft);
  return {
    ...figures,
    state: stateOf(
      {
        certain: overMark(past.certain, past.days + daysLeft),
        possible: overMark(past.possible + today.possible + laterDays, past.days + daysLeft),
      },
      { certain: overMark(past.certain, past.days), atBest: overMark(past.possible, past.days) },
      daysLeft,
    ),
    neededRatio: daysLeft > 0 ? { certain: needed(past.certain), atBest: needed(past.possible) } : null,
  };
}

/** The rest of the period, as the day's forecast takes it. */
export function carriedPeriod(past: Hours, later: Hours): Carried {
  const us = (seconds: number): number => Math.round(seconds * SECOND_US);
  return {
    bankedUs: us(past.compliantSeconds - past.requiredSeconds),
    possiblyBankedUs: us(past.possibleSeconds - past.requiredSeconds),
    laterRequiredUs: us(later.requiredSeconds),
    laterWindowUs: us(later.possibleSeconds),
  };
}

/** Null until the number of instruments is supplied. `today` is the day in progress, if any. */
export function everyDayState(past: Passes, today: Passes, laterDays: number): OutlookState | null {
  if (past.missed + today.missed > 0) return 'lost';
  if (past.unjudged + today.unjudged > 0) return null;
  if (past.undetermined > 0) return 'undetermined';
  if (laterDays + today.undetermined > 0) return 'onCourse';
  return today.days > 0 ? 'secured' : 'met';
}
