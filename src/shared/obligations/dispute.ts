// The venue has the last word. Where its report contradicts our figures, neither is certain.
import type { DayResult } from './results';

/** A report may drop trailing zeros, so "1" says nothing of its precision; no rounding is taken as coarser than this. */
export const COARSEST = { quotedSeconds: 1, bestSpread: 0.05, bestSize: 0.05, ratio: 0.005 };

/** The venue's ratio, where it lies outside what ours could become. */
export function disputedRatio({ venue, commitments }: DayResult): number | undefined {
  const theirs = venue?.ratio;
  if (theirs === undefined) return undefined;
  const { ratio, possibleRatio } = commitments;
  return theirs < ratio - COARSEST.ratio || theirs > possibleRatio + COARSEST.ratio ? theirs : undefined;
}

/** The venue's quoted time, where it is less than the time that we call compliant. */
export function disputedSeconds({ venue, strategy }: DayResult): number | undefined {
  const theirs = venue?.quotedSeconds ?? Infinity;
  return theirs < strategy.compliantSeconds - COARSEST.quotedSeconds ? theirs : undefined;
}

export function leastRatio(day: DayResult): number {
  return Math.min(day.commitments.ratio, disputedRatio(day) ?? Infinity);
}

export function mostRatio(day: DayResult): number {
  return Math.max(day.commitments.possibleRatio, disputedRatio(day) ?? 0);
}

/** Unobserved time may hide a tight, undersized quote, which would take the day to zero. */
export function settledRatio(day: DayResult): number {
  return day.coverage === 'incomplete' && day.source !== 'venue' ? 0 : leastRatio(day);
}

/** Neither a cap, nor unobserved time, nor a dispute can change the day's ratio any more. */
export function isSettled(day: DayResult): boolean {
  const whole = day.coverage === 'complete' || day.venue?.ratio !== undefined;
  return whole && mostRatio(day) <= leastRatio(day);
}
