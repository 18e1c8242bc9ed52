import type { DayChartView, MonitorView } from './api';
import { countingNow } from './counting';
import type { Desk } from './desk';
import { figuresOf, monitorOf } from './monitor';
import { unpackChanges } from './packed-changes';
import { stripOf, underCap, type Stretch } from './strip';
import { BLOCK_US, type BookBlock } from '../obligations/forecast/book-study';
import type { CapBand } from '../obligations/forecast/types';
import { MINUTE_US } from '../market/time';
import { MICROS } from '../market/units';
import type { ObligationName } from '../obligations/caps';
import { sizeDifferencePct } from '../obligations/standing';
import { finish, type Steps } from '../base/steps';

export function monitorView(desk: Desk, isin: string): MonitorView | null {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return null;
  const { obligation, moment, unobservedUs } = monitor.situation;
  const { tightest } = moment;
  return {
    counting: countingNow(desk, isin),
    forecast: monitor.forecast,
    figures: figuresOf(desk, obligation),
    window: obligation.window,
    now: tightest && {
      spread: tightest.spread / MICROS,
      size: tightest.size / MICROS,
      sizeDifferencePct: sizeDifferencePct(obligation, tightest.size, tightest.largerSize),
    },
    maxSizeDifferencePct: obligation.sizeDifference.pct,
    unobservedUs,
  };
}

function middleMakersSpread({ totals, samples }: BookBlock): number | null {
  const middle = totals.length >> 1;
  return samples[middle] ? (totals[middle] ?? 0) / samples[middle] : null;
}

export function dayChartView(desk: Desk, isin: string): DayChartView | null {
  return finish(dayChartSteps(desk, isin));
}

/** A busy instrument has tens of thousands of changes by the close. */
export function* dayChartSteps(desk: Desk, isin: string): Steps<DayChartView | null> {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return null;
  const { obligation, nowUs } = monitor.situation;
  const { record, halts, estimates, study } = desk.instrument(isin);
  const day = {
    obligation,
    changes: unpackChanges(record.changes),
    unobserved: desk.unobserved(isin),
    halts,
    untilUs: nowUs,
  };
  const stripFor = (name: ObligationName): Stretch[] => stripOf({ ...day, name, widest: Infinity });
  const finalBand = (name: ObligationName): CapBand | null => {
    const { basis, value } = monitor.forecast[name].cap;
    return basis === 'final' && value !== null ? { low: value, mid: value, high: value } : null;
  };

  const market = new Map(study.blocks.map((block) => [block.fromUs, middleMakersSpread(block)]));
  yield;
  const tightest = stripFor('commitments');
  yield;
  const untilUs = Math.min(nowUs, obligation.window.toUs);
  const points: DayChartView['points'] = [];
  let stretch = 0;
  // The time before the first estimate is shown under it: it is of the same closing cap.
  let known = Math.max(
    0,
    estimates.findIndex(({ estimate }) => estimate),
  );
  for (let atUs = obligation.window.fromUs; atUs < untilUs; atUs += MINUTE_US) {
    // The last point has the estimate that stands now.
    const knownUs = atUs + MINUTE_US >= untilUs ? nowUs : atUs;
    while ((tightest[stretch]?.toUs ?? Infinity) <= atUs) stretch++;
    while ((estimates[known + 1]?.atUs ?? Infinity) <= knownUs) known++;
    const then = estimates[known];
    points.push({
      atUs,
      own: tightest[stretch]?.spread ?? null,
      market: market.get(atUs - (atUs % BLOCK_US)) ?? null,
      commitments: finalBand('commitments') ?? then?.estimate?.commitments ?? null,
      strategy: finalBand('strategy') ?? then?.estimate?.strategy ?? null,
    });
  }
  return {
    window: obligation.window,
    untilUs,
    unit: obligation.listing.spreadUnit,
    strips: {
      commitments: underCap(tightest, monitor.forecast.commitments.cap),
      strategy: underCap(stripFor('strategy'), monitor.forecast.strategy.cap),
    },
    points,
  };
}
