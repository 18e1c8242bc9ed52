// The day's closing caps, from what a participant can see: the book less its own quotes, and past reports.
import { HOUR_US, type EpochUs } from '../../market/time';
import { floorOf } from '../caps';
import type { Tally } from '../ledger';
import type { Obligation } from '../obligation';
import { bookCap, othersSpreads } from './book-cap';
import type { BookStudy } from './book-study';
import type { Calibration, Guess } from './calibration';
import { kindOf, ownSpreadOf } from './calibration-sample';
import { withFloor } from './cap-distribution';
import type { CapBand, CapEstimate } from './types';

/** Standard deviations either side of the middle, for a band that holds nine caps in ten. */
const BAND_DEVIATIONS = 1.645;
const MATERIAL_SHARE = 0.02;

function rounded(value: number): number {
  return Number(value.toPrecision(4));
}

function bandOf({ mean, deviation }: Guess, floor: number): CapBand {
  const at = (deviations: number): number => rounded(Math.exp(mean + deviations * deviation));
  return withFloor({ low: at(-BAND_DEVIATIONS), mid: at(0), high: at(BAND_DEVIATIONS) }, floor);
}

export interface EstimateInput {
  nowUs: EpochUs;
  ownTally: Tally;
  calibration: Calibration;
}

/** Null where the cap is fixed, or neither the book nor a past report says anything. */
export function estimateCap(study: BookStudy, obligation: Obligation, input: EstimateInput): CapBand | null {
  const { nowUs, ownTally, calibration } = input;
  const { listing, scheme, window } = obligation;
  if (scheme.cap.formula === 'fixed') return null;
  const floor = floorOf(obligation)?.valueOf() ?? 0;
  const cap = bookCap(
    obligation,
    othersSpreads(study, obligation, nowUs) ?? [],
    ownSpreadOf(ownTally, obligation),
  );
  if (!cap) {
    const usual = calibration.usualCap(kindOf(obligation), listing.isin);
    return usual && bandOf(usual, floor);
  }
  const hour = Math.max(1, Math.round((Math.min(nowUs, window.toUs) - window.fromUs) / HOUR_US));
  const hoursLeft = Math.max(0, window.toUs - nowUs) / HOUR_US;
  const { mean, deviation } = calibration.bookError(kindOf(obligation), listing.isin, hour, hoursLeft);
  return bandOf({ mean: Math.log(cap) + mean, deviation }, floor);
}

function bandMoved(before: CapBand | undefined, after: CapBand | undefined): boolean {
  if (!before || !after) return before !== after;
  return (['low', 'mid', 'high'] as const).some(
    (at) => Math.abs(after[at] - before[at]) > MATERIAL_SHARE * before[at],
  );
}

export function changedMaterially(before: CapEstimate | null, after: CapEstimate): boolean {
  if (!before || before.reports !== after.reports) return true;
  return Object.keys({ ...before.bands, ...after.bands }).some((id) =>
    bandMoved(before.bands[id], after.bands[id]),
  );
}
