import type { DayChartView, MonitorView } from './api';
import { countingNow } from './counting';
import type { Desk } from './desk';
import { monitorOf, type Monitor } from './monitor';
import { stripOf, underCap, type Stretch } from './strip';
import { BLOCK_US, type BookBlock } from '../obligations/forecast/book-study';
import type { CapBand } from '../obligations/forecast/types';
import { MINUTE_US } from '../market/time';
import { MICROS } from '../market/units';
import type { ObligationName } from '../obligations/caps';
import { sizeDifferencePct } from '../obligations/standing';
import type { Steps } from '../base/steps';
import { figuresOf } from '../obligations/evidence';

export function monitorView(desk: Desk, isin: string): MonitorView | null {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return null;
  const { obligation, moment, unobservedUs } = monitor.situation;
  const { tightest } = moment;
  return {
    counting: countingNow(desk, isin),
    forecast: monitor.forecast,
    figures: figuresOf(monitor.evidence),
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

export function* dayChartSteps(desk: Desk, isin: string): Steps<DayChartView | null> {
  const monitor = monitorOf(desk, isin);
  return monitor && (yield* chartSteps(monitor));
}

/** A busy instrument has tens of thousands of changes by the close. */
export function* chartSteps(monitor: Monitor): Steps<DayChartView> {
  const { obligation, nowUs } = monitor.situation;
  const { estimates, study } = monitor.background;
  const { evidence } = monitor;
  const changes = evidence.quoting.changes();
  const unpacked = { ...evidence, quoting: { ...evidence.quoting, changes: () => changes } };
  const stripFor = (name: ObligationName): Stretch[] => stripOf(unpacked, name);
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
    while ((tightest[stretch]?.toUs ?? Infinity) <= atUs) stretch++;
    while ((estimates[known + 1]?.atUs ?? Infinity) <= atUs) known++;
    // The last point has the estimate that stands now.
    const then = atUs + MINUTE_US >= untilUs ? estimates.at(-1) : estimates[known];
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
