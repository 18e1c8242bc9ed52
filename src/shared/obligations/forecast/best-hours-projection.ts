// The best hours if one more quote is added to the day. Advice asks this a hundred times a forecast, so
// the tally is summed once; the answers are exactly those of `bestHours`.
import Fraction from 'fraction.js';
import { MICROS, type Micros } from '../../market/units';
import type { Cap } from '../caps';
import type { Tally } from '../ledger';
import type { Obligation } from '../obligation';
import { rankOf, timeWithinUs, type TimeBySpread } from '../time-by-spread';
import { leastWhere } from './search';
import { wholeUs } from './time-left';

export interface Stint {
  spread: Micros;
  size: Micros;
  forUs: number;
}

export const NO_STINT: Stint = { spread: 0, size: 0, forUs: 0 };

/** Time, in the fractions of a microsecond that the best hours are measured in, and its weighted totals. */
interface Sums {
  time: bigint;
  spread: bigint;
  size: bigint;
}

const NOTHING: Sums = { time: 0n, spread: 0n, size: 0n };

// Closer to the cap than this, a double cannot be trusted with the comparison.
const DOUBT = 1e-9;

function plus(sums: Sums, spread: Micros, size: Micros, time: bigint): Sums {
  return {
    time: sums.time + time,
    spread: sums.spread + time * BigInt(spread),
    size: sums.size + time * BigInt(size),
  };
}

function lesser(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export class BestHoursProjection {
  readonly quotedUs: number;
  readonly requiredUs: number;
  readonly widestQuoted: Micros;
  readonly largestQuoted: Micros;
  private readonly quoted: TimeBySpread;
  /** Of all before each rank, as far as the rank that fills the best hours: no answer depends on a later one. */
  private readonly before: Sums[] = [NOTHING];
  private readonly all: Sums = NOTHING;
  private readonly length: Fraction;

  constructor(
    readonly obligation: Obligation,
    { tightest }: Tally,
  ) {
    const { spreads, sizes, elapsedUs } = (this.quoted = tightest);
    this.length = obligation.requiredUs;
    this.requiredUs = wholeUs(this.length);
    this.quotedUs = timeWithinUs(tightest);
    this.widestQuoted = spreads.at(-1) ?? 0;
    this.largestQuoted = sizes.reduce((largest, size) => Math.max(largest, size), 0);
    for (let rank = 0; rank < spreads.length && this.all.time < this.length.n; rank++) {
      const time = BigInt(elapsedUs[rank] ?? 0) * this.length.d;
      this.all = plus(this.all, spreads[rank] ?? 0, sizes[rank] ?? 0, time);
      this.before.push(this.all);
    }
  }

  /** The averages in the class's unit and in millions, for display. */
  averages(stint: Stint): { spread: number; size: number } | null {
    const { time, spread, size } = this.best(stint);
    const weight = Number(time) * MICROS;
    return weight === 0 ? null : { spread: Number(spread) / weight, size: Number(size) / weight };
  }

  sizeHolds(stint: Stint): boolean {
    return this.largeEnough(this.best(stint));
  }

  spreadHolds(stint: Stint, cap: Cap): boolean {
    return this.tightEnough(this.best(stint), cap);
  }

  passes(stint: Stint, cap: Cap): boolean {
    const sums = this.best(stint);
    return this.largeEnough(sums) && this.tightEnough(sums, cap);
  }

  makesDay(stint: Stint, cap: Cap): boolean {
    return this.quotedUs + stint.forUs >= this.requiredUs && this.passes(stint, cap);
  }

  ratio(stint: Stint, cap: Cap): number {
    return this.passes(stint, cap) ? Math.min(1, (this.quotedUs + stint.forUs) / this.length.valueOf()) : 0;
  }

  /**
   * The shortest time from `fromUs` to `toUs` for which `holds`, a test of one of the averages. An average can
   * turn wherever the new quote starts to displace another slice, so the search goes from one turn to the next.
   */
  firstWhere(fromUs: number, toUs: number, holds: (forUs: number) => boolean): number | null {
    const turns = [...this.before]
      .reverse()
      .map(({ time }) => Number((this.length.n - time) / this.length.d))
      .filter((turnUs) => turnUs > fromUs && turnUs < toUs);
    let startUs = fromUs;
    for (const endUs of [...turns, toUs]) {
      const found = leastWhere(startUs, endUs, holds);
      if (found !== null) return found;
      startUs = endUs + 1;
    }
    return null;
  }

  private largeEnough({ time, size }: Sums): boolean {
    return size >= time * BigInt(this.obligation.minSize);
  }

  private tightEnough({ time, spread }: Sums, cap: Cap): boolean {
    if (time === 0n || cap.value === null) return false;
    const excess = Number(spread) / Number(time) / MICROS - cap.value;
    return Math.abs(excess) > DOUBT ? excess < 0 : cap.admits(new Fraction(spread, time * BigInt(MICROS)));
  }

  private best(stint: Stint): Sums {
    const { n: length, d: perUs } = this.length;
    const ahead = this.before[this.rankAfter(stint)] ?? this.all;
    const taken = lesser(BigInt(stint.forUs) * perUs, length - lesser(length, ahead.time));
    return plus(this.tightest(length - taken), stint.spread, stint.size, taken);
  }

  /** Time already quoted at the same spread and size comes first. */
  private rankAfter({ spread, size }: Stint): number {
    const rank = rankOf(this.quoted, spread, size);
    return this.quoted.spreads[rank] === spread && this.quoted.sizes[rank] === size ? rank + 1 : rank;
  }

  private tightest(time: bigint): Sums {
    if (time >= this.all.time) return this.all;
    const { before, quoted } = this;
    const rank = (leastWhere(1, before.length - 1, (next) => (before[next] as Sums).time > time) ?? 1) - 1;
    const whole = before[rank] as Sums;
    return plus(whole, quoted.spreads[rank] ?? 0, quoted.sizes[rank] ?? 0, time - whole.time);
  }
}
