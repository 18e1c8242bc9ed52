import Fraction from 'fraction.js';
import { MICROS } from '../market/units';
import type { Tally } from './ledger';
import { timeWithinUs } from './time-by-spread';

export interface BestHours {
  quotedUs: number;
  /** Time-weighted averages in the class's unit and in millions; null where nothing was quoted. */
  best: { spread: Fraction; size: Fraction } | null;
}

/** The tightest `lengthUs` of the day, larger sizes first among equal spreads, or all of it if there is less. */
export function bestHours(tally: Tally, lengthUs: Fraction): BestHours {
  // An exemption can make the length a fraction of a microsecond, so time is counted in those fractions.
  let left = lengthUs.n;
  let spreadSum = 0n;
  let sizeSum = 0n;
  const { spreads, sizes, elapsedUs } = tally.tightest;
  for (let rank = 0; rank < spreads.length && left > 0n; rank++) {
    const available = BigInt(elapsedUs[rank] ?? 0) * lengthUs.d;
    const taken = available < left ? available : left;
    left -= taken;
    spreadSum += taken * BigInt(spreads[rank] ?? 0);
    sizeSum += taken * BigInt(sizes[rank] ?? 0);
  }
  const quotedUs = timeWithinUs(tally.tightest);
  const weight = (lengthUs.n - left) * BigInt(MICROS);
  if (weight === 0n) return { quotedUs, best: null };
  return { quotedUs, best: { spread: new Fraction(spreadSum, weight), size: new Fraction(sizeSum, weight) } };
}
