// The best five hours if one more quote is added to the day. Advice asks this a hundred times a forecast, so
// the tally is sorted and summed once; the answers are exactly those of `bestFiveHours`.
import Fraction from 'fraction.js';
import { MICROS, type Micros } from '../market/units';
import type { Cap } from '../obligations/caps';
import type { Tally } from '../obligations/ledger';
import type { Obligation } from '../obligations/obligation';
import { leastWhere } from './search';
import { wholeUs } from './time-left';

export interface Stint {
  spread: Micros;
  size: Micros;
  forUs: number;
}

export const NO_STINT: Stint = { spread: 0, size: 0, forUs: 0 };

/** Time, in the fractions of a microsecond that the five hours are measured in, and its weighted totals. */
interface Sums {
  time: bigint;
  spread: bigint;
  size: bigint;
}

interface Slice extends Stint {
  /** Of all that ranks before it. */
  before: Sums;
}

// Closer to the cap than this, a double cannot be trusted with the comparison.
const DOUBT = 1e-9;

function plus(sums: Sums, { spread, size }: Stint, time: bigint): Sums {
  return {
    time: sums.time + time,
    spread: sums.spread + time * BigInt(spread),
    size: sums.size + time * BigInt(size),
  };
}

function lesser(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export class WhatIf {
  readonly quotedUs: number = 0;
  readonly requiredUs: number;
  readonly widestQuoted: Micros = 0;
  readonly largestQuoted: Micros = 0;
  private readonly slices: Slice[] = [];
  private readonly all: Sums = { time: 0n, spread: 0n, size: 0n };
  private readonly length: Fraction;

  constructor(
    readonly obligation: Obligation,
    tally: Tally,
  ) {
    this.length = obligation.commitmentsUs;
    this.requiredUs = wholeUs(this.length);
    for (const [spread, sizes] of tally.tightest) {
      for (const [size, forUs] of sizes) this.slices.push({ spread, size, forUs, before: this.all });
    }
    for (const slice of this.slices.sort((a, b) => a.spread - b.spread || b.size - a.size)) {
      slice.before = this.all;
      this.all = plus(this.all, slice, BigInt(slice.forUs) * this.length.d);
      this.quotedUs += slice.forUs;
      this.widestQuoted = slice.spread;
      this.largestQuoted = Math.max(this.largestQuoted, slice.size);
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
    const turns = [this.all, ...this.slices.map((slice) => slice.before).reverse()]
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
    const ahead = this.firstSlice(
      ({ spread, size }) => spread > stint.spread || (spread === stint.spread && size < stint.size),
    );
    const room = length - lesser(length, (this.slices[ahead]?.before ?? this.all).time);
    const taken = lesser(BigInt(stint.forUs) * perUs, room);
    return plus(this.tightest(length - taken), stint, taken);
  }

  private tightest(time: bigint): Sums {
    if (time >= this.all.time) return this.all;
    const last = this.slices[this.firstSlice(({ before }) => before.time > time) - 1];
    return last ? plus(last.before, last, time - last.before.time) : this.all;
  }

  private firstSlice(holds: (slice: Slice) => boolean): number {
    const count = this.slices.length;
    return leastWhere(0, count - 1, (index) => holds(this.slices[index] as Slice)) ?? count;
  }
}
