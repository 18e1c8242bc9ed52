// One side of one instrument's book: price levels, each a queue in order of time.
import type { BookSide } from '../../shared/market/quote';
import type { Micros } from '../../shared/market/units';
import type { Author } from './types';

export interface Quote extends Author {
  isin: string;
  quoteId: string;
  state: 'live' | 'suspended' | 'removed';
  marketMaking: boolean;
  bid: Resting | null;
  ask: Resting | null;
}

/** One side of a quote. It is in the book while it has a `level`. */
export interface Resting {
  quote: Quote;
  side: BookSide;
  price: Micros;
  size: Micros;
  hiddenSize: Micros;
  /** The visible size that hidden size tops it up to. */
  peakSize: Micros;
  strikerLimit: Micros | undefined;
  /** Rises with each side that joins a queue. */
  sequence: number;
  level: Level | null;
  previous: Resting | null;
  next: Resting | null;
}

export interface Level {
  price: Micros;
  rank: number;
  visibleSize: Micros;
  first: Resting | null;
  last: Resting | null;
}

export interface Match {
  resting: Resting;
  size: Micros;
}

export class Ladder {
  /** Worst first: most changes are near the best price, where an array's end is cheap to change. */
  readonly levels: Level[] = [];
  /** In order of time. */
  readonly strikers = new Set<Resting>();

  /** `sign` is 1 where a higher quoted number is the better one on this side. */
  constructor(private readonly sign: number) {}

  get best(): Level | undefined {
    return this.levels[this.levels.length - 1];
  }

  /** Whether someone with this limit would trade at `price` on this side. */
  within(price: Micros, limit: Micros): boolean {
    return price * this.sign >= limit * this.sign;
  }

  add(resting: Resting): void {
    const rank = resting.price * this.sign;
    const index = this.indexOf(rank);
    let level = this.levels[index];
    if (level?.rank !== rank) {
      level = { price: resting.price, rank, visibleSize: 0, first: null, last: null };
      this.levels.splice(index, 0, level);
    }
    resting.level = level;
    resting.previous = level.last;
    resting.next = null;
    if (level.last) level.last.next = resting;
    else level.first = resting;
    level.last = resting;
    level.visibleSize += resting.size;
    if (resting.strikerLimit !== undefined) this.strikers.add(resting);
  }

  remove(resting: Resting): void {
    const { level, previous, next } = resting;
    if (!level) return;
    if (previous) previous.next = next;
    else level.first = next;
    if (next) next.previous = previous;
    else level.last = previous;
    level.visibleSize -= resting.size;
    resting.level = null;
    if (resting.strikerLimit !== undefined) this.strikers.delete(resting);
    if (!level.first) this.levels.splice(this.indexOf(level.rank), 1);
  }

  /** Keeps the place in the queue. */
  resize(resting: Resting, size: Micros): void {
    if (resting.level) resting.level.visibleSize += size - resting.size;
    resting.size = size;
  }

  /** Best first, then by time. */
  *inOrder(): Generator<Resting> {
    for (let index = this.levels.length - 1; index >= 0; index--) {
      for (let resting = this.levels[index]?.first; resting; resting = resting.next) yield resting;
    }
  }

  /** Whether this participant has a quote here that a price on the other side would meet. */
  holds(participant: string, limit: Micros, except: Quote | undefined): boolean {
    for (let index = this.levels.length - 1; index >= 0; index--) {
      const level = this.levels[index];
      if (!level || !this.within(level.price, limit)) break;
      for (let resting = level.first; resting; resting = resting.next) {
        if (resting.quote.participant === participant && resting.quote !== except) return true;
      }
    }
    return false;
  }

  /**
   * What an aggressor would trade, changing nothing: by price, then at each price visible size by time,
   * then hidden size by time. The aggressor's own quotes are passed over.
   */
  plan(participant: string, limit: Micros, size: Micros): Match[] {
    const matches: Match[] = [];
    let left = size;
    for (let index = this.levels.length - 1; index >= 0 && left > 0; index--) {
      const level = this.levels[index];
      if (!level || !this.within(level.price, limit)) break;
      const firstOfLevel = matches.length;
      for (let resting = level.first; resting && left > 0; resting = resting.next) {
        if (resting.quote.participant === participant) continue;
        const taken = Math.min(left, resting.size);
        matches.push({ resting, size: taken });
        left -= taken;
      }
      for (let at = firstOfLevel, match = matches[at]; match && left > 0; match = matches[++at]) {
        const taken = Math.min(left, match.resting.hiddenSize);
        match.size += taken;
        left -= taken;
      }
    }
    return matches;
  }

  /** The index of the level with this rank, or where it belongs. */
  private indexOf(rank: number): number {
    let low = 0;
    let high = this.levels.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.levels[middle]?.rank ?? rank) < rank) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
