import Fraction from 'fraction.js';
import { sum } from '../base/collections';
import { exact, MICROS, type Micros } from '../market/units';
import type { Listing } from '../rulebook/listing';
import type { CapRule } from '../rulebook/schema';
import type { Obligation } from './obligation';

export type CapBasis = 'final' | 'estimate' | 'floor' | 'unknown';

export interface Cap {
  basis: CapBasis;
  /** For display; `admits` decides. */
  value: number | null;
  admits(spread: Fraction): boolean;
}

const UNKNOWN_CAP: Cap = { basis: 'unknown', value: null, admits: () => false };

export function capAt(basis: CapBasis, limit: Fraction, strict = false): Cap {
  return {
    basis,
    value: limit.valueOf(),
    admits: (spread) => (strict ? spread.lt(limit) : spread.lte(limit)),
  };
}

export function floorOf({ scheme }: Obligation): Fraction | null {
  return scheme.floor ? new Fraction(scheme.floor) : null;
}

function total(values: readonly Fraction[]): Fraction {
  return values.reduce((sum, value) => sum.add(value), new Fraction(0));
}

function mean(values: readonly Fraction[]): Fraction {
  return total(values).div(values.length);
}

function meanPlusDeviation(listing: Listing, spreads: readonly Fraction[]): Cap {
  const centre = mean(spreads);
  const square = (spread: Fraction): Fraction => spread.sub(centre).mul(spread.sub(centre));
  const sample = listing.rules.readings.standardDeviation === 'sample' && spreads.length > 1;
  const variance = total(spreads.map(square)).div(spreads.length - (sample ? 1 : 0));
  return {
    basis: 'final',
    value: centre.valueOf() + Math.sqrt(variance.valueOf()),
    // Squares, since with one other maker the cap equals the wider spread exactly and a root would round.
    admits: (spread) => spread.lte(centre) || square(spread).lte(variance),
  };
}

export function formulaCap(listing: Listing, rule: CapRule, spreads: readonly Fraction[]): Cap {
  switch (rule.formula) {
    case 'supplied':
      return UNKNOWN_CAP;
    case 'fixed':
      return capAt('final', new Fraction(rule.value), rule.strict);
    case 'mean':
      return capAt('final', mean(spreads).mul(rule.factor));
    case 'meanOfTightest':
      return capAt(
        'final',
        mean([...spreads].sort((a, b) => a.compare(b)).slice(0, rule.count)).mul(rule.factor),
      );
    case 'meanPlusDeviation':
      return meanPlusDeviation(listing, spreads);
  }
}

/** A maker's spread in the class's unit. One that is there only part of the time weighs less than 1. */
export interface WeightedSpread {
  spread: number;
  weight: number;
}

/** `formulaCap` in floats, for estimates. */
export function approximateCap(
  listing: Listing,
  rule: Exclude<CapRule, { formula: 'fixed' | 'supplied' }>,
  makers: readonly WeightedSpread[],
): number {
  let room = rule.formula === 'meanOfTightest' ? rule.count : Infinity;
  let count = 0;
  let total = 0;
  for (const { spread, weight } of room < Infinity
    ? makers.toSorted((a, b) => a.spread - b.spread)
    : makers) {
    const taken = Math.min(weight, room);
    room -= taken;
    count += taken;
    total += taken * spread;
  }
  const centre = total / count;
  if (rule.formula !== 'meanPlusDeviation') return centre * Number(rule.factor);
  const sample = listing.rules.readings.standardDeviation === 'sample' && count >= 2;
  const squares = sum(makers, (it) => it.weight * (it.spread - centre) ** 2);
  return centre + Math.sqrt(squares / (count - (sample ? 1 : 0)));
}

interface CapEvidence {
  /** The cap in the venue's report. */
  reported?: string | undefined;
  /** Every maker's best-hours spread, the firm's own included if it quoted. */
  makerSpreads?: readonly Fraction[] | undefined;
}

/** What is known for certain about a cap. Estimates are the forecast's business. */
export function capOf(obligation: Obligation, evidence: CapEvidence = {}): Cap {
  const {
    listing,
    scheme: { cap: rule },
  } = obligation;
  const fixed = rule.formula === 'fixed';
  if (evidence.reported) return capAt('final', new Fraction(evidence.reported), fixed && rule.strict);
  if (fixed) return formulaCap(listing, rule, []);
  const floor = floorOf(obligation);
  if (rule.formula === 'supplied' || !evidence.makerSpreads?.length)
    return floor ? capAt('floor', floor) : UNKNOWN_CAP;
  const formula = formulaCap(listing, rule, evidence.makerSpreads);
  return floor && !formula.admits(floor) ? capAt('final', floor) : formula;
}

/** The widest spread of a single quote that passes, or -1 where none does. */
export function widestAdmitted(cap: Cap): Micros {
  if (cap.value === null) return -1;
  let spread = Math.floor(cap.value * MICROS) + 1;
  while (spread >= 0 && !cap.admits(exact(spread))) spread--;
  return spread;
}
