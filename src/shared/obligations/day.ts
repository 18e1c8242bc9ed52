// One instrument's day under one scheme, from its tally. `figuresOf` in evidence.ts is the way here.
import type Fraction from 'fraction.js';
import { lengthUs } from '../market/spans';
import { SECOND_US } from '../market/time';
import { exact, MICROS, type Micros } from '../market/units';
import { capOf, widestAdmitted, type Cap } from './caps';
import type { Tally } from './ledger';
import { isSpoilable, type Obligation } from './obligation';
import { timeWithinUs } from './time-by-spread';
import { REPORTED_FIGURES, type Reported } from './reported';
import { bestHours, type BestHours } from './best-hours';
import type { DayVerdict, SchemeDay } from './results';
import { periodOf } from './periods';

export interface ScoringFacts {
  /** The other makers' best-hours spreads. */
  peers?: readonly Fraction[] | undefined;
  venue?: Reported | null;
  /** Counted time that nobody observed, which includes what is left of a day in progress. */
  unobservedUs?: number;
}

/** Time with adequate, comparable sizes and a spread of at most `widest`. */
export function compliantUs(tally: Tally, widest: Micros): number {
  return timeWithinUs(tally.adequate, widest);
}

export function shareOfDay({ requiredUs }: Obligation, elapsedUs: number): number {
  return requiredUs.n === 0n ? 1 : Math.min(elapsedUs / requiredUs.valueOf(), 1);
}

/** Under `cap`, or under any cap at all where it is null. */
function bestHoursRatio(obligation: Obligation, { best, quotedUs }: BestHours, cap: Cap | null): number {
  const passes = best && best.size.gte(exact(obligation.minSize)) && (!cap || cap.admits(best.spread));
  return passes ? shareOfDay(obligation, quotedUs) : 0;
}

function verdictOn(ratio: number): DayVerdict {
  return ratio >= 1 ? 'met' : ratio > 0 ? 'partlyMet' : 'missed';
}

/** For a day of which nothing was observed. */
function standingIn(day: SchemeDay, venue: NonNullable<SchemeDay['venue']>): SchemeDay {
  const { ratio, quotedSeconds, mostSeconds, bestSpread = null, bestSize = null } = venue;
  const { requiredSeconds } = day;
  const possibleSeconds = Math.min(day.possibleSeconds, quotedSeconds ?? mostSeconds ?? Infinity);
  const shown = {
    ...day,
    venue,
    source: 'venue',
    quotedSeconds: quotedSeconds ?? 0,
    bestSpread,
    bestSize,
    possibleSeconds,
  } as const;
  if (ratio === undefined) {
    if (isSpoilable(day) || possibleSeconds >= requiredSeconds) return shown;
    const open = possibleSeconds > 0;
    return {
      ...shown,
      possibleRatio: possibleSeconds / requiredSeconds,
      lowerBound: open,
      verdict: open ? 'undetermined' : 'missed',
    };
  }
  const settled = { ...shown, ratio, possibleRatio: ratio, lowerBound: false, verdict: verdictOn(ratio) };
  if (day.method === 'bestHours') return settled;
  // A full ratio does not say by how much the time was exceeded.
  const compliantSeconds = ratio * requiredSeconds;
  return {
    ...settled,
    compliantSeconds,
    possibleSeconds: ratio < 1 ? compliantSeconds : Math.max(compliantSeconds, possibleSeconds),
  };
}

function withVenueFigures(day: SchemeDay, reported: Reported): SchemeDay {
  const venue: NonNullable<SchemeDay['venue']> = {};
  for (const name of [...REPORTED_FIGURES, 'mostSeconds'] as const) {
    if (reported[name] !== undefined) venue[name] = Number(reported[name]);
  }
  if (Object.keys(venue).length === 0) return day;
  return day.source === 'none' ? standingIn(day, venue) : { ...day, venue };
}

