// The venue has the last word. Where its report contradicts our figures, neither is certain.
import type { SchemeDay } from './results';
import { isSpoilable } from './obligation';

/** A report may drop trailing zeros, so "1" says nothing of its precision; no rounding is taken as coarser than this. */
export const COARSEST = { quotedSeconds: 1, bestSpread: 0.05, bestSize: 0.05, ratio: 0.005 };

/** The venue's ratio, where it lies outside what ours could become. */
export function disputedRatio({
  venue,
  ratio,
  possibleRatio,
}: Pick<SchemeDay, 'venue' | 'ratio' | 'possibleRatio'>): number | undefined {
  const theirs = venue?.ratio;
  if (theirs === undefined) return undefined;
  return theirs < ratio - COARSEST.ratio || theirs > possibleRatio + COARSEST.ratio ? theirs : undefined;
}

/** The most that the venue's figures allow, where it is less than the time that we call compliant. */
export function disputedSeconds(day: SchemeDay): number | undefined {
  const { venue, compliantSeconds, requiredSeconds } = day;
  if (!venue || day.method === 'bestHours') return undefined;
  const ratio = disputedRatio(day) ?? 1;
  const theirs = Math.min(
    venue.quotedSeconds ?? venue.mostSeconds ?? Infinity,
    ratio < 1 ? ratio * requiredSeconds : Infinity,
  );
  return theirs < compliantSeconds - COARSEST.quotedSeconds ? theirs : undefined;
}

export function undisputedSeconds(day: SchemeDay): number {
  return disputedSeconds(day) ?? day.compliantSeconds;
}

export function leastRatio(day: SchemeDay): number {
  return Math.min(day.ratio, disputedRatio(day) ?? Infinity);
}

export function mostRatio(day: SchemeDay): number {
  return Math.max(day.possibleRatio, disputedRatio(day) ?? 0);
}

/** Unobserved time may hide a tight, undersized quote, which would take the best hours to zero. */
export function settledRatio(day: SchemeDay): number {
  return day.coverage === 'incomplete' && day.source !== 'venue' && isSpoilable(day) ? 0 : leastRatio(day);
}

/** Neither a cap, nor unobserved time, nor a dispute can change the day's ratio any more. */
export function isSettled(day: SchemeDay): boolean {
  const whole = day.coverage === 'complete' || day.venue?.ratio !== undefined || !isSpoilable(day);
  return whole && mostRatio(day) <= leastRatio(day);
}
