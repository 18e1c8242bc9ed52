// The dozen simulated makers on one instrument.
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

export class Makers {
  private readonly makers: Maker[];

  constructor(
    private readonly exchange: Exchange,
    private readonly pitch: Pitch,
    habits: readonly Habit[],
    private readonly random: Random,
  ) {
    this.makers = habits
      .filter(() => !random.chance(SKIPS_INSTRUMENT))
      .map((habit) => ({
        habit,
        width: pitch.width * habit.width * random.factor(0.1),
        mood: 0,
        quote: undefined,
      }));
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
    const { participant, restlessness, hidesSize } = maker.habit;
    maker.mood = MOOD_KEPT * maker.mood + MOOD_RENEWED * random.normal();
    const width = maker.width * widthFactor * Math.exp(restlessness * maker.mood);
    const prices = pricesAround(listing, fairValue, width, random.between(-0.12, 0.12));
    const size = onSizeStep(listing, this.pitch.size * maker.habit.size * (random.chance(0.15) ? 1.5 : 1));
    const hiddenSize = hidesSize ? 2 * size : 0;
    exchange.enterQuote({
      participant,
      trader: 'T1',
      algorithm: 'A1',
      isin: listing.isin,
      quoteId: QUOTE_ID,
      bid: { price: prices.bid, size, hiddenSize },
      ask: { price: prices.ask, size, hiddenSize },
      marketMaking: true,
    });
    maker.quote = exchange.quote(participant, listing.isin, QUOTE_ID);
  }
}
