// The two tests of whether a trade was far enough from the market to be cancelled. All figures are prices.
import Fraction from 'fraction.js';
import { sum } from '../../../base/collections';
import { InputError } from '../../../base/errors';
import { exact, formatMicros, MICROS, type Micros } from '../../../market/units';
import type { TradeSide } from '../../../protocol/fields';
import type { CancellationRules } from './rules';

interface Pair {
  bid: Micros;
  ask: Micros;
}

/** Not rounded. */
export interface FairLimits {
  low: Fraction;
  high: Fraction;
}

export interface PollValue extends Pair, FairLimits {
  /** The places of the pairs dropped. They are the same where one pair holds both extremes. */
  highestBid: number;
  lowestOffer: number;
}

const THOUSANDTH = MICROS / 1000;
const HUNDREDTH = MICROS / 100;

/** The mean, cut to three decimals and then rounded half up to two. */
function pollAverage(prices: readonly Micros[]): Micros {
  const thousandths = Math.floor(sum(prices, (price) => price) / (prices.length * THOUSANDTH));
  return Math.floor((thousandths + 5) / 10) * HUNDREDTH;
}

/** Of the pairs that score highest, the tightest, and of identical ones the first. */
function extremeOf(pairs: readonly Pair[], score: (pair: Pair) => number): number {
  const ranked = pairs
    .map((pair, place) => ({ place, score: score(pair), width: pair.ask - pair.bid }))
    .sort((a, b) => b.score - a.score || a.width - b.width || a.place - b.place);
  return ranked[0]?.place ?? 0;
}

function checkPoll({ minBanks, maxBanks }: CancellationRules['poll'], pairs: readonly Pair[]): void {
  if (pairs.length < minBanks || pairs.length > maxBanks) {
    const needed = minBanks === maxBanks ? minBanks : `${minBanks} to ${maxBanks}`;
    throw new InputError(`A poll needs the quotes of ${needed} banks, not ${pairs.length}`);
  }
  pairs.forEach(({ bid, ask }, place) => {
    const quote = `Quote ${place + 1}, ${formatMicros(bid, 2)}/${formatMicros(ask, 2)},`;
    if (bid <= 0) throw new InputError(`${quote} is not a possible price`);
    if (bid > ask) throw new InputError(`${quote} is crossed: its bid is dearer than its offer`);
  });
}

export function pollValue(rules: CancellationRules['poll'], pairs: readonly Pair[]): PollValue {
  checkPoll(rules, pairs);
  const highestBid = extremeOf(pairs, (pair) => pair.bid);
  const lowestOffer = extremeOf(pairs, (pair) => -pair.ask);
  const kept = pairs.filter((_, place) => place !== highestBid && place !== lowestOffer);
  const bid = pollAverage(kept.map((pair) => pair.bid));
  const ask = pollAverage(kept.map((pair) => pair.ask));
  const margin = exact(ask - bid)
    .mul(rules.marginPct)
    .div(100);
  return { bid, ask, low: exact(bid).sub(margin), high: exact(ask).add(margin), highestBid, lowestOffer };
}

/** The venue does not publish this formula, so its result is indicative. */
export function midValue(
  { factor, previousDays }: NonNullable<CancellationRules['mid']>,
  mid: Micros,
  spreads: readonly Micros[],
): FairLimits & { spread: Fraction } {
  if (spreads.length === 0 || spreads.length > previousDays + 1) {
    throw new InputError(`Give the spreads of ${previousDays} days and today's snapshot, or their average`);
  }
  if (spreads.some((spread) => spread <= 0)) throw new InputError('A spread must be above zero');
  if (mid <= 0) throw new InputError(`The mid ${formatMicros(mid)} is not a possible price`);
  const spread = exact(sum(spreads, (it) => it)).div(spreads.length);
  const margin = spread.mul(new Fraction(factor)).div(2);
  return { spread, low: exact(mid).sub(margin), high: exact(mid).add(margin) };
}

/** `side` is that of whoever asks. A trade exactly at a limit stands. */
export function isCancellable({ low, high }: FairLimits, side: TradeSide, price: Micros): boolean {
  return side === 'sell' ? exact(price).lt(low) : exact(price).gt(high);
}
