import Fraction from 'fraction.js';
import { MICROS } from '../market/units';
import type { Tally } from './ledger';

export interface BestFiveHours {
  quotedUs: number;
  /** Time-weighted averages in the class's unit and in millions; null where nothing was quoted. */
  best: { spread: Fraction; size: Fraction } | null;
}

/** The tightest `lengthUs` of the day, larger sizes first among equal spreads, or all of it if there is less. */
export function bestFiveHours(tally: Tally, lengthUs: Fraction): BestFiveHours {
  // An exemption can make the length a fraction of a microsecond, so time is counted in those fractions.
  let left = lengthUs.n;
  let spreadSum = 0n;
  let sizeSum = 0n;
  let quotedUs = 0;
  for (const [spread, sizes] of [...tally.tightest].sort(([a], [b]) => a - b)) {
    for (const [size, elapsedUs] of [...sizes].sort(([a], [b]) => b - a)) {
      quotedUs += elapsedUs;
      if (left === 0n) continue;
      const available = BigInt(elapsedUs) * lengthUs.d;
      const taken = available < left ? available : left;
      left -= taken;
      spreadSum += taken * BigInt(spread);
      sizeSum += taken * BigInt(size);
    }
  }
  const weight = (lengthUs.n - left) * BigInt(MICROS);
  if (weight === 0n) return { quotedUs, best: null };
  return { quotedUs, best: { spread: new Fraction(spreadSum, weight), size: new Fraction(sizeSum, weight) } };
}
