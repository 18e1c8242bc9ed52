// The best hours if one more quote is added to the day. Advice asks this a hundred times a forecast, so the tally is
// summed once, in doubles. Where their rounding could decide a test, `bestHours` does: the answers are exactly its own.
import { exact, MICROS, type Micros } from '../../market/units';
import type { Cap } from '../caps';
import type { Tally } from '../ledger';
import type { Obligation } from '../obligation';
import { addTimeAt, copyTime, rankOf, type TimeBySpread } from '../time-by-spread';
import { leastWhere } from './search';
import { wholeUs } from './time-left';
import { bestHours, type BestHours } from '../best-hours';

export interface Stint {
  spread: Micros;
  size: Micros;
  forUs: number;
}

// Minus zero is a double. Were the first stint all small integers, V8 would convert every later one as it is read.
export const NO_STINT: Stint = { spread: -0, size: -0, forUs: -0 };

/** Each term of a sum adds at most one rounding; these stand for the steps after it. */
const LATER_ROUNDINGS = 16;

export class BestHoursProjection {
  readonly quotedUs: number;
  readonly requiredUs: number;
  readonly widestQuoted: Micros;
  readonly largestQuoted: Micros;
  private readonly quoted: TimeBySpread;
  /** An exemption can make it a fraction of a microsecond. */
  private readonly lengthUs: number;
  /** Totals of all before each rank, as far as the rank that fills the best hours: no answer depends on a later one. */
  private readonly timeBefore = [0];
  private readonly spreadBefore = [0];
  private readonly sizeBefore = [0];
  /** Of those ranks. */
  private readonly smallestQuoted: Micros;
  private readonly spreadScale: Micros;
  /** The most that an average can be off, as a share of the largest value in it. */
  private readonly rounding: number;

  constructor(
    readonly obligation: Obligation,
    private readonly tally: Tally,
  ) {
    const { spreads, sizes, elapsedUs } = (this.quoted = tally.tightest);
    const requiredUs = (this.requiredUs = wholeUs(obligation.requiredUs));
    this.lengthUs = obligation.requiredUs.valueOf();
    let timeUs = 0;
    let spreadTotal = 0;
    let sizeTotal = 0;
    let smallest = Infinity;
    let largest = 0;
    let scale = 0;
    for (let rank = 0; rank < spreads.length; rank++) {
      const spread = spreads[rank] as Micros;
      const size = sizes[rank] as Micros;
      const forUs = elapsedUs[rank] as number;
      if (timeUs < requiredUs) {
        this.timeBefore.push(timeUs + forUs);
        this.spreadBefore.push((spreadTotal += forUs * spread));
        this.sizeBefore.push((sizeTotal += forUs * size));
        smallest = Math.min(smallest, size);
        scale = Math.max(scale, Math.abs(spread));
      }
      timeUs += forUs;
      largest = Math.max(largest, size);
    }
    this.quotedUs = timeUs;
    this.widestQuoted = spreads[spreads.length - 1] ?? 0;
    this.largestQuoted = largest;
    this.smallestQuoted = smallest;
    this.spreadScale = scale;
    this.rounding = (this.timeBefore.length + LATER_ROUNDINGS) * Number.EPSILON;
  }

  /** The averages in the class's unit and in millions, for display. */
  averages(stint: Stint): { spread: number; size: number } | null {
    if (this.isEmpty(stint)) return null;
    return { spread: this.meanSpread(stint) / MICROS, size: this.meanSize(stint) / MICROS };
  }

  sizeHolds(stint: Stint): boolean {
    const { minSize } = this.obligation;
    const allLarge = this.smallestQuoted >= minSize && (stint.size >= minSize || stint.forUs === 0);
    if (allLarge || this.isEmpty(stint)) return true;
    const excess = this.meanSize(stint) - minSize;
    if (Math.abs(excess) > this.rounding * Math.max(this.largestQuoted, stint.size)) return excess > 0;
    return this.exactly(stint)?.size.gte(exact(minSize)) ?? true;
  }

  spreadHolds(stint: Stint, cap: Cap): boolean {
    if (cap.value === null || this.isEmpty(stint)) return false;
    const excess = this.meanSpread(stint) - cap.value * MICROS;
    if (Math.abs(excess) > this.rounding * Math.max(this.spreadScale, Math.abs(stint.spread)))
      return excess < 0;
    const best = this.exactly(stint);
    return best !== null && cap.admits(best.spread);
  }

  passes(stint: Stint, cap: Cap): boolean {
    return this.spreadHolds(stint, cap) && this.sizeHolds(stint);
  }

  makesDay(stint: Stint, cap: Cap): boolean {
    return this.quotedUs + stint.forUs >= this.requiredUs && this.passes(stint, cap);
  }

  ratio(stint: Stint, cap: Cap): number {
    return this.passes(stint, cap) ? Math.min(1, (this.quotedUs + stint.forUs) / this.lengthUs) : 0;
  }

  /**
   * The shortest time from `fromUs` to `toUs` for which `holds`, a test of one of the averages. An average can
   * turn wherever the new quote starts to displace another slice, so the search goes from one turn to the next.
   */
  firstWhere(fromUs: number, toUs: number, holds: (forUs: number) => boolean): number | null {
    const { n, d } = this.obligation.requiredUs;
    const wholeLengthUs = Number(n / d);
    const turns = this.timeBefore
      .map((timeUs) => wholeLengthUs - timeUs)
      .filter((turnUs) => turnUs > fromUs && turnUs < toUs)
      .reverse();
    let startUs = fromUs;
    for (const endUs of [...turns, toUs]) {
      const found = leastWhere(startUs, endUs, holds);
      if (found !== null) return found;
      startUs = endUs + 1;
    }
    return null;
  }

  private isEmpty({ forUs }: Stint): boolean {
    return this.quotedUs + forUs === 0 || this.requiredUs === 0;
  }

  private meanSpread(stint: Stint): number {
    return this.mean(stint, stint.spread, this.quoted.spreads, this.spreadBefore);
  }

  private meanSize(stint: Stint): number {
    return this.mean(stint, stint.size, this.quoted.sizes, this.sizeBefore);
  }

  private mean(stint: Stint, own: Micros, values: readonly Micros[], before: readonly number[]): number {
    const { timeBefore, lengthUs } = this;
    const last = timeBefore.length - 1;
    const aheadUs = timeBefore[Math.min(last, rankOf(this.quoted, stint.spread, stint.size))] as number;
    const takenUs = Math.min(stint.forUs, Math.max(0, lengthUs - aheadUs));
    const allUs = timeBefore[last] as number;
    const restUs = lengthUs - takenUs;
    if (restUs >= allUs) return ((before[last] as number) + takenUs * own) / (allUs + takenUs);
    let rank = 0;
    for (let high = last; high - rank > 1;) {
      const middle = (rank + high) >> 1;
      if ((timeBefore[middle] as number) <= restUs) rank = middle;
      else high = middle;
    }
    const part = (restUs - (timeBefore[rank] as number)) * (values[rank] as Micros);
    return ((before[rank] as number) + part + takenUs * own) / lengthUs;
  }

  private exactly({ spread, size, forUs }: Stint): BestHours['best'] {
    const tightest = copyTime(this.quoted);
    addTimeAt(tightest, spread, size, forUs);
    return bestHours({ ...this.tally, tightest }, this.obligation.requiredUs).best;
  }
}
