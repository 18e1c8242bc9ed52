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
  /** Its quote's prices. Every step looks at every maker's, and here they are not scattered in memory. */
  bid: Micros;
  ask: Micros;
  working: boolean;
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
      bid: 0,
      ask: 0,
      working: false,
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
  /** When a maker next starts or stops work. */
  private nextShiftUs = -Infinity;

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
    if (nowUs >= this.nextShiftUs) this.changeShift(nowUs);
    const restless = this.makers[this.random.integer(0, this.makers.length - 1)];
    const { priceStep } = this.pitch.listing.lots;
    const due: Maker[] = [];
    for (const maker of this.makers) {
      const { quote, working } = maker;
      const whole = quote?.state === 'live' && quote.bid && quote.ask;
      const stale = !whole || isStale(maker.bid, maker.ask, fairValue, STALE_MARGIN, priceStep);
      if (quote && quote.state !== 'removed' && (stale || !working)) this.exchange.remove(quote, 'withdrawn');
      if (working && (stale || everyone || maker === restless)) due.push(maker);
    }
    return (widthFactor) => due.forEach((maker) => this.quote(maker, fairValue, widthFactor));
  }

  private changeShift(nowUs: EpochUs): void {
    for (const maker of this.makers)
      maker.working = maker.habit.spans.some(({ fromUs, toUs }) => fromUs <= nowUs && nowUs < toUs);
    const edgesUs = this.makers.flatMap(({ habit }) => habit.spans.flatMap((it) => [it.fromUs, it.toUs]));
    this.nextShiftUs = Math.min(...edgesUs.filter((edgeUs) => edgeUs > nowUs));
  }

  private quote(maker: Maker, fairValue: Micros, widthFactor: number): void {
    const { random, exchange } = this;
    const { listing } = this.pitch;
    const { participant } = maker.habit;
    maker.mood = MOOD_KEPT * maker.mood + MOOD_RENEWED * random.normal();
    const { bid, ask } = quoteOf(this.pitch, maker, fairValue, widthFactor, random);
    exchange.enterQuote({
      participant,
      trader: 'T1',
      algorithm: 'A1',
      isin: listing.isin,
      quoteId: QUOTE_ID,
      bid,
      ask,
      marketMaking: true,
    });
    maker.quote = exchange.quote(participant, listing.isin, QUOTE_ID);
    maker.bid = maker.quote?.bid?.price ?? 0;
    maker.ask = maker.quote?.ask?.price ?? 0;
  }
}
