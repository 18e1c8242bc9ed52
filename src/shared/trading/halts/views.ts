import { phaseOf } from '../../desk/phases';
import type { Phase } from '../../market/phases';
import type { HaltView, LimitsView, LimitView } from './api';
import {
  limitsOf,
  passingRange,
  thresholdsOf,
  type Limit,
  type References,
  type Thresholds,
} from '../../rulebook/circuit-breakers';
import type { Desk } from '../../desk/desk';
import { lengthUs, overlapUs, without } from '../../market/spans';
import { formatDuration, formatMinute, SECOND_US } from '../../market/time';
import type { HaltType } from '../../protocol/halts';
import type { Listing } from '../../rulebook/listing';
import { haltOf, referencesOf, type Halt } from './slice';
import { widestWindow } from '../../obligations/obligation';

const TITLES: Record<HaltType, string> = {
  static: 'Static circuit breaker',
  dynamic: 'Dynamic circuit breaker',
  suspension: 'Suspended by the venue',
};

function effectOf(desk: Desk, { isin, fromUs, endedUs }: Halt): string {
  const obligations = desk.obligations(isin);
  if (obligations.length === 0) return 'The instrument has no obligation today.';
  const window = widestWindow(obligations);
  const counted = obligations.flatMap((it) => it.counted);
  const toUs = endedUs ?? Math.max(desk.state.nowUs, fromUs + 1);
  if (overlapUs([window], fromUs, toUs) === 0) return 'It is outside the window, so it costs no time.';
  const owed = without([{ fromUs, toUs }], without([{ fromUs: 0, toUs: Infinity }], counted));
  if (owed.length === 0) return 'An accepted exemption covers it.';
  if (endedUs === null && desk.liveQuotes(isin).length > 0)
    return 'Quotes that the venue leaves live go on counting.';
  const time = formatDuration(lengthUs(owed) / SECOND_US);
  return `It has cost ${time} of the window. The hours stay owed unless the venue accepts an exemption.`;
}

function quotesToResume(desk: Desk, { isin, fromUs, endedUs }: Halt): string[] {
  if (endedUs === null || haltOf(desk, isin)) return [];
  return [...desk.instrument(isin).quotes.values()]
    .filter(({ state, sinceUs }) => state === 'suspended' && sinceUs >= fromUs && sinceUs <= endedUs)
    .map(({ quoteId }) => quoteId);
}

export function haltView(desk: Desk, halt: Halt): HaltView {
  return {
    ...halt,
    description: desk.describe(halt.isin),
    title: TITLES[halt.haltType],
    effect: effectOf(desk, halt),
    quotesToResume: quotesToResume(desk, halt),
  };
}

export function haltedWords(desk: Desk, isin: string): string | null {
  const halt = haltOf(desk, isin);
  if (!halt) return null;
  const end =
    halt.expectedEndUs === null ? 'no end given' : `expected to end at ${formatMinute(halt.expectedEndUs)}`;
  return `Halted: ${TITLES[halt.haltType].toLowerCase()}, ${end}`;
}

function thresholdWords({ type, measuredIn }: Limit, thresholds: Thresholds): string {
  const pct = type === 'static' ? thresholds.staticPct : thresholds.dynamicPct;
  return measuredIn === 'price' ? `${pct}% of price` : `${pct}% of yield and ${thresholds.basisPoints} bp`;
}

function limitView(
  listing: Listing,
  references: References,
  thresholds: Thresholds,
  limit: Limit,
): LimitView {
  const { type, against } = limit;
  const reference = against === 'previousDay' ? references.previousDay : references[against]?.price;
  const { low, high } = passingRange(listing, limit);
  return {
    type,
    against,
    reference: listing.formatPrice(reference ?? 0),
    low: listing.formatPrice(low),
    high: Number.isSafeInteger(high) ? listing.formatPrice(high) : 'None',
    threshold: thresholdWords(limit, thresholds),
  };
}

function notesOn(phase: Phase, references: References, limits: readonly Limit[]): string[] {
  const lacks = (type: Limit['type']): boolean => !limits.some((limit) => limit.type === type);
  return [
    lacks('static') && 'No static limit is known: the venue has given no reference, or it is zero.',
    lacks('dynamic') &&
      'No dynamic limit is known: there is no recent trade or composite with a yield other than zero.',
    Object.keys(references.changed ?? {}).length > 0 && 'A venue notice has changed the thresholds.',
    phase === 'offer' && 'In the offer phase a trip is reported but halts nothing.',
  ].filter((note) => note !== false);
}

export function limitsView(desk: Desk, isin: string): LimitsView | null {
  const listing = desk.terms.get(isin)?.listing;
  if (!listing) return null;
  const references = referencesOf(desk, isin);
  const thresholds = thresholdsOf(listing, references.changed);
  const halt = haltOf(desk, isin);
  const common = { quotedIn: listing.quotedIn, halt: halt && haltView(desk, halt) };
  if (!thresholds) {
    const { breakers } = listing.rulebook;
    const notes = [
      breakers
        ? `Circuit breakers do not apply under ${breakers.minDaysToMaturity} days to maturity.`
        : "This market's rulebook gives no circuit breakers.",
    ];
    return { ...common, limits: [], notes };
  }
  const limits = limitsOf(listing, references, desk.state.nowUs);
  return {
    ...common,
    limits: limits.map((limit) => limitView(listing, references, thresholds, limit)),
    notes: notesOn(phaseOf(desk, isin), references, limits),
  };
}