/** Our own spread enters the formula, so the peers settle no cap until all of our day is observed. */
export function makerSpreadsOf(
  own: BestHours,
  peers: readonly Fraction[],
  unobservedUs: number,
): readonly Fraction[] | undefined {
  if (peers.length === 0 || unobservedUs > 0) return undefined;
  return own.best ? [...peers, own.best.spread] : peers;
}

export function scoreDay(obligation: Obligation, tally: Tally, facts: ScoringFacts = {}): SchemeDay {
  const { listing, scheme, window, counted } = obligation;
  const { peers = [], venue, unobservedUs = 0 } = facts;
  const { pass } = scheme;
  const averaged = scheme.method === 'bestHours';
  const own = bestHours(tally, obligation.bestHoursUs);
  const hours =
    averaged && !obligation.requiredUs.equals(obligation.bestHoursUs)
      ? bestHours(tally, obligation.requiredUs)
      : own;
  const cap = capOf(obligation, {
    reported: venue?.cap,
    makerSpreads: makerSpreadsOf(own, peers, unobservedUs),
  });
  const final = cap.basis === 'final';

  const certainUs = compliantUs(tally, widestAdmitted(cap));
  const possibleUs = (final ? certainUs : compliantUs(tally, Infinity)) + unobservedUs;
  const momentsRatio = shareOfDay(obligation, certainUs);
  const ratio = averaged ? bestHoursRatio(obligation, hours, cap) : momentsRatio;
  // Unobserved time may hide a tight, undersized quote, so even a full ratio is not certain then.
  const inDoubt = unobservedUs > 0 && isSpoilable(scheme);
  const possibleRatio = inDoubt
    ? shareOfDay(obligation, hours.quotedUs + unobservedUs)
    : averaged
      ? bestHoursRatio(obligation, hours, final ? cap : null)
      : shareOfDay(obligation, possibleUs);

  const day: SchemeDay = {
    date: listing.rules.date,
    isin: listing.isin,
    description: listing.instrument.description,
    market: listing.rulebook.market,
    scheme: scheme.id,
    title: scheme.title,
    method: scheme.method,
    time: scheme.time,
    judgedBy: pass.by,
    judgedOver: scheme.period,
    group: scheme.group,
    rulebook: listing.rulebook.id,
    calendar: listing.calendar.data.id,
    unit: scheme.spreadUnit,
    minSize: obligation.minSize / MICROS,
    weight: obligation.weight,
    requiredSeconds: obligation.requiredUs.div(SECOND_US).valueOf(),
    cap: cap.value,
    capBasis: cap.basis,
    quotedSeconds: hours.quotedUs / SECOND_US,
    bestSpread: hours.best?.spread.valueOf() ?? null,
    bestSize: hours.best?.size.valueOf() ?? null,
    compliantSeconds: certainUs / SECOND_US,
    possibleSeconds: possibleUs / SECOND_US,
    ratio,
    possibleRatio,
    lowerBound: possibleRatio > ratio,
    verdict: possibleRatio > ratio || inDoubt ? 'undetermined' : verdictOn(ratio),
    methodIsOpen: scheme.methodIsOpen,
    restsOnReading: scheme.methodIsOpen && momentsRatio < ratio,
    passMark: pass.by === 'meanRatio' && pass.mark ? Number(pass.mark) : null,
    exemptSeconds: (lengthUs([window]) - lengthUs(counted)) / SECOND_US,
    unobservedSeconds: unobservedUs / SECOND_US,
    coverage: unobservedUs > 0 ? 'incomplete' : 'complete',
    source: unobservedUs >= lengthUs(counted) ? 'none' : 'quotes',
  };
  if (scheme.eachDay) day.eachDay = true;
  if (pass.by === 'everyDay' && pass.minInstruments !== undefined) day.minInstruments = pass.minInstruments;
  const holidays = listing.rulebook.holidays?.filter(
    (date) => periodOf(scheme.period, date).name === periodOf(scheme.period, day.date).name,
  );
  if (holidays?.length) day.holidays = holidays;
  return venue ? withVenueFigures(day, venue) : day;
}
