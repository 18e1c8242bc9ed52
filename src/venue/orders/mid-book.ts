// One instrument's mid-price book. Nobody sees into it; all trade at the mid, so time alone gives priority.
import { sum } from '../../shared/base/collections';
import { SECOND_US } from '../../shared/market/time';
import { formatMicros, type Micros } from '../../shared/market/units';
import { midOf, withinLimit, type MidPriceTerms } from '../../shared/protocol/mid-price';
import type { TradeSide } from '../../shared/protocol/fields';
import type { MidOrderType } from '../../shared/protocol/orders';
import type { ReportOf } from '../../shared/protocol/reports';
import type { Listing } from '../../shared/rulebook/listing';
import type { Author, Party, ProposedTrade, VenueContext } from '../service';

const CROSS_EVERY_US = SECOND_US;

export interface MidOrder extends Author {
  orderId: string;
  orderType: MidOrderType;
  side: TradeSide;
  limit: Micros;
  size: Micros;
  filled: Micros;
}

type State = ReportOf<'midOrder'>['state'];

interface Match {
  resting: MidOrder;
  trade: ProposedTrade;
}

function partyOf({ participant, trader, algorithm, orderId }: MidOrder, passive: boolean): Party {
  return { participant, trader, algorithm, orderId, passive, marketMaking: false };
}

export class MidBook {
  /** In order of time. */
  readonly resting = new Set<MidOrder>();
  private watching = false;

  constructor(
    private readonly venue: VenueContext,
    readonly listing: Listing,
    readonly terms: MidPriceTerms,
  ) {}

  mid(): Micros | null {
    const { venue } = this;
    const { isin, quotedIn } = this.listing;
    if (this.terms.source === 'orderBook')
      return midOf(quotedIn, venue.bestPrice(isin, 'bid'), venue.bestPrice(isin, 'ask'));
    const { bid, ask } = venue.composite(isin);
    return midOf(quotedIn, bid, ask);
  }

  /** Returns why it was refused, or null. */
  send(order: MidOrder): string | null {
    // Orders that the mid has just brought together were there first.
    this.cross();
    let matches = this.plan(order, this.resting);
    const allOrNothing = order.orderType === 'midFillOrKill';
    if (allOrNothing && sum(matches, ({ trade }) => trade.size) < order.size) matches = [];
    const veto = this.vetoOf(matches);
    if (veto) return veto;
    this.execute(order, matches);
    if (allOrNothing && order.filled === 0) this.end(order, 'killed', order.orderId);
    else this.settle(order, order.orderId);
    this.watchMid();
    return null;
  }

  /** While buyers and sellers both wait, a move of the mid may bring them together. */
  private watchMid(): void {
    if (this.watching || new Set(Array.from(this.resting, ({ side }) => side)).size < 2) return;
    this.watching = true;
    this.venue.at(this.venue.nowUs + CROSS_EVERY_US, () => {
      this.watching = false;
      this.cross();
      this.watchMid();
    });
  }

  /** Matches resting orders whose limits the mid now lies within. Of each pair the later one is the aggressor. */
  private cross(): void {
    if (this.resting.size < 2 || this.venue.tradingFault(this.listing.isin)) return;
    const earlier: MidOrder[] = [];
    for (const order of [...this.resting]) {
      const matches = this.plan(order, earlier);
      if (this.vetoOf(matches)) return;
      this.execute(order, matches);
      if (matches.length > 0) this.settle(order);
      earlier.push(order);
    }
  }

  end(order: MidOrder, state: Exclude<State, 'resting'>, requestId?: string): void {
    this.resting.delete(order);
    this.report(order, state, requestId);
  }

  private plan(order: MidOrder, candidates: Iterable<MidOrder>): Match[] {
    const price = this.mid();
    const { isin, quotedIn } = this.listing;
    if (price === null || !withinLimit(quotedIn, order.side, order.limit, price)) return [];
    const matches: Match[] = [];
    let left = order.size - order.filled;
    for (const resting of candidates) {
      if (left < this.terms.minSize) break;
      const opposes =
        this.resting.has(resting) && resting.side !== order.side && resting.participant !== order.participant;
      if (!opposes || !withinLimit(quotedIn, resting.side, resting.limit, price)) continue;
      const size = Math.min(left, resting.size - resting.filled);
      const [aggressor, passive] = [partyOf(order, false), partyOf(resting, true)];
      const sides =
        order.side === 'buy' ? { buyer: aggressor, seller: passive } : { buyer: passive, seller: aggressor };
      matches.push({ resting, trade: { isin, price, size, ...sides, origin: 'midPrice' } });
      left -= size;
    }
    return matches;
  }

  private vetoOf(matches: readonly Match[]): string | null {
    return matches.reduce<string | null>((veto, { trade }) => veto ?? this.venue.vetoOf(trade), null);
  }

  private execute(order: MidOrder, matches: readonly Match[]): void {
    for (const { resting, trade } of matches) {
      this.venue.bookTrade(trade, { asLastTrade: true });
      order.filled += trade.size;
      resting.filled += trade.size;
      this.settle(resting);
    }
  }

  /** A rest under the minimum size could never trade, so it is removed. */
  private settle(order: MidOrder, requestId?: string): void {
    const left = order.size - order.filled;
    if (left < this.terms.minSize) return this.end(order, left === 0 ? 'filled' : 'tooSmall', requestId);
    this.resting.add(order);
    this.report(order, 'resting', requestId);
  }

  private report(
    { participant, limit, size, filled, ...order }: MidOrder,
    state: State,
    requestId?: string,
  ): void {
    const numbers = { limit: formatMicros(limit), size: formatMicros(size), filled: formatMicros(filled) };
    this.venue.report(participant, {
      kind: 'midOrder',
      isin: this.listing.isin,
      ...order,
      ...numbers,
      state,
      requestId,
    });
  }
}
