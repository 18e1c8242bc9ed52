// A scheme that is tested moment by moment.
import { formatMicros, MICROS, type Micros } from '../../market/units';
import { compliantUs } from '../day';
import { AIMS, ANY_CAP, toleratedCap, type CapView } from './cap-view';
import { sizeOnStep, spreadGridOf } from './prices';
import type { Prospects, Reasons } from './state';
import { latestStartUs, timeLeftUs } from './time-left';
import type { Advice, Situation } from './types';
import { capWords, hoursHad, hoursOwed, spreadWords } from './words';

/** Compliant time by the close if the quotes stay as they are. */
export function unchangedUs(situation: Situation, widest: Micros): number {
  const { adequate } = situation.moment;
  const comingUs = adequate && adequate.spread <= widest ? timeLeftUs(situation) : 0;
  return compliantUs(situation.tally, widest) + comingUs;
}

/** The most that today's observed time could turn out to be, with the best quoting from now on. */
export function reachableUs(situation: Situation, { outlook }: CapView): number {
  const widest = outlook.basis === 'final' ? outlook.widest.certain : Infinity;
  return compliantUs(situation.tally, widest) + timeLeftUs(situation);
}

function neededCap(situation: Situation, requiredUs: number): number {
  const { spreads, elapsedUs } = situation.tally.adequate;
  const standing = situation.moment.adequate?.spread ?? Infinity;
  const leftUs = timeLeftUs(situation);
  let hadUs = 0;
  for (let rank = 0; rank < spreads.length; rank++) {
    const spread = spreads[rank] as Micros;
    if (standing <= spread && hadUs + leftUs >= requiredUs) break;
    hadUs += elapsedUs[rank] ?? 0;
    if (hadUs + (standing <= spread ? leftUs : 0) >= requiredUs) return spread / MICROS;
  }
  return hadUs + leftUs >= requiredUs ? standing / MICROS : Infinity;
}

export function momentProspects(situation: Situation, caps: CapView, requiredUs: number): Prospects {
  const { widest } = caps.outlook;
  const mostUs = reachableUs(situation, caps);
  return {
    certain: compliantUs(situation.tally, widest.certain) >= requiredUs,
    reachable: mostUs >= requiredUs,
    reachableUnseen: mostUs + situation.unobservedUs >= requiredUs,
    unchanged: (point) => unchangedUs(situation, widest[point]) >= requiredUs,
    neededCap: neededCap(situation, requiredUs),
  };
}

/** Whether unchanged quoting reaches `targetUs`, or as much as the day has left, within the firm's appetite for risk. */
export function momentTolerated(situation: Situation, caps: CapView, targetUs: number): boolean {
  const widest = toleratedCap(caps) === ANY_CAP ? Infinity : caps.outlook.widest.act;
  const mostUs = compliantUs(situation.tally, widest) + timeLeftUs(situation);
  return unchangedUs(situation, widest) >= Math.min(targetUs, mostUs);
}

/** The most cautious cap that a quote can pass at all. Both are null where there is none to aim at. */
function aimOf(situation: Situation, caps: CapView): Pick<Advice, 'widestSpread' | 'assumedCap'> {
  const { step, tightest } = spreadGridOf(situation.obligation, situation.midQuoted);
  const point = AIMS.find((at) => caps.outlook.widest[at] >= tightest);
  if (!point) return { widestSpread: null, assumedCap: null };
  return {
    widestSpread: Math.floor(caps.outlook.widest[point] / step) * step,
    assumedCap: caps[point].value,
  };
}

/** Time that the advice counts on: within the cap that it assumes, or all of it where there is none. */
export function assumedUs(situation: Situation, caps: CapView): number {
  return compliantUs(situation.tally, aimOf(situation, caps).widestSpread ?? Infinity);
}

function shortfallWords(situation: Situation, caps: CapView, requiredUs: number): string {
  const { scheme, minSize } = situation.obligation;
  const { tightest, adequate } = situation.moment;
  const neededUs = requiredUs - compliantUs(situation.tally, caps.outlook.widest.act);
  const cap = capWords(scheme, caps.outlook, caps.act.value);
  if (neededUs > timeLeftUs(situation)) {
    return `${hoursOwed(neededUs)} more is needed under ${cap}, and ${hoursHad(timeLeftUs(situation))} is left.`;
  }
  const fault = adequate
    ? `The spread of ${spreadWords(scheme, adequate.spread / MICROS)} does not pass ${cap}`
    : !tightest
      ? 'No quote counts now'
      : tightest.sizeFault === 'tooSmall'
        ? `The size is under ${formatMicros(minSize)}`
        : 'The two sizes differ too much';
  return `${fault}, and ${hoursOwed(neededUs)} more is needed.`;
}

export function momentReasons(situation: Situation, caps: CapView, requiredUs: number): Reasons {
  const { sizeDifference } = situation.obligation;
  return {
    lost: () => {
      const mostUs = reachableUs(situation, caps) + situation.unobservedUs;
      return `Today can reach at most ${hoursHad(mostUs)} of ${hoursOwed(requiredUs)}.`;
    },
    atRisk: () => shortfallWords(situation, caps, requiredUs),
    spoilable: false,
    readings: sizeDifference?.of === 'larger' ? ['the size difference'] : [],
  };
}

/** How to reach `targetUs` of compliant time, or as much of it as the day has left. */
export function momentAdvice(situation: Situation, caps: CapView, targetUs: number): Advice | null {
  const { obligation } = situation;
  const { widestSpread, assumedCap } = aimOf(situation, caps);
  const hadUs = compliantUs(situation.tally, widestSpread ?? Infinity);
  const forUs = Math.min(timeLeftUs(situation), targetUs - hadUs);
  if (forUs <= 0) return null;
  return {
    widestSpread,
    assumedCap,
    unit: obligation.scheme.spreadUnit,
    smallestSize: sizeOnStep(obligation.listing, obligation.minSize),
    forUs,
    latestStartUs: latestStartUs(obligation, forUs),
  };
}
