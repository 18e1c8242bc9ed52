// The sums behind one instrument's day, step by step. Every figure comes from the scoring code; this only words it.
import type { Step } from './api';
import { percent } from '../../obligations/forecast/words';
import { formatDuration, SECOND_US } from '../../market/time';
import { MICROS } from '../../market/units';
import { compliantUs } from '../../obligations/day';
import type { SchemeDay } from '../../obligations/results';
import { figuresOf, type Evidence } from '../../obligations/evidence';
import type { Scheme } from '../../rulebook/schemes';
import type { SchemeMonitor } from '../../desk/monitor';
import { banksHours } from '../../obligations/obligation';
import { isSettled, settledRatio } from '../../obligations/dispute';
import { figureText } from '../../obligations/forecast/figure';
import { shownOutlook } from '../../obligations/forecast/shown';
import { UNCALIBRATED } from '../../obligations/forecast/score-words';
import { counted } from '../../base/words';

const duration = (elapsedUs: number): string => formatDuration(elapsedUs / SECOND_US);
/** More decimals than the sheet shows, since a pass may turn on them. */
const figure = (value: number): string => String(Number(value.toFixed(4)));

function quotedWords({ twoWay }: Scheme): string {
  return twoWay === 'sameQuote'
    ? 'Flagged, with both sides in one quote'
    : 'A flagged bid with a flagged ask';
}

function capSource({ obligation, venue }: Evidence): string {
  if (venue?.cap) return "From the venue's report";
  return obligation.scheme.cap.formula === 'fixed'
    ? 'Fixed by the rulebook'
    : "From the other makers' spreads and our own";
}

function capStep({ evidence, outlook: { cap, unit } }: SchemeMonitor, reports: number): Step {
  const { basis, value, band } = cap;
  const result = value === null ? 'not known' : `${figure(value)} ${unit}`;
  if (band) {
    const own = band.reports ?? reports;
    const calibrated =
      own === 0 ? `${UNCALIBRATED}: there is no past report` : `calibrated on ${counted(own, 'past report')}`;
    return {
      label: 'Cap',
      working: `Estimated at ${figure(band.low)} to ${figure(band.high)}, ${calibrated}`,
      result: `about ${result}`,
    };
  }
  if (basis === 'floor')
    return { label: 'Cap', working: 'Only its floor is known', result: `at least ${result}` };
  const source = capSource(evidence);
  return { label: 'Cap', working: basis === 'final' ? source : 'No floor, and no estimate yet', result };
}

function coverageSteps({ situation }: SchemeMonitor, day: SchemeDay): Step[] {
  const exempt = {
    label: 'Exempt',
    working: 'Taken out of the window',
    result: formatDuration(day.exemptSeconds),
  };
  const unobserved = {
    label: 'Unobserved',
    working: 'Neither quoted time nor a miss',
    result: duration(situation.unobservedUs),
  };
  return [...(day.exemptSeconds > 0 ? [exempt] : []), ...(situation.unobservedUs > 0 ? [unobserved] : [])];
}

function againstTime(label: string, working: string, monitor: SchemeMonitor): Step {
  const { countedUs, requiredUs } = monitor.outlook;
  const { time } = shownOutlook(monitor, 'seconds');
  // Raised to the second, so that the three figures add up.
  const shortUs = Math.ceil((requiredUs - countedUs) / SECOND_US) * SECOND_US;
  const margin =
    countedUs >= requiredUs ? `${duration(countedUs - requiredUs)} over` : `${duration(shortUs)} short`;
  const against = `${figureText(time)} of ${duration(requiredUs)}`;
  return { label, working, result: time.basis === 'exact' ? `${against}, ${margin}` : against };
}

