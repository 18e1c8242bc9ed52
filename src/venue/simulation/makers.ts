// The dozen simulated makers on one instrument.
import type { BookSide, SideEntry } from '../../shared/market/quote';
import type { EpochUs } from '../../shared/market/time';
import type { Micros } from '../../shared/market/units';
import type { Exchange } from '../engine/exchange';
import type { Quote } from '../engine/ladder';
import type { Random } from '../random';
import type { Habit } from './habits';
import { isStale, onSizeStep, pricesAround, type Pitch } from './pitch';

const QUOTE_ID = 'Q1';
const SKIPS_INSTRUMENT = 0.1;
const STALE_MARGIN = 0.2;
/** How much of its last mood a maker keeps at each new quote. */
const MOOD_KEPT = 0.9;
const MOOD_RENEWED = Math.sqrt(1 - MOOD_KEPT ** 2);

interface Maker {
  habit: Habit;
  width: number;
  mood: number;
  quote: Quote | undefined;
}

/** Those who quote the instrument today. */
export function makersOf(pitch: Pitch, habits: readonly Habit[], random: Random): Maker[] {
  return habits
    .filter(() => !random.chance(SKIPS_INSTRUMENT))
    .map((habit) => ({
      habit,
      width: pitch.width * habit.width * random.factor(0.1),
      mood: 0,
      quote: undefined,
    }));
}

export function quoteOf(
  pitch: Pitch,
  { habit, width: usual, mood }: Maker,
  fairValue: Micros,
  widthFactor: number,
  random: Random,
): Record<BookSide, SideEntry> {
  const width = usual * widthFactor * Math.exp(habit.restlessness * mood);
  const { bid, ask } = pricesAround(pitch.listing, fairValue, width, random.between(-0.12, 0.12));
  const size = onSizeStep(pitch.listing, pitch.size * habit.size * (random.chance(0.15) ? 1.5 : 1));
  const hiddenSize = habit.hidesSize ? 2 * size : 0;
  return { bid: { price: bid, size, hiddenSize }, ask: { price: ask, size, hiddenSize } };
}

export class Makers {
  private readonly makers: Maker[];

  constructor(
    private readonly exchange: Exchange,
    private readonly pitch: Pitch,
    habits: readonly Habit[],
    private readonly random: Random,
  ) {
    this.makers = makersOf(pitch, habits, random);
  }

  /**
   * Withdraws the quotes that are due for a change: the stale ones and one more, or all. Returns what enters
   * the new ones. In two steps, so that one maker's new quote never meets another's old one.
   */
  stepBack(nowUs: EpochUs, fairValue: Micros, everyone: boolean): (widthFactor: number) => void {
    const restless = this.makers[this.random.integer(0, this.makers.length - 1)];
    const due: Maker[] = [];
    for (const maker of this.makers) {
      const quote = maker.quote?.state === 'removed' ? undefined : maker.quote;
      const working = maker.habit.spans.some((span) => span.fromUs <= nowUs && nowUs < span.toUs);
      const stale =
        quote?.state !== 'live' || isStale(quote, fairValue, STALE_MARGIN, this.pitch.listing.lots.priceStep);
      if (quote && (stale || !working)) this.exchange.remove(quote, 'withdrawn');
      if (working && (stale || everyone || maker === restless)) due.push(maker);
    }
    return (widthFactor) => due.forEach((maker) => this.quote(maker, fairValue, widthFactor));
  }

  private quote(maker: Maker, fairValue: Micros, widthFactor: number): void {
    const { random, exchange } = this;
    const { listing } = this.pitch;
    const { participant } = maker.habit;
    maker.mood = MOOD_KEPT * maker.mood + MOOD_RENEWED * random.normal();
    exchange.enterQuote({
      participant,
      trader: 'T1',
      algorithm: 'A1',
      isin: listing.isin,
      quoteId: QUOTE_ID,
      ...quoteOf(this.pitch, maker, fairValue, widthFactor, random),
      marketMaking: true,
    });
    maker.quote = exchange.quote(participant, listing.isin, QUOTE_ID);
  }
}
