// How wide and how large to quote. The forecast is dear, so an aim says how long it holds.
import type { Desk } from '../../desk/desk';
import { monitorOf } from '../../desk/monitor';
import { othersMid } from '../../desk/others-book';
import { cushionedSize } from '../../obligations/forecast/advised-quote';
import type { CapBand, Situation, SpreadLimit } from '../../obligations/forecast/types';
import { HOUR_US, MINUTE_US, SECOND_US, type EpochUs } from '../../market/time';
import { MICROS, toMicros, type Micros } from '../../market/units';
import type { Listing } from '../../rulebook/listing';
import type { Status } from './events';
import { held } from './reference';
import type { Run } from './slice';
import { studyFor } from '../../desk/state';
import { overlapUs } from '../../market/spans';
import { forecastOf, judged } from '../../obligations/forecast/forecast';
import { countsHere } from '../../desk/counting';

const REVIEW_US = 5 * MINUTE_US;
const SOONEST_REVIEW_US = 5 * SECOND_US;
/** With less than this to spare, "just compliant" stops waiting for a cap estimate. */
const SPARE_US = HOUR_US;
const DONE = 'Hours in';

export interface Shape {
  /** The quote stays within each. */
  spreads: SpreadLimit[];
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

/** The trader's size, or else the advice's. Neither is under `needed`. */
export function plannedSize(
  desk: Desk,
  listing: Listing,
  { plan }: Pick<Run, 'plan'>,
  needed: Micros = 0,
): Micros {
  if (plan.size) return Math.max(needed, toMicros(plan.size));
  return cushionedSize(listing, desk.obligations(listing.isin), needed);
}

function medianShape(desk: Desk, isin: string, pct: number, size: Micros): Shape | Status {
  for (const obligation of desk.obligations(isin)) {
    const median = studyFor(desk.instrument(isin), obligation).typical;
    if (median !== null)
      return {
        spreads: [{ spread: Math.round((median * MICROS * pct) / 100), unit: obligation.scheme.spreadUnit }],
        size,
      };
  }
  return held('No spread', "The book has not shown the other makers' spreads yet");
}

function scaled({ low, mid, high, beforeFloor }: CapBand, by: number): CapBand {
  return {
    low: low * by,
    mid: mid * by,
    high: high * by,
    beforeFloor: beforeFloor && scaled(beforeFloor, by),
  };
}

/** Floors and fixed caps are certain, so the margin comes off estimates alone. */
function withMargin(situation: Situation, marginPct: number): Situation {
  const { estimate, madeBy } = situation;
  return {
    ...situation,
    estimate: estimate && scaled(estimate, 1 - marginPct / 100),
    // Other instruments that are only on course could still leave the group short.
    madeBy: madeBy?.state === 'onCourse' ? null : madeBy,
  };
}

function justCompliant(desk: Desk, listing: Listing, run: Run, marginPct: number): Aim {
  const { nowUs } = desk.state;
  const situations = monitorOf(desk, listing.isin)?.schemes.map(({ situation }) => situation);
  const soon = (shape: Aim['shape']): Aim => ({ shape, untilUs: nowUs + MINUTE_US });
  if (!situations) return soon(idle('No obligation', 'The instrument has no obligation today'));
  const edges = situations.flatMap(({ obligation }) =>
    obligation.counted.flatMap(({ fromUs, toUs }) => [fromUs, toUs]),
  );
  const nextEdgeUs = Math.min(...edges.filter((edgeUs) => edgeUs > nowUs));
  const counting = situations.filter(
    ({ obligation }) => countsHere(desk, obligation) && overlapUs(obligation.counted, nowUs, nowUs + 1) > 0,
  );
  if (counting.length === 0)
    return { shape: idle('Outside window', 'Quoting does not count now'), untilUs: nextEdgeUs };

  // Once done, half the margin must be lost before quoting again, or each new estimate would restart it.
  const margin = run.status?.label === DONE ? marginPct / 2 : marginPct;
  const midQuoted = othersMid(desk, listing.isin);
  const { advice, outlooks } = forecastOf(
    counting.map((it) => judged(withMargin({ ...it, midQuoted }, margin))),
  );
  const reviewUs = Math.min(nextEdgeUs, nowUs + REVIEW_US);
  if (!advice) {
    const shape = idle(DONE, 'More quoting earns nothing now; it starts again if the estimated cap tightens');
    return { shape, untilUs: reviewUs };
  }
  const informed = outlooks.every(({ cap }) => cap.basis === 'estimate' || cap.basis === 'final');
  if (!informed && nowUs + SPARE_US < advice.latestStartUs)
    return soon(idle('Studying', 'Waiting for an estimate of the cap; there is time to spare'));
  const size = plannedSize(desk, listing, run, advice.smallestSize);
  if (advice.limits.length === 0) return soon(medianShape(desk, listing.isin, 100, size));
  return {
    shape: { spreads: advice.limits, size },
    untilUs: Math.min(reviewUs, nowUs + Math.max(SOONEST_REVIEW_US, advice.forUs)),
  };
}

export function aimOf(desk: Desk, listing: Listing, run: Run): Aim {
  const { width } = run.plan;
  if (width.kind === 'justCompliant') return justCompliant(desk, listing, run, width.marginPct);
  const size = plannedSize(desk, listing, run);
  const untilUs = desk.state.nowUs + MINUTE_US;
  if (width.kind === 'firm') return { shape: { spreads: [], size }, untilUs };
  return {
    shape:
      width.kind === 'fixed'
        ? { spreads: [{ spread: toMicros(width.spread), unit: listing.spreadUnit }], size }
        : medianShape(desk, listing.isin, width.pct, size),
    untilUs,
  };
}
