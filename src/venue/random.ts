import { createHash } from 'node:crypto';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';

/** One actor's own stream, so that adding an actor or a draw leaves every other stream as it was. */
export class Random {
  private readonly generator: { next(): number };

  constructor(...names: (string | number)[]) {
    const digest = createHash('sha256').update(names.join('/')).digest();
    this.generator = xoroshiro128plusFromState([0, 4, 8, 12].map((offset) => digest.readInt32LE(offset)));
  }

  /** Strictly between 0 and 1. */
  unit(): number {
    return ((this.generator.next() >>> 0) + 0.5) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.unit();
  }

  /** Both ends included. */
  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  chance(probability: number): boolean {
    return this.unit() < probability;
  }

  pick<T>(items: readonly T[]): T {
    const item = items[this.integer(0, items.length - 1)];
    if (item === undefined) throw new RangeError('nothing to pick from');
    return item;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.unit())) * Math.cos(2 * Math.PI * this.unit());
  }

  /** A factor around 1, whose logarithm has this standard deviation. */
  factor(deviation: number): number {
    return Math.exp(deviation * this.normal());
  }

  /** The time to the next of events that come at random, `meanUs` apart. */
  waitUs(meanUs: number): number {
    return Math.ceil(-meanUs * Math.log(this.unit()));
  }
}
