// The day's closing caps, from what a participant can see: the book less its own quotes, and past reports.
import { HOUR_US, type EpochUs } from '../../market/time';
import { capRuleOf, floorOf, type ObligationName } from '../caps';
import type { Tally } from '../ledger';
import type { Obligation } from '../obligation';
import { bookCap, othersSpreads } from './book-cap';
import type { BookStudy } from './book-study';
import type { Calibration, Guess } from './calibration';
import { kindOf, ownSpreadOf } from './calibration-sample';
import type { CapBand, CapEstimate } from './types';

/** Standard deviations either side of the middle, for a band that holds nine caps in ten. */
const BAND_DEVIATIONS = 1.645;
const MATERIAL_SHARE = 0.02;

export interface Evidence {
  nowUs: EpochUs;
  ownTally: Tally;
  calibration: Calibration;
}

function rounded(value: number): number {
  return Number(value.toPrecision(4));
}

function bandOf({ mean, deviation }: Guess, floor: number): CapBand {
  const at = (deviations: number): number =>
    Math.max(floor, rounded(Math.exp(mean + deviations * deviation)));
  return { low: at(-BAND_DEVIATIONS), mid: at(0), high: at(BAND_DEVIATIONS) };
}

/** Null where neither the book nor a past report says anything. */
export function estimateCaps(
  study: BookStudy,
  obligation: Obligation,
  evidence: Evidence,
): CapEstimate | null {
  const { nowUs, ownTally, calibration } = evidence;
  const { listing, window } = obligation;
  const others = othersSpreads(study, obligation, nowUs) ?? [];
  const own = ownSpreadOf(ownTally, obligation);
  const hour = Math.max(1, Math.round((Math.min(nowUs, window.toUs) - window.fromUs) / HOUR_US));
  const hoursLeft = Math.max(0, window.toUs - nowUs) / HOUR_US;

  const guess = (name: ObligationName): Guess | null => {
    const cap = bookCap(obligation, name, others, own);
    if (!cap) return calibration.usualCap(kindOf(listing), listing.isin, name);
    const { mean, deviation } = calibration.bookError(kindOf(listing), listing.isin, name, hour, hoursLeft);
    return { mean: Math.log(cap) + mean, deviation };
  };
  const band = (name: ObligationName): CapBand | null => {
    const found = capRuleOf(listing, name).formula === 'fixed' ? null : guess(name);
    return found && bandOf(found, floorOf(listing, name)?.valueOf() ?? 0);
  };
  const [commitments, strategy] = [band('commitments'), band('strategy')];
  return commitments || strategy ? { commitments, strategy, reports: calibration.reports } : null;
}

function bandMoved(before: CapBand | null, after: CapBand | null): boolean {
  if (!before || !after) return before !== after;
  return (['low', 'mid', 'high'] as const).some(
    (at) => Math.abs(after[at] - before[at]) > MATERIAL_SHARE * before[at],
  );
}

export function changedMaterially(before: CapEstimate | null, after: CapEstimate): boolean {
  if (!before || before.reports !== after.reports) return true;
  return bandMoved(before.commitments, after.commitments) || bandMoved(before.strategy, after.strategy);
}
