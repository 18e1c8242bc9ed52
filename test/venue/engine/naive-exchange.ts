// The matching rules in their plainest form: one list of sides, sorted afresh for every lot that trades.
import type { OrderEntry, QuoteEntry } from '../../../src/venue/engine/types';

interface Side {
  participant: string;
  quoteId: string;
  side: 'bid' | 'ask';
  price: number;
  size: number;
  hidden: number;
  peak: number;
  limit?: number;
  time: number;
}

const other = (side: Side['side']) => (side === 'bid' ? 'ask' : 'bid');

export class NaiveExchange {
  sides: Side[] = [];
  trades: string[] = [];
  open = false;
  private time = 0;

  constructor(
    private readonly direction: number,
    private readonly lot: number,
    private readonly minQuote: number,
  ) {}

  /** Best first, then by time. */
  queue(side: Side['side']) {
    return this.sides
      .filter((it) => it.side === side)
      .sort((a, b) => this.merit(side, b.price) - this.merit(side, a.price) || a.time - b.time);
  }

  withdraw(participant: string, quoteId: string) {
    this.sides = this.sides.filter((it) => it.participant !== participant || it.quoteId !== quoteId);
  }

  enter({ participant, quoteId, ...quote }: QuoteEntry) {
    const crossesOwn = this.sides.some((it) => {
      const facing = quote[other(it.side)];
      return (
        it.participant === participant && it.quoteId !== quoteId && facing && this.reaches(it, facing.price)
      );
    });
    if (crossesOwn) return;
    const before = this.sides.filter((it) => it.participant === participant && it.quoteId === quoteId);
    this.withdraw(participant, quoteId);
    for (const side of ['bid', 'ask'] as const) {
      if (!quote[side]) continue;
      const { price, size, hiddenSize: hidden = 0, strikerLimit: limit } = quote[side];
      const old = before.find((it) => it.side === side);
      const same = old?.price === price && old.limit === limit;
      const time =
        same && size <= old.size && size + hidden <= old.size + old.hidden ? old.time : ++this.time;
      this.sides.push({ participant, quoteId, side, price, size, hidden, peak: size, limit, time });
    }
    this.matchQuotes();
  }

  order({ participant, side, limit, size, orderType }: OrderEntry) {
    const against = side === 'buy' ? 'ask' : 'bid';
    const taken = this.take(participant, against, limit, size);
    if (orderType === 'fillAndKill' || total(taken) === size) this.print(participant, taken);
  }

  matchQuotes() {
    while (this.open) {
      const [bid, ask] = [this.queue('bid')[0], this.queue('ask')[0]];
      const crossing =
        bid && ask && this.reaches(ask, bid.price) ? (bid.time > ask.time ? bid : ask) : undefined;
      const [striker] = this.sides
        .filter(
          (it) =>
            it.limit !== undefined && this.take(it.participant, other(it.side), it.limit, this.lot).size > 0,
        )
        .sort((a, b) => a.time - b.time);
      const aggressor = crossing ?? striker;
      if (!aggressor) return;
      const limit = crossing ? aggressor.price : aggressor.limit;
      const taken = this.take(
        aggressor.participant,
        other(aggressor.side),
        limit,
        aggressor.size + aggressor.hidden,
      );
      this.print(aggressor.participant, taken);
      const fromHidden = Math.min(total(taken), aggressor.hidden);
      aggressor.hidden -= fromHidden;
      this.reduce(aggressor, total(taken) - fromHidden);
    }
  }

  private merit(side: Side['side'], price: number) {
    return price * this.direction * (side === 'bid' ? 1 : -1);
  }

  private reaches(resting: Side, limit: number) {
    return this.merit(resting.side, resting.price) >= this.merit(resting.side, limit);
  }

  private take(participant: string, side: Side['side'], limit: number, size: number) {
    const taken = new Map<Side, number>();
    const used = (it: Side) => taken.get(it) ?? 0;
    for (let left = size; left > 0; left -= this.lot) {
      const available = this.queue(side).filter(
        (it) => it.participant !== participant && this.reaches(it, limit) && used(it) < it.size + it.hidden,
      );
      const atBest = available.filter((it) => it.price === available[0].price);
      const next = atBest.find((it) => used(it) < it.size) ?? atBest[0];
      if (next) taken.set(next, used(next) + this.lot);
    }
    return taken;
  }

  private print(aggressor: string, taken: Map<Side, number>) {
    for (const [resting, size] of taken) {
      this.trades.push(
        `${aggressor} takes ${size} @ ${resting.price} from ${resting.participant} ${resting.quoteId}`,
      );
      this.reduce(resting, size);
    }
  }

  private reduce(resting: Side, size: number) {
    const rest = resting.size + resting.hidden - size;
    if (rest < this.minQuote) {
      this.sides = this.sides.filter((it) => it !== resting);
    } else if (resting.size - size >= this.minQuote) {
      resting.size -= size;
    } else {
      resting.size = Math.min(resting.peak, rest);
      resting.hidden = rest - resting.size;
      resting.time = ++this.time;
    }
  }
}

function total(taken: Map<Side, number>) {
  return [...taken.values()].reduce((sum, size) => sum + size, 0);
}
