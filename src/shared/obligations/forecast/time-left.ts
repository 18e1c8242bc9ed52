import { overlapUs } from '../../market/spans';
import type { EpochUs } from '../../market/time';
import type { Obligation } from '../obligation';
import type { Situation } from './types';

export function timeLeftUs({ obligation, nowUs }: Situation): number {
  return overlapUs(obligation.counted, nowUs, Infinity);
}

/** The last instant that leaves `forUs` of counted time. */
export function latestStartUs({ counted, window }: Obligation, forUs: number): EpochUs {
  let owedUs = forUs;
  for (const { fromUs, toUs } of counted.toReversed()) {
    if (toUs - fromUs >= owedUs) return toUs - owedUs;
    owedUs -= toUs - fromUs;
  }
  return window.fromUs;
}

/** Time is recorded in whole microseconds, so a requirement that an exemption left fractional rounds up. */
export function wholeUs(required: Obligation['requiredUs']): number {
  return Number((required.n + required.d - 1n) / required.d);
}
