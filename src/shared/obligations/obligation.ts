import Fraction from 'fraction.js';
import { InputError } from '../base/errors';
import { bankCalendarOf } from '../market/calendars';
import { lengthUs, without, type Span } from '../market/spans';
import { durationUs } from '../market/time';
import { toMicros, type Micros } from '../market/units';
import type { DayRules } from '../rulebook/day-rules';
import { listingsOn, type Listing } from '../rulebook/listing';
import { covers, exemptSpan, type Exemption } from './exemption';
import type { Scheme } from '../rulebook/schemes';
import { groupBy } from '../base/collections';

/** What one scheme requires of one instrument on one working day. */
export interface Obligation {
  listing: Listing;
  scheme: Scheme;
  window: Span;
  /** The window less accepted exemptions: the only time that counts. */
  counted: Span[];
  minSize: Micros;
  weight: number;
  /** After exemptions. */
  requiredUs: Fraction;
  bestHoursUs: Fraction;
  /** As a share of the side that the readings name. Null where any sizes are comparable. */
  sizeDifference: { pct: number; of: 'smaller' | 'larger' } | null;
  /** The same for the instrument's schemes that count quotes alike, so that a quote is worked out once for all. */
  ledgerKey: string;
}

export interface ObligationOptions {
  /** Keeps a scheme that asks for no time, which the first release's results have figures for. */
  withIdle?: boolean;
}

function minimumSize(listing: Listing, { minSize }: Scheme): Micros {
  if (minSize !== null) return toMicros(minSize);
  throw new InputError(
    `${listing.isin} has no minimum size on ${listing.rules.date}: ${listing.rulebook.id} takes it from the instrument list`,
  );
}

export function timeUs(time: string, window: Span): Fraction {
  return time.endsWith('%')
    ? new Fraction(time.slice(0, -1)).mul(lengthUs([window])).div(100)
    : new Fraction(durationUs(time));
}

function countAlike(a: Scheme, b: Scheme): boolean {
  return (
    a.window.from === b.window.from &&
    a.window.to === b.window.to &&
    a.spreadUnit === b.spreadUnit &&
    a.minSize === b.minSize &&
    a.sizeDifferencePct === b.sizeDifferencePct &&
    a.twoWay === b.twoWay &&
    a.venues?.join() === b.venues?.join()
  );
}

/** Whether the same quotes give the same ledger under both. `same` compares parts of the rules by their content. */
export function tallyAlike(a: Obligation, b: Obligation, same: (a: object, b: object) => boolean): boolean {
  const [was, is] = [a.listing, b.listing];
  return (
    a.ledgerKey === b.ledgerKey &&
    a.minSize === b.minSize &&
    countAlike(a.scheme, b.scheme) &&
    a.counted.length === b.counted.length &&
    a.counted.every(
      ({ fromUs, toUs }, at) => fromUs === b.counted[at]?.fromUs && toUs === b.counted[at].toUs,
    ) &&
    was.settlement === is.settlement &&
    same(was.rules.readings, is.rules.readings) &&
    same(was.classRules, is.classRules) &&
    same(was.calendar.data, is.calendar.data) &&
    same(was.instrument, is.instrument)
  );
}

/** Null where exemptions leave nothing of the scheme's window. `exemptions` are accepted ones. */
export function obligationOf(
  listing: Listing,
  scheme: Scheme,
  exemptions: readonly Exemption[] = [],
): Obligation | null {
  const { date, readings } = listing.rules;
  const window = { fromUs: listing.instantOf(scheme.window.from), toUs: listing.instantOf(scheme.window.to) };
  const applying = exemptions.filter((it) => it.date === date && covers(it, listing));
  const counted = without(
    [window],
    applying.map((exemption) => exemptSpan(exemption, listing, window)),
  );
  if (counted.length === 0) return null;

  const shrinks = readings.partDayExemption === 'shrinksDay';
  const share = shrinks ? new Fraction(lengthUs(counted), lengthUs([window])) : new Fraction(1);
  const { pass, sizeDifferencePct } = scheme;
  return {
    listing,
    scheme,
    window,
    counted,
    minSize: minimumSize(listing, scheme),
    weight: pass.by === 'meanRatio' && pass.equalWeights ? 1 : Number(listing.instrument.weightPct ?? 1),
    requiredUs: share.mul(timeUs(scheme.time, window)),
    bestHoursUs: share.mul(timeUs(scheme.bestHoursTime, window)),
    sizeDifference:
      sizeDifferencePct === null ? null : { pct: Number(sizeDifferencePct), of: readings.sizeDifferenceBase },
    ledgerKey: (listing.schemes.find((other) => countAlike(other, scheme)) ?? scheme).id,
  };
}

/** In the rulebook's order. None where the day is no working day for the instrument. */
export function obligationsOf(
  listing: Listing,
  exemptions: readonly Exemption[] = [],
  { withIdle }: ObligationOptions = {},
): Obligation[] {
  const { date, country } = listing.rules;
  if (listing.instrument.assigned === false) return [];
  if (country && !bankCalendarOf(country).isBusinessDay(date)) return [];
  return listing.schemes
    .flatMap((scheme) => obligationOf(listing, scheme, exemptions) ?? [])
    .filter(({ requiredUs }) => withIdle || requiredUs.n > 0n);
}

export function obligationsOn(rules: DayRules, exemptions: readonly Exemption[] = []): Obligation[] {
  return listingsOn(rules).flatMap((listing) => obligationsOf(listing, exemptions));
}

/** One of an instrument's obligations for each ledger that they need. */
export function oneForEachLedger(obligations: readonly Obligation[]): Obligation[] {
  return Array.from(groupBy(obligations, ({ ledgerKey }) => ledgerKey).values(), ([first]) => first);
}

/** From the first opening to the last close. */
export function widestWindow(obligations: readonly Obligation[]): Span {
  return {
    fromUs: Math.min(...obligations.map(({ window }) => window.fromUs)),
    toUs: Math.max(...obligations.map(({ window }) => window.toUs)),
  };
}

/** The size that is enough for all of them; 0 where none asks for any. */
export function largestMinSize(obligations: readonly Obligation[]): Micros {
  return Math.max(0, ...obligations.map(({ minSize }) => minSize));
}

/** Whether a tight, undersized quote can take the day to zero, on any reading of the scheme. */
export function isSpoilable({ method, methodIsOpen }: Pick<Scheme, 'method' | 'methodIsOpen'>): boolean {
  return method === 'bestHours' || methodIsOpen;
}

/** Whether a long day makes up for a short one. */
export function banksHours({ pass, eachDay }: Scheme): boolean {
  return pass.by === 'totalTime' && !eachDay;
}
