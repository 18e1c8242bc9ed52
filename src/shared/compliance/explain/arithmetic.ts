// The sums behind one instrument's day, step by step. Every figure comes from the scoring code; this only words it.
import type { Step } from './api';
import type { Monitor } from '../../desk/monitor';
import { percent } from '../../obligations/forecast/words';
import { formatDuration, SECOND_US } from '../../market/time';
import { MICROS } from '../../market/units';
import { compliantUs } from '../../obligations/day';
import type { DayResult } from '../../obligations/results';
import { capRuleOf, type ObligationName } from '../../obligations/caps';
import type { Evidence } from '../../obligations/evidence';

const duration = (elapsedUs: number): string => formatDuration(elapsedUs / SECOND_US);
/** More decimals than the sheet shows, since a pass may turn on them. */
const figure = (value: number): string => String(Number(value.toFixed(4)));

function capSource({ obligation, venue }: Evidence, name: ObligationName): string {
  if (venue?.[`${name}Cap`]) return "From the venue's report";
  return capRuleOf(obligation.listing, name).formula === 'fixed'
    ? 'Fixed by the rulebook'
    : "From the other makers' spreads and our own";
}

function capStep({ evidence, situation, forecast }: Monitor, name: ObligationName, unit: string): Step {
  const { basis, value, band } = forecast[name].cap;
  const result = value === null ? 'not known' : `${figure(value)} ${unit}`;
  if (band) {
    const reports = situation.estimate?.reports ?? 0;
    const calibrated =
      reports === 0
        ? 'with no past report to calibrate it'
        : `calibrated on ${reports} past ${reports === 1 ? 'report' : 'reports'}`;
    return {
      label: 'Cap',
      working: `Estimated at ${figure(band.low)} to ${figure(band.high)}, ${calibrated}`,
      result: `about ${result}`,
    };
  }
  if (basis === 'floor')
    return { label: 'Cap', working: 'Only its floor is known', result: `at least ${result}` };
  const source = capSource(evidence, name);
  return { label: 'Cap', working: basis === 'final' ? source : 'No floor, and no estimate yet', result };
}

function coverageSteps({ situation }: Monitor, day: DayResult): Step[] {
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

function againstTime(label: string, working: string, haveUs: number, requiredUs: number): Step {
  // Raised to the second, so that the three figures add up.
  const shortUs = Math.ceil((requiredUs - haveUs) / SECOND_US) * SECOND_US;
  const margin =
    haveUs >= requiredUs ? `${duration(haveUs - requiredUs)} over` : `${duration(shortUs)} short`;
  return { label, working, result: `${duration(haveUs)} of ${duration(requiredUs)}, ${margin}` };
}

export function strategySteps(monitor: Monitor, day: DayResult): Step[] {
  const { tally } = monitor.situation;
  const { cap, countedUs, requiredUs } = monitor.forecast.strategy;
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
    result: formatDuration(day.strategy.compliantSeconds),
  };
  return [
    { label: 'Time quoted', working: 'Flagged, with both sides in one quote', result: duration(quotedUs) },
    {
      label: 'Wrong size',
      working: 'Under the minimum, or not comparable',
      result: `− ${duration(quotedUs - adequateUs)}`,
    },
    capStep(monitor, 'strategy', day.unit),
    {
      label: cap.basis === 'final' || cap.band ? 'Too wide' : 'In doubt',
      working: cap.basis === 'final' || cap.band ? 'Over that cap' : 'Not known to be within the cap',
      result: `− ${duration(adequateUs - countedUs)}`,
    },
    againstTime('Compliant time', 'Added to the month', countedUs, requiredUs),
    ...(range ? [range] : []),
    ...(cap.basis === 'final' ? [] : [certain]),
    ...coverageSteps(monitor, day),
  ];
}

function averageSteps({ forecast }: Monitor, day: DayResult): Step[] {
  const { bestSpread, bestSize, commitments } = day;
  if (bestSpread === null || bestSize === null) return [];
  const largeEnough = bestSize >= day.minSize;
  // With the size in order, the certain ratio says how the spread fares, to the last fraction.
  const tightEnough = largeEnough
    ? commitments.ratio > 0
    : bestSpread * MICROS <= forecast.commitments.cap.widest.certain;
  const beyond = commitments.capBasis === 'final' ? 'fails' : 'open';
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

export function commitmentsSteps(monitor: Monitor, day: DayResult): Step[] {
  const { cap, countedUs, requiredUs, ratio } = monitor.forecast.commitments;
  const averaged = monitor.situation.obligation.listing.rules.readings.commitmentsMethod === 'bestFiveHours';
  const counted = averaged
    ? 'Flagged, with both sides in one quote'
    : 'With adequate, comparable sizes, within the cap';
  const share = `${duration(countedUs)} ÷ ${duration(requiredUs)}, at most 100%`;
  const settled = cap.basis === 'final';
  const running = monitor.situation.nowUs < monitor.situation.obligation.window.toUs;
  const certain = {
    label: 'Certain so far',
    working: 'Whatever the other makers did',
    result: percent(day.commitments.ratio),
  };
  const unchanged = {
    label: 'At the close',
    working: 'If quoting goes on unchanged',
    result: `about ${percent(ratio.unchanged)}`,
  };
  return [
    againstTime('Time quoted', counted, countedUs, requiredUs),
    capStep(monitor, 'commitments', day.unit),
    ...(averaged ? averageSteps(monitor, day) : []),
    {
      label: running ? 'Ratio so far' : 'Ratio',
      working: averaged ? `${share}; 0 unless both pass` : share,
      result: `${settled ? '' : 'about '}${percent(ratio.now)}`,
    },
    ...(settled ? [] : [certain]),
    ...(running ? [unchanged] : []),
    ...coverageSteps(monitor, day),
  ];
}
