import Fraction from 'fraction.js';
import { InputError } from '../base/errors';
import { bankCalendarOf } from '../market/calendars';
import { lengthUs, without, type Span } from '../market/spans';
import { durationUs } from '../market/time';
import { toMicros, type Micros } from '../market/units';
import type { DayRules } from '../rulebook/day-rules';
import { listingsOn, type Listing } from '../rulebook/listing';
import { covers, exemptSpan, type Exemption } from './exemption';

/** What one instrument requires on one working day. */
export interface Obligation {
  listing: Listing;
  window: Span;
  /** The window less accepted exemptions: the only time that counts. */
  counted: Span[];
  minSize: Micros;
  weight: number;
  /** The Commitments' 5:00 and the Strategy's 4:15, after exemptions. */
  commitmentsUs: Fraction;
  strategyUs: Fraction;
  /** The 50% rule, as a share of the side that the readings name. */
  sizeDifference: { pct: number; of: 'smaller' | 'larger' };
}

function minimumSize({ rules, rulebook, instrument, schemes }: Listing): Micros {
  const size = schemes[0]?.minSize;
  if (size) return toMicros(size);
  throw new InputError(
    `${instrument.isin} has no minimum size on ${rules.date}: ${rulebook.id} takes it from the instrument list`,
  );
}

export function windowOf(listing: Listing): Span {
  const { offer, closed } = listing.rulebook.phases;
  const { from, to } = listing.schemes[0]?.window ?? { from: offer, to: closed };
  return { fromUs: listing.instantOf(from), toUs: listing.instantOf(to) };
}

/** Null where the day is no working day for the instrument. `exemptions` are accepted ones. */
export function obligationOf(listing: Listing, exemptions: readonly Exemption[] = []): Obligation | null {
  const { date, readings, country } = listing.rules;
  const [commitments, strategy = commitments] = listing.schemes;
  if (!commitments || !strategy) return null;
  if (listing.instrument.assigned === false) return null;
  if (country && !bankCalendarOf(country).isBusinessDay(date)) return null;

  const window = windowOf(listing);
  const applying = exemptions.filter((it) => it.date === date && covers(it, listing));
  const counted = without(
    [window],
    applying.map((exemption) => exemptSpan(exemption, window)),
  );
  if (counted.length === 0) return null;

  const shrinks = readings.partDayExemption === 'shrinksDay';
  const share = shrinks ? new Fraction(lengthUs(counted), lengthUs([window])) : new Fraction(1);
  return {
    listing,
    window,
    counted,
    minSize: minimumSize(listing),
    weight:
      commitments.pass.by === 'meanRatio' && commitments.pass.equalWeights
        ? 1
        : Number(listing.instrument.weightPct ?? 1),
    commitmentsUs: share.mul(durationUs(commitments.time)),
    strategyUs: share.mul(durationUs(strategy.time)),
    sizeDifference: { pct: Number(strategy.sizeDifferencePct), of: readings.sizeDifferenceBase },
  };
}

export function obligationsOn(rules: DayRules, exemptions: readonly Exemption[] = []): Obligation[] {
  return listingsOn(rules).flatMap((listing) => obligationOf(listing, exemptions) ?? []);
}
