// What an estimate means. `low`, `mid` and `high` are the 5th, 50th and 95th percentiles of the closing cap, and each
// half is log-logistic: errors are ratios, the two sides differ, and surprises are more common than a normal allows.
import type { CapBand } from './types';

/** The chance that the cap lies below the band, and also that it lies above. */
const TAIL = 0.05;

function logOdds(chance: number): number {
  return Math.log(chance / (1 - chance));
}

const EDGE = logOdds(1 - TAIL);

/** The chance that the closing cap is `spread` or more, so that `spread` passes. In the class's unit. */
export function chanceCapAtLeast(band: CapBand, spread: number): number {
  if (spread <= (band.beforeFloor ? band.low : 0)) return 1;
  const { low, mid, high } = band.beforeFloor ?? band;
  const edge = spread > mid ? high : low;
  if (edge === mid) return spread > mid ? 0 : 1;
  return 1 / (1 + Math.exp((EDGE * Math.log(spread / mid)) / Math.abs(Math.log(edge / mid))));
}

/** The value that the cap stays below with this chance. A spread of `capQuantile(band, 0.1)` passes nine times in ten. */
export function capQuantile(band: CapBand, chance: number): number {
  const { low, mid, high } = band.beforeFloor ?? band;
  const edge = chance > 0.5 ? high : low;
  const value = mid * (edge / mid) ** (Math.abs(logOdds(chance)) / EDGE);
  return Math.max(band.beforeFloor ? band.low : 0, edge === mid ? mid : value);
}

/** A floor cuts the band, but the formula's own percentiles still give the odds above it. */
export function withFloor(band: CapBand, floor: number): CapBand {
  if (band.low >= floor) return band;
  return { low: floor, mid: Math.max(floor, band.mid), high: Math.max(floor, band.high), beforeFloor: band };
}
