// The day's closing caps, from what a participant can see.
import { z } from 'zod';
import { sum } from '../collections';
import type { EpochUs } from '../market/time';
import { capRuleOf, floorOf, type ObligationName } from '../obligations/caps';
import type { Tally } from '../obligations/ledger';
import type { Obligation } from '../obligations/obligation';
import type { VenueFigures } from '../protocol/reports';
import type { Listing } from '../rulebook/listing';
import type { BookStudy } from './book-study';
import type { CapBand, CapEstimate } from './types';

export { newBookStudy, studyBook, type BookStudy } from './book-study';

export const lessonSchema = z.looseObject({ isin: z.string() });
export type Lesson = z.infer<typeof lessonSchema>;
export interface Calibration {
  days: number;
}

export function calibrate(pastDays: readonly (readonly Lesson[])[]): Calibration {
  return { days: pastDays.length };
}

export function lessonFromReport(listing: Listing, venue: VenueFigures): Lesson | null {
  return venue.commitmentsCap ? { isin: listing.isin } : null;
}

export function lessonOf(
  _study: BookStudy,
  obligation: Obligation,
  _ownTally: Tally,
  venue: VenueFigures,
): Lesson | null {
  return lessonFromReport(obligation.listing, venue);
}

export function marketSpreadNow({ samples }: BookStudy): number | null {
  const spreads = samples.at(-1)?.spreads;
  return spreads?.[spreads.length >> 1] ?? null;
}

/** Uncalibrated so far: the cap's formula on the spreads seen, with a wide band. */
export function estimateCaps(
  { samples }: BookStudy,
  { listing }: Obligation,
  { nowUs }: { nowUs: EpochUs; ownTally: Tally; calibration: Calibration },
): CapEstimate | null {
  if (samples.filter(({ atUs }) => atUs <= nowUs).length < 5) return null;
  const bandOf = (name: ObligationName): CapBand | null => {
    const rule = capRuleOf(listing, name);
    if (rule.formula === 'fixed') return null;
    const count = rule.formula === 'meanOfTightest' ? rule.count : Infinity;
    const mean = sum(
      samples,
      ({ spreads }) => sum(spreads.slice(0, count), (it) => it) / Math.min(count, spreads.length),
    );
    const cap = (mean / samples.length) * ('factor' in rule ? Number(rule.factor) : 1.2);
    const floor = floorOf(listing, name)?.valueOf() ?? 0;
    return { low: Math.max(floor, cap * 0.8), mid: Math.max(floor, cap), high: Math.max(floor, cap * 1.25) };
  };
  return { commitments: bandOf('commitments'), strategy: bandOf('strategy'), reports: 0 };
}

const MATERIAL = 0.02;

function bandMoved(before: CapBand | null, after: CapBand | null): boolean {
  if (!before || !after) return before !== after;
  return (['low', 'mid', 'high'] as const).some(
    (at) => Math.abs(after[at] - before[at]) > MATERIAL * before[at],
  );
}

export function changedMaterially(before: CapEstimate | null, after: CapEstimate): boolean {
  if (!before || before.reports !== after.reports) return true;
  return bandMoved(before.commitments, after.commitments) || bandMoved(before.strategy, after.strategy);
}
