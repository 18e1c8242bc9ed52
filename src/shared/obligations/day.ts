// One instrument's day under both obligations, from its tally. `figuresOf` in evidence.ts is the way here.
import type Fraction from 'fraction.js';
import { lengthUs } from '../market/spans';
import { SECOND_US } from '../market/time';
import { exact, MICROS, type Micros } from '../market/units';
import type { VenueFigures } from '../protocol/reports';
import { bestFiveHours, type BestFiveHours } from './best-five-hours';
import { capOf, widestAdmitted, type Cap } from './caps';
import type { Tally } from './ledger';
import type { Obligation } from './obligation';
import type { CommitmentsResult, DayResult, StrategyResult } from './results';
import { timeWithinUs } from './time-by-spread';

export interface ScoringFacts {
  /** The other makers' best-five-hours spreads. */
  peers?: readonly Fraction[] | undefined;
  venue?: VenueFigures | undefined;
  /** Counted time that nobody observed, which includes what is left of a day in progress. */
  unobservedUs?: number;
}

/** Time with adequate, comparable sizes and a spread of at most `widest`. */
export function compliantUs(tally: Tally, widest: Micros): number {
  return timeWithinUs(tally.adequate, widest);
}

function shareOfFiveHours(obligation: Obligation, elapsedUs: number): number {
  return Math.min(elapsedUs / obligation.commitmentsUs.valueOf(), 1);
}

/** The day's ratio under `cap`, or under any cap at all where it is null. */
export function commitmentsRatio(
  obligation: Obligation,
  tally: Tally,
  hours: BestFiveHours,
  cap: Cap | null,
): number {
  if (obligation.listing.rules.readings.commitmentsMethod === 'momentByMoment') {
    return momentByMomentRatio(obligation, tally, cap);
  }
  const { best, quotedUs } = hours;
  const passes = best && best.size.gte(exact(obligation.minSize)) && (!cap || cap.admits(best.spread));
  return passes ? shareOfFiveHours(obligation, quotedUs) : 0;
}

export function momentByMomentRatio(obligation: Obligation, tally: Tally, cap: Cap | null): number {
  return shareOfFiveHours(obligation, compliantUs(tally, cap ? widestAdmitted(cap) : Infinity));
}

function verdictOn(ratio: number): CommitmentsResult['verdict'] {
  return ratio >= 1 ? 'met' : ratio > 0 ? 'partlyMet' : 'missed';
}

function scoreCommitments(
  obligation: Obligation,
  tally: Tally,
  hours: BestFiveHours,
  cap: Cap,
  unobservedUs: number,
): CommitmentsResult {
  const ratio = commitmentsRatio(obligation, tally, hours, cap);
  let possibleRatio = cap.basis === 'final' ? ratio : commitmentsRatio(obligation, tally, hours, null);
  if (unobservedUs > 0) possibleRatio = shareOfFiveHours(obligation, hours.quotedUs + unobservedUs);
  return {
    cap: cap.value,
    capBasis: cap.basis,
    ratio,
    possibleRatio,
    lowerBound: possibleRatio > ratio,
    requiredSeconds: obligation.commitmentsUs.div(SECOND_US).valueOf(),
    // Unobserved time may hide a tight, undersized quote, so even a full ratio is not certain then.
    verdict: possibleRatio > ratio || unobservedUs > 0 ? 'undetermined' : verdictOn(ratio),
    restsOnReading: momentByMomentRatio(obligation, tally, cap) < ratio,
  };
}

