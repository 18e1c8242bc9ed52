// A scheme that tests the average of the best hours.
import { formatMicros, MICROS } from '../../market/units';
import type { Cap } from '../caps';
import { compliantUs } from '../day';
import {
  ANY_CAP,
  capsToAimAt,
  chanceOfPassing,
  toleratedCap,
  widestPossible,
  type CapView,
} from './cap-view';
import { ceilingOf, missingUs, planFor, type Room } from './plan';
import type { Prospects, Reasons } from './state';
import { latestStartUs } from './time-left';
import type { Advice, Situation, Outlook } from './types';
import { NO_STINT, type Stint } from './best-hours-projection';
import { capWords, hoursHad, hoursOwed, sizeWords, spreadWords } from './words';
import { bestHoursWords } from '../scheme-words';

// The venue sets no largest size, so "lost" must allow for any that the wire can carry.
const ANY_SIZE = 1e8 * MICROS;

function unchangedStint({ moment: { tightest } }: Situation, { leftUs }: Room): Stint {
  return tightest ? { spread: tightest.spread, size: tightest.size, forUs: leftUs } : NO_STINT;
}

/** No quoting could do better than this. */
function idealStint({ grid, leftUs }: Room, unobservedUs = 0): Stint {
  const spread = grid.exact && unobservedUs === 0 ? grid.tightest : 0;
  return { spread, size: ANY_SIZE, forUs: leftUs + unobservedUs };
}

export function averageProspects(situation: Situation, caps: CapView, room: Room): Prospects {
  const { projection } = room;
  const unchanged = unchangedStint(situation, room);
  const reachableWith = (unobservedUs: number): boolean =>
    projection.makesDay(idealStint(room, unobservedUs), widestPossible(caps));
  const reachable = reachableWith(0);
  return {
    certain: projection.makesDay(NO_STINT, caps.certain),
    reachable,
    reachableUnseen: situation.unobservedUs === 0 ? reachable : reachableWith(situation.unobservedUs),
    unchanged: (point) => projection.makesDay(unchanged, caps[point]),
    neededCap: projection.makesDay(unchanged, ANY_CAP)
      ? (projection.averages(unchanged)?.spread ?? 0)
      : Infinity,
  };
}

/** Whether unchanged quoting earns all that the day still can, within the firm's appetite for risk. */
export function averageTolerated(situation: Situation, caps: CapView, room: Room): boolean {
  const stint = unchangedStint(situation, room);
  return stint.forUs >= missingUs(room) && room.projection.passes(stint, toleratedCap(caps));
}

function expectedRatio(situation: Situation, caps: CapView, room: Room): number {
  const { projection } = room;
  const stint = unchangedStint(situation, room);
  const ifPassed = projection.ratio(stint, ANY_CAP);
  if (ifPassed === 0 || projection.spreadHolds(stint, caps.certain)) return ifPassed;
  return ifPassed * (chanceOfPassing(situation, caps, projection.averages(stint)?.spread ?? Infinity) ?? 0);
}

export function averageRatios(situation: Situation, caps: CapView, room: Room): Outlook['ratio'] {
  const { projection, grid } = room;
  const best = { spread: grid.tightest, size: ANY_SIZE, forUs: room.leftUs };
  const now = projection.ratio(NO_STINT, caps.mid);
  const unchanged = projection.ratio(unchangedStint(situation, room), caps.mid);
  return {
    now,
    unchanged,
    expected: expectedRatio(situation, caps, room),
    best: Math.max(now, unchanged, projection.ratio(best, caps.mid.value ? caps.mid : ANY_CAP)),
  };
}

/** Which average fails, as the end of a sentence. */
function faultWords({ projection }: Room, stint: Stint, caps: CapView, cap: Cap): string {
  const { scheme, minSize } = projection.obligation;
  const { spread = 0, size = 0 } = projection.averages(stint) ?? {};
  return projection.sizeHolds(stint)
    ? `${spreadWords(scheme, spread)}, which does not pass ${capWords(scheme, caps.outlook, cap.value)}`
    : `a size of ${sizeWords(size)}, under the minimum of ${formatMicros(minSize)}`;
}

export function averageReasons(situation: Situation, caps: CapView, room: Room): Reasons {
  const { projection, leftUs } = room;
  const {
    quotedUs,
    requiredUs,
    obligation: { scheme },
  } = projection;
  const onAverageOnly = compliantUs(situation.tally, caps.outlook.widest.certain) < requiredUs;
  return {
    lost: () => {
      const ideal = idealStint(room, situation.unobservedUs);
      if (projection.passes(ideal, widestPossible(caps)) || quotedUs + ideal.forUs === 0) {
        const most = `at most ${hoursHad(quotedUs + ideal.forUs)} of ${hoursOwed(requiredUs)}`;
        return `The full ratio is out of reach: today can reach ${most}.`;
      }
      const average = leftUs > 0 ? 'at best the best hours average' : 'the best hours average';
      return `The day earns nothing: ${average} ${faultWords(room, ideal, caps, caps.certain)}.`;
    },
    atRisk: () => {
      const stint = unchangedStint(situation, room);
      return quotedUs + stint.forUs < requiredUs
        ? `No quote counts now, and ${hoursOwed(requiredUs - quotedUs)} more is needed.`
        : `Unchanged, the best hours average ${faultWords(room, stint, caps, caps.act)}.`;
    },
    spoilable: true,
    readings: onAverageOnly && scheme.methodIsOpen ? [`the average of the ${bestHoursWords(scheme)}`] : [],
  };
}

/** Aims at the firm's chance, and further up the band only where that is out of reach. */
export function averageAdvice({ obligation }: Situation, caps: CapView, room: Room): Advice | null {
  if (room.leftUs === 0) return null;
  for (const cap of capsToAimAt(caps)) {
    const known = cap !== ANY_CAP;
    if (missingUs(room) === 0 && room.projection.passes(NO_STINT, cap)) return null;
    const stint = planFor(room, cap);
    if (!stint) continue;
    return {
      widestSpread: known || stint.spread < ceilingOf(room, cap) ? stint.spread : null,
      unit: obligation.scheme.spreadUnit,
      smallestSize: stint.size,
      forUs: stint.forUs,
      latestStartUs: latestStartUs(obligation, stint.forUs),
      assumedCap: known ? cap.value : null,
    };
  }
  return null;
}
