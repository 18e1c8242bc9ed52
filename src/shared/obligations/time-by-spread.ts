// Time by spread and size, in the order that the best hours take it: tightest first, then largest.
// Every forecast copies and walks one, so it is kept sorted, in three plain lists of numbers.
import type { Micros } from '../market/units';

export interface TimeBySpread {
  spreads: Micros[];
  sizes: Micros[];
  elapsedUs: number[];
}

export function noTime(): TimeBySpread {
  return { spreads: [], sizes: [], elapsedUs: [] };
}

export function copyTime({ spreads, sizes, elapsedUs }: TimeBySpread): TimeBySpread {
  return { spreads: spreads.slice(), sizes: sizes.slice(), elapsedUs: elapsedUs.slice() };
}

/** How many entries rank before a quote of this spread and size. */
export function rankOf({ spreads, sizes }: TimeBySpread, spread: Micros, size: Micros): number {
  let low = 0;
  for (let high = spreads.length; low < high;) {
    const middle = (low + high) >> 1;
    const other = spreads[middle] as Micros;
    if (other < spread || (other === spread && (sizes[middle] as Micros) > size)) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function addTimeAt(time: TimeBySpread, spread: Micros, size: Micros, forUs: number): void {
  const { spreads, sizes, elapsedUs } = time;
  const rank = rankOf(time, spread, size);
  if (spreads[rank] === spread && sizes[rank] === size) {
    elapsedUs[rank] = (elapsedUs[rank] ?? 0) + forUs;
    return;
  }
  spreads.splice(rank, 0, spread);
  sizes.splice(rank, 0, size);
  elapsedUs.splice(rank, 0, forUs);
}

/** At a spread of at most `widest`. */
export function timeWithinUs({ spreads, elapsedUs }: TimeBySpread, widest: Micros = Infinity): number {
  let totalUs = 0;
  for (let rank = 0; rank < spreads.length && (spreads[rank] as Micros) <= widest; rank++)
    totalUs += elapsedUs[rank] ?? 0;
  return totalUs;
}