function scoreStrategy(obligation: Obligation, tally: Tally, cap: Cap, unobservedUs: number): StrategyResult {
  const certainUs = compliantUs(tally, widestAdmitted(cap));
  const possibleUs = cap.basis === 'final' ? certainUs : compliantUs(tally, Infinity);
  const { eachDay, pass } = obligation.listing.schemes.find(({ id }) => id === 'strategy') ?? {};
  return {
    cap: cap.value,
    capBasis: cap.basis,
    compliantSeconds: certainUs / SECOND_US,
    possibleSeconds: (possibleUs + unobservedUs) / SECOND_US,
    requiredSeconds: obligation.strategyUs.div(SECOND_US).valueOf(),
    ...(eachDay && { eachDay }),
    ...(pass?.by === 'everyDay' && { minInstruments: pass.minInstruments ?? null }),
  };
}

function withVenueFigures(day: DayResult, figures: VenueFigures): DayResult {
  const venue: NonNullable<DayResult['venue']> = {};
  for (const name of ['quotedSeconds', 'bestSpread', 'bestSize', 'ratio'] as const) {
    if (figures[name] !== undefined) venue[name] = Number(figures[name]);
  }
  if (Object.keys(venue).length === 0) return day;
  if (day.source !== 'none') return { ...day, venue };

  // The report has no Strategy time, but it cannot have been more than the time quoted.
  const { ratio, quotedSeconds, bestSpread = null, bestSize = null } = venue;
  const possibleSeconds = Math.min(day.strategy.possibleSeconds, quotedSeconds ?? Infinity);
  const settled =
    ratio === undefined ? {} : { ratio, possibleRatio: ratio, lowerBound: false, verdict: verdictOn(ratio) };
  return {
    ...day,
    venue,
    source: 'venue',
    quotedSeconds: quotedSeconds ?? 0,
    bestSpread,
    bestSize,
    commitments: { ...day.commitments, ...settled },
    strategy: { ...day.strategy, possibleSeconds },
  };
}

/** Our own spread enters the formula, so the peers settle no cap until all of our day is observed. */
export function makerSpreadsOf(
  own: BestFiveHours,
  peers: readonly Fraction[],
  unobservedUs: number,
): readonly Fraction[] | undefined {
  if (peers.length === 0 || unobservedUs > 0) return undefined;
  return own.best ? [...peers, own.best.spread] : peers;
}

export function scoreDay(obligation: Obligation, tally: Tally, facts: ScoringFacts = {}): DayResult {
  const { listing, window, counted } = obligation;
  const { peers = [], venue, unobservedUs = 0 } = facts;
  const hours = bestFiveHours(tally, obligation.commitmentsUs);
  const makerSpreads = makerSpreadsOf(hours, peers, unobservedUs);
  const commitmentsCap = capOf(listing, 'commitments', { reported: venue?.commitmentsCap, makerSpreads });
  const strategyCap = capOf(listing, 'strategy', { reported: venue?.strategyCap, makerSpreads });
  const pass = listing.schemes[0]?.pass;
  const passMark = pass?.by === 'meanRatio' && pass.mark;
  const day: DayResult = {
    date: listing.rules.date,
    isin: listing.isin,
    description: listing.instrument.description,
    group: listing.group,
    rulebook: listing.rulebook.id,
    calendar: listing.calendar.data.id,
    unit: listing.spreadUnit,
    minSize: obligation.minSize / MICROS,
    weight: obligation.weight,
    passMark: passMark ? Number(passMark) : null,
    quotedSeconds: hours.quotedUs / SECOND_US,
    bestSpread: hours.best?.spread.valueOf() ?? null,
    bestSize: hours.best?.size.valueOf() ?? null,
    commitments: scoreCommitments(obligation, tally, hours, commitmentsCap, unobservedUs),
    strategy: scoreStrategy(obligation, tally, strategyCap, unobservedUs),
    exemptSeconds: (lengthUs([window]) - lengthUs(counted)) / SECOND_US,
    unobservedSeconds: unobservedUs / SECOND_US,
    coverage: unobservedUs > 0 ? 'incomplete' : 'complete',
    source: unobservedUs >= lengthUs(counted) ? 'none' : 'quotes',
  };
  return venue ? withVenueFigures(day, venue) : day;
}