function momentSteps(monitor: SchemeMonitor, day: SchemeDay, capWorking: Step): Step[] {
  const {
    tally,
    obligation: { scheme },
  } = monitor.situation;
  const { cap, countedUs } = monitor.outlook;
  const quotedUs = day.quotedSeconds * SECOND_US;
  const adequateUs = compliantUs(tally, Infinity);
  const range = cap.band && {
    label: 'Across the band',
    working: 'The same, under its low and its high end',
    result: `${duration(compliantUs(tally, cap.widest.low))} to ${duration(compliantUs(tally, cap.widest.high))}`,
  };
  const certain = {
    label: 'Certain so far',
    working: 'Whatever the other makers did',
    result: formatDuration(day.compliantSeconds),
  };
  return [
    { label: 'Time quoted', working: quotedWords(scheme), result: duration(quotedUs) },
    {
      label: 'Wrong size',
      working: 'Under the minimum, or not comparable',
      result: `− ${duration(quotedUs - adequateUs)}`,
    },
    capWorking,
    {
      label: cap.basis === 'final' || cap.band ? 'Too wide' : 'In doubt',
      working: cap.basis === 'final' || cap.band ? 'Over that cap' : 'Not known to be within the cap',
      result: `− ${cap.band ? '~' : ''}${duration(adequateUs - countedUs)}`,
    },
    againstTime(
      'Compliant time',
      banksHours(scheme) ? `Added to the ${scheme.period}` : 'Against the day',
      monitor,
    ),
    ...(range ? [range] : []),
    ...(cap.basis === 'final' ? [] : [certain]),
  ];
}

function averageSteps({ outlook }: SchemeMonitor, day: SchemeDay): Step[] {
  const { bestSpread, bestSize } = day;
  if (bestSpread === null || bestSize === null) return [];
  const largeEnough = bestSize >= day.minSize;
  // With the size in order, the certain ratio says how the spread fares, to the last fraction.
  const tightEnough = largeEnough ? day.ratio > 0 : bestSpread * MICROS <= outlook.cap.widest.certain;
  const beyond = day.capBasis === 'final' ? 'fails' : 'open';
  return [
    {
      label: 'Best spread',
      working: 'Average of the tightest hours, against the cap',
      result: `${figure(bestSpread)} ${day.unit}`,
      outcome: tightEnough ? 'passes' : beyond,
    },
    {
      label: 'Best size',
      working: `Average of the same hours, against ${day.minSize}`,
      result: figure(bestSize),
      outcome: largeEnough ? 'passes' : 'fails',
    },
  ];
}

function ratioSteps(monitor: SchemeMonitor, day: SchemeDay): Step[] {
  const { obligation, nowUs } = monitor.situation;
  const { cap, requiredUs, ratio } = monitor.outlook;
  const averaged = day.method === 'bestHours';
  const share = `${figureText(shownOutlook(monitor, 'seconds').time)} ÷ ${duration(requiredUs)}, at most 100%`;
  // Later quoting can still take the best hours' ratio down.
  const settled = cap.basis === 'final' && settledRatio(day) >= day.ratio;
  const running = nowUs < obligation.window.toUs;
  const certain = {
    label: 'Certain so far',
    working: 'Whatever the other makers did',
    result: percent(settledRatio(day)),
  };
  const unchanged = {
    label: 'At the close',
    working: 'If quoting goes on unchanged',
    result: `about ${percent(ratio.unchanged)}`,
  };
  return [
    {
      label: running ? 'Ratio so far' : 'Ratio',
      working: averaged ? `${share}; 0 unless both pass` : share,
      result: `${settled ? '' : 'about '}${percent(ratio.now)}`,
    },
    ...(averaged && !isSettled(day) && settledRatio(day) > 0 ? [certain] : []),
    ...(running ? [unchanged] : []),
  ];
}

/** `reports` is how many the cap's estimate is calibrated on, where its band does not say. */
export function stepsOf(monitor: SchemeMonitor, reports: number): Step[] {
  const { scheme } = monitor.situation.obligation;
  const day = figuresOf(monitor.evidence);
  const cap = capStep(monitor, reports);
  return [
    ...(scheme.method === 'bestHours'
      ? [againstTime('Time quoted', quotedWords(scheme), monitor), cap, ...averageSteps(monitor, day)]
      : momentSteps(monitor, day, cap)),
    ...(scheme.pass.by === 'totalTime' ? [] : ratioSteps(monitor, day)),
    ...coverageSteps(monitor, day),
  ];
}
