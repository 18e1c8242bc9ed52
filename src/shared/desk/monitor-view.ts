import type { DayChartView, MonitorView } from './api';
import { countingNow } from './counting';
import type { Desk } from './desk';
import { estimatesOf } from './estimate-log';
import { advisedUnder, monitorOf, type Monitor, type SchemeMonitor } from './monitor';
import { stripOf, underCap, type Stretch } from './strip';
import { blocksOf, type BookBlock } from '../obligations/forecast/book-blocks';
import { BLOCK_US } from '../obligations/forecast/book-study';
import { MINUTE_US } from '../market/time';
import { MICROS } from '../market/units';
import { sizeDifferencePct, judgedQuote } from '../obligations/standing';
import type { Steps } from '../base/steps';
import { figuresOf } from '../obligations/evidence';
import { widestWindow } from '../obligations/obligation';
import { studyFor } from './state';
import { shownOutlook, shownRatio } from '../obligations/forecast/shown';
import { othersMid } from './others-book';

export function monitorView(desk: Desk, isin: string): MonitorView | null {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return null;
  const { overall, schemes } = countingNow(desk, isin);
  return {
    counting: overall,
    binding: monitor.forecast.binding.scheme,
    schemes: monitor.schemes.map((scheme, index) => {
      const {
        evidence,
        situation: { obligation, moment },
        outlook,
      } = scheme;
      const day = figuresOf(evidence);
      const quote = judgedQuote(obligation, moment);
      return {
        outlook: { ...outlook, shown: shownOutlook(scheme, 'seconds') },
        ratio: shownRatio([{ day, outlook }]),
        advised: advisedUnder(monitor, scheme, othersMid(desk, isin)),
        counting: schemes[index] ?? overall,
        figures: day,
        now: quote && {
          spread: quote.spread / MICROS,
          size: quote.size / MICROS,
          sizeDifferencePct: sizeDifferencePct(obligation, quote.size, quote.largerSize),
        },
        maxSizeDifferencePct: obligation.sizeDifference?.pct ?? null,
      };
    }),
    unobservedUs: Math.max(...monitor.schemes.map(({ situation }) => situation.unobservedUs)),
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

/** In the unit of `plotted`. A busy instrument has tens of thousands of changes by the close. */
export function* chartSteps(
  monitor: Monitor,
  plotted: SchemeMonitor = monitor.schemes[0],
): Steps<DayChartView> {
  const { obligation, nowUs } = plotted.situation;
  const estimates = estimatesOf(monitor.background.estimates);
  const { quoting } = plotted.evidence;
  const changes = quoting.changes();
  const window = widestWindow(monitor.schemes.map(({ situation }) => situation.obligation));
  const unit = obligation.scheme.spreadUnit;
  const schemes: DayChartView['schemes'] = [];
  let own: Stretch[] = [];
  for (const it of monitor.schemes) {
    yield;
    const strip = stripOf({ ...it.evidence, quoting: { ...quoting, changes: () => changes } });
    if (it === plotted) own = strip;
    const { scheme, title, cap } = it.outlook;
    schemes.push({ scheme, title, plotted: it.outlook.unit === unit, strip: underCap(strip, cap) });
  }

  const blocks = blocksOf(studyFor(monitor.background, obligation));
  const market = new Map(blocks.map((block) => [block.fromUs, middleMakersSpread(block)]));
  const finals = monitor.schemes.map(
    ({
      outlook: {
        cap: { basis, value },
      },
    }) => (basis === 'final' && value !== null ? { low: value, mid: value, high: value } : null),
  );
  const untilUs = Math.min(nowUs, window.toUs);
  const points: DayChartView['points'] = [];
  let stretch = 0;
  // The time before the first estimate is shown under it: it is of the same closing cap.
  let known = Math.max(
    0,
    estimates.findIndex(({ estimate }) => estimate),
  );
  for (let atUs = obligation.window.fromUs; atUs < untilUs; atUs += MINUTE_US) {
    while ((own[stretch]?.toUs ?? Infinity) <= atUs) stretch++;
    while ((estimates[known + 1]?.atUs ?? Infinity) <= atUs) known++;
    // The last point has the estimate that stands now.
    const then = atUs + MINUTE_US >= untilUs ? estimates.at(-1) : estimates[known];
    points.push({
      atUs,
      own: own[stretch]?.spread ?? null,
      market: market.get(atUs - (atUs % BLOCK_US)) ?? null,
      caps: schemes.map(({ scheme }, index) => finals[index] ?? then?.estimate?.bands[scheme] ?? null),
    });
  }
  return { window, untilUs, unit, schemes, points };
}
