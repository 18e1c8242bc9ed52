// One instrument's book, and the rules for a quote's place in it.
import { priceDirection, type BookSide, type SideEntry } from '../../shared/market/quote';
import type { Micros } from '../../shared/market/units';
import type { Listing } from '../../shared/rulebook/listing';
import { Ladder, type Quote, type Resting } from './ladder';

export const OPPOSITE = { bid: 'ask', ask: 'bid' } as const;

interface Halt {
  reason: string;
  refusesQuotes: boolean;
  /** The instrument is delisted, and nothing lifts the halt. */
  final?: boolean;
}

function keepsPlace(resting: Resting, entry: SideEntry): boolean {
  return (
    resting.level !== null &&
    resting.price === entry.price &&
    resting.strikerLimit === entry.strikerLimit &&
    entry.size <= resting.size &&
    entry.size + (entry.hiddenSize ?? 0) <= resting.size + resting.hiddenSize
  );
}

export class OrderBook {
  readonly bid: Ladder;
  readonly ask: Ladder;
  halt: Halt | null = null;
  /** Live and suspended quotes, by participant and then id. */
  readonly quotes = new Map<string, Map<string, Quote>>();
  private sequence = 0;

  constructor(readonly listing: Listing) {
    const direction = priceDirection(listing.quotedIn);
    this.bid = new Ladder(direction);
    this.ask = new Ladder(-direction);
  }

  /** A change of price or a larger size loses the place. */
  setSide(quote: Quote, side: BookSide, entry: SideEntry | null): void {
    const old = quote[side];
    if (old && entry && keepsPlace(old, entry)) {
      this[side].resize(old, entry.size);
      old.peakSize = entry.size;
      old.hiddenSize = entry.hiddenSize ?? 0;
      return;
    }
    if (old) this[side].remove(old);
    const resting = entry && {
      quote,
      side,
      price: entry.price,
      size: entry.size,
      hiddenSize: entry.hiddenSize ?? 0,
      peakSize: entry.size,
      strikerLimit: entry.strikerLimit,
      sequence: 0,
      level: null,
      previous: null,
      next: null,
    };
    quote[side] = resting;
    if (resting) this.queue(resting);
  }

  /** The quote keeps its sides. */
  takeOut(quote: Quote): void {
    if (quote.bid) this.bid.remove(quote.bid);
    if (quote.ask) this.ask.remove(quote.ask);
  }

  /**
   * A partly filled side keeps its place if the visible rest meets the minimum quote size. If not, hidden size
   * tops it up at the back of the queue; without enough of that, the side is removed.
   */
  reduce(resting: Resting, filled: Micros): void {
    const { minQuote } = this.listing.lots;
    const ladder = this[resting.side];
    if (resting.size - filled >= minQuote) return ladder.resize(resting, resting.size - filled);
    const rest = resting.size + resting.hiddenSize - filled;
    ladder.remove(resting);
    if (rest < minQuote) {
      resting.quote[resting.side] = null;
      return;
    }
    resting.size = Math.min(resting.peakSize, rest);
    resting.hiddenSize = rest - resting.size;
    this.queue(resting);
  }

  /** An aggressor trades its hidden size first, so that it shows what it asked to show. */
  reduceAggressor(resting: Resting, filled: Micros): void {
    const hidden = Math.min(filled, resting.hiddenSize);
    resting.hiddenSize -= hidden;
    if (filled > hidden) this.reduce(resting, filled - hidden);
  }

  /** The later of the two best quotes, where the book is crossed or locked. */
  crossingSide(): Resting | null {
    const bid = this.bid.best?.first;
    const ask = this.ask.best?.first;
    if (!bid || !ask || !this.ask.within(ask.price, bid.price)) return null;
    return bid.sequence > ask.sequence ? bid : ask;
  }

  /** The earliest striker whose hidden limit reaches another participant's visible price. */
  reachingStriker(): Resting | null {
    if (this.bid.strikers.size === 0 && this.ask.strikers.size === 0) return null;
    let earliest: Resting | null = null;
    for (const striker of [...this.bid.strikers, ...this.ask.strikers]) {
      if (earliest && earliest.sequence < striker.sequence) continue;
      const limit = striker.strikerLimit ?? striker.price;
      if (this[OPPOSITE[striker.side]].plan(striker.quote.participant, limit, 1).length > 0)
        earliest = striker;
    }
    return earliest;
  }

  private queue(resting: Resting): void {
    resting.sequence = ++this.sequence;
    this[resting.side].add(resting);
  }
}
