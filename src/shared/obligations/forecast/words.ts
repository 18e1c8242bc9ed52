// How the forecast writes figures. Each is rounded to the safe side.
import { formatHours, MINUTE_US, SECOND_US } from '../../market/time';
import { formatMicros, MICROS, type Micros } from '../../market/units';
import type { CapOutlook } from './types';
import type { Scheme } from '../../rulebook/schemes';

type Measured = Pick<Scheme, 'spreadUnit'>;

const HUNDREDTH = MICROS / 100;

/** Time earned or left, cut to the minute. */
export function hoursHad(elapsedUs: number): string {
  return formatHours(elapsedUs / SECOND_US);
}

/** Time still needed, raised to the minute. */
export function hoursOwed(elapsedUs: number): string {
  return hoursHad(Math.ceil(elapsedUs / MINUTE_US) * MINUTE_US);
}

export function percent(ratio: number): string {
  return `${Math.floor(ratio * 100 + 1e-9)}%`;
}

function inUnit({ spreadUnit }: Measured, spread: Micros): string {
  return `${formatMicros(spread)} ${spread === MICROS ? spreadUnit.replace(/s$/, '') : spreadUnit}`;
}

/** A spread to stay within, cut to two decimals. */
export function limitWords(scheme: Measured, spread: Micros): string {
  return inUnit(scheme, Math.floor(spread / HUNDREDTH) * HUNDREDTH);
}

/** A spread that was quoted, raised to two decimals. */
export function spreadWords(scheme: Measured, spread: number): string {
  return inUnit(scheme, Math.ceil(Math.round(spread * MICROS) / HUNDREDTH) * HUNDREDTH);
}

/** An average size in millions, cut to two decimals. */
export function sizeWords(size: number): string {
  return formatMicros(Math.floor(Math.round(size * MICROS) / HUNDREDTH) * HUNDREDTH);
}

/** Names a cap by what is known of it: "the floor of 1.5 bp". */
export function capWords(scheme: Measured, { basis, band }: CapOutlook, value: number | null): string {
  if (value === null) return 'a cap not yet known';
  const amount = limitWords(scheme, Math.round(value * MICROS));
  if (!band) return `the ${basis === 'floor' ? 'floor' : 'cap'} of ${amount}`;
  return `an estimated cap of ${amount}`;
}

/** The condition on which advice holds: "under the floor of 1.5 bp". */
export function provisoWords(scheme: Measured, cap: CapOutlook, assumedCap: number | null): string {
  return assumedCap === null ? 'if the spread passes the cap' : `under ${capWords(scheme, cap, assumedCap)}`;
}
