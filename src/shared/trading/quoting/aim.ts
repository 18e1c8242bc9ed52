// How wide and how large to quote. The forecast is dear, so an aim says how long it holds.
import type { Desk } from '../../desk/desk';
import { monitorOf } from '../../desk/monitor';
import { othersMid } from '../../desk/others-book';
import { forecastDay } from '../../obligations/forecast/forecast';
import { sizeOnStep } from '../../obligations/forecast/prices';
import type { Advice, CapBand, Situation } from '../../obligations/forecast/types';
import { HOUR_US, MINUTE_US, SECOND_US, type EpochUs } from '../../market/time';
import { MICROS, toMicros, type Micros } from '../../market/units';

import type { Listing } from '../../rulebook/listing';
import type { Status } from './events';
import { held } from './reference';
import type { Run } from './slice';

const REVIEW_US = 5 * MINUTE_US;
const SOONEST_REVIEW_US = 5 * SECOND_US;
/** With less than this to spare, "just compliant" stops waiting for a cap estimate. */
const SPARE_US = HOUR_US;
const DONE = 'Hours in';

export interface Shape {
  /** In the class's unit. */
  spread: Micros;
  size: Micros;
}

export interface Aim {
  /** Or why not to quote. */
  shape: Shape | Status;
  untilUs: EpochUs;
}

function idle(label: string, words: string): Status {
  return { state: 'idle', label, words };
}

/**
 * By default one step over the obligation's minimum: at the minimum itself, the moment after a partial fill would
 * take the best hours' average size under it and zero the day.
 */
export function plannedSize(desk: Desk, listing: Listing, { plan }: Pick<Run, 'plan'>): Micros {
  if (plan.size) return toMicros(plan.size);
  const minSize = desk.obligation(listing.isin)?.minSize;
  const cushion = minSize ? listing.lots.sizeStep : 0;
  return sizeOnStep(listing, minSize ?? 0) + cushion;
}

function medianShape(desk: Desk, isin: string, pct: number, size: Micros): Shape | Status {
  const median = desk.instrument(isin).study.typical;
  if (median === null) return held('No spread', "The book has not shown the other makers' spreads yet");
  return { spread: Math.round((median * MICROS * pct) / 100), size };
}

/** Floors and fixed caps are certain, so the margin comes off estimates alone. */
function withMargin(situation: Situation, marginPct: number): Situation {
  const { estimate } = situation;
  if (!estimate) return situation;
  const tighter = (band: CapBand | null): CapBand | null =>
    band && { ...band, low: band.low * (1 - marginPct / 100) };
  return {
    ...situation,
    estimate: {
      ...estimate,
      commitments: tighter(estimate.commitments),
      strategy: tighter(estimate.strategy),
    },
  };
}

function adviceFor(
  situation: Situation,
  run: Run,
  marginPct: number,
): { advice: Advice | null; informed: boolean } {
  // Once done, half the margin must be lost before quoting again, or each new estimate would restart it.
  const margin = run.status?.label === DONE ? marginPct / 2 : marginPct;
  const { both, commitments, strategy } = forecastDay(withMargin(situation, margin));
  const informed = [commitments, strategy].every(
    ({ cap }) => cap.basis === 'estimate' || cap.basis === 'final',
  );
  return { advice: both, informed };
}

function justCompliant(desk: Desk, listing: Listing, run: Run, marginPct: number): Aim {
  const { nowUs } = desk.state;
  const situation = monitorOf(desk, listing.isin)?.situation;
  const soon = (shape: Aim['shape']): Aim => ({ shape, untilUs: nowUs + MINUTE_US });
  if (!situation) return soon(idle('No obligation', 'The instrument has no obligation today'));
  const span = situation.obligation.counted.find(({ toUs }) => toUs > nowUs);
  if (!span || nowUs < span.fromUs)
    return { shape: idle('Outside window', 'Quoting does not count now'), untilUs: span?.fromUs ?? Infinity };

  const { advice, informed } = adviceFor(
    { ...situation, midQuoted: othersMid(desk, listing.isin) },
    run,
    marginPct,
  );
  const reviewUs = Math.min(span.toUs, nowUs + REVIEW_US);
  if (!advice) {
    const shape = idle(DONE, 'More quoting earns nothing now; it starts again if the estimated cap tightens');
    return { shape, untilUs: reviewUs };
  }
  if (!informed && nowUs + SPARE_US < advice.latestStartUs)
    return soon(idle('Studying', 'Waiting for an estimate of the cap; there is time to spare'));
  const size = Math.max(advice.smallestSize, plannedSize(desk, listing, run));
  if (advice.widestSpread === null) return soon(medianShape(desk, listing.isin, 100, size));
  return {
    shape: { spread: advice.widestSpread, size },
    untilUs: Math.min(reviewUs, nowUs + Math.max(SOONEST_REVIEW_US, advice.forUs)),
  };
}

export function aimOf(desk: Desk, listing: Listing, run: Run): Aim {
  const { width } = run.plan;
  if (width.kind === 'justCompliant') return justCompliant(desk, listing, run, width.marginPct);
  const size = plannedSize(desk, listing, run);
  return {
    shape:
      width.kind === 'fixed'
        ? { spread: toMicros(width.spread), size }
        : medianShape(desk, listing.isin, width.pct, size),
    untilUs: desk.state.nowUs + MINUTE_US,
  };
}
