// The engine's state as it goes on the wire.
import type { EpochUs } from '../../shared/market/time';
import { formatMicros, type Micros } from '../../shared/market/units';
import { toWireSide, type TradeSide } from '../../shared/protocol/fields';
import { BOOK_DEPTH, type BookUpdate, type Levels } from '../../shared/protocol/market-data';
import type { QuoteState } from '../../shared/protocol/reports';
import type { Ladder, Level } from './ladder';
import type { OrderBook } from './order-book';
import type { QuoteView, ReportBody, Trade } from './types';

// A day has millions of levels but only thousands of different numbers.
const TEXT_CACHE_LIMIT = 50_000;

function writer(before: string, after: string): (value: Micros) => string {
  const texts = new Map<Micros, string>();
  return (value) => {
    let text = texts.get(value);
    if (text !== undefined) return text;
    if (texts.size > TEXT_CACHE_LIMIT) texts.clear();
    texts.set(value, (text = [before, formatMicros(value), after].join('')));
    return text;
  };
}

const textOf = writer('', '');
const firstPriceJson = writer('["', '",');
const laterPriceJson = writer(',["', '",');
const sizeJson = writer('"', '"]');

function bestFive({ levels }: Ladder): Levels {
  return levels
    .slice(-BOOK_DEPTH)
    .reverse()
    .map((level) => [textOf(level.price), textOf(level.visibleSize)]);
}

/** Anonymous and aggregated, without hidden sizes or prices. */
export function bookUpdateOf(book: OrderBook, venueUs: EpochUs): BookUpdate {
  return {
    kind: 'book',
    venueUs,
    isin: book.listing.isin,
    bids: bestFive(book.bid),
    asks: bestFive(book.ask),
  };
}

/** The best five of one side, as JSON that is written again only when they change. */
class ShownSide {
  json = '[]';
  /** Each level's price and size, best first. */
  private readonly numbers: Micros[] = [];

  /** Returns whether they changed. */
  follow({ levels }: Ladder): boolean {
    const { numbers } = this;
    const depth = Math.min(levels.length, BOOK_DEPTH);
    let changed = numbers.length !== 2 * depth;
    for (let rank = 0; rank < depth; rank++) {
      const { price, visibleSize } = levels[levels.length - 1 - rank] as Level;
      changed ||= numbers[2 * rank] !== price || numbers[2 * rank + 1] !== visibleSize;
      numbers[2 * rank] = price;
      numbers[2 * rank + 1] = visibleSize;
    }
    if (!changed) return false;
    if (numbers.length > 2 * depth) numbers.length = 2 * depth;
    let json = '[';
    for (let at = 0; at < numbers.length; at += 2)
      json += (at > 0 ? laterPriceJson : firstPriceJson)(numbers[at] ?? 0) + sizeJson(numbers[at + 1] ?? 0);
    this.json = `${json}]`;
    return true;
  }
}

/** What the terminals were last told of a book. Books are nearly all of a day's messages, so it writes their JSON itself. */
export class ShownBook {
  private readonly bids = new ShownSide();
  private readonly asks = new ShownSide();
  private readonly isinJson: string;
  private told = false;

  constructor(private readonly book: OrderBook) {
    this.isinJson = `,"isin":${JSON.stringify(book.listing.isin)},"bids":`;
  }

  /** `bookUpdateOf` as JSON, or null where the best five are as they were. */
  update(venueUs: EpochUs): string | null {
    const { bids, asks, book } = this;
    const bidsChanged = bids.follow(book.bid);
    if (!asks.follow(book.ask) && !bidsChanged && this.told) return null;
    this.told = true;
    return `{"kind":"book","venueUs":${venueUs}${this.isinJson}${bids.json},"asks":${asks.json}}`;
  }
}

export function quoteStateOf(quote: QuoteView): QuoteState {
  const { isin, quoteId, state, marketMaking, trader, algorithm } = quote;
  return {
    isin,
    quoteId,
    state,
    bid: toWireSide(quote.bid),
    ask: toWireSide(quote.ask),
    marketMaking,
    trader,
    algorithm,
  };
}

export function fillOf(trade: Trade, side: TradeSide): ReportBody {
  const { participant, ...party } = side === 'buy' ? trade.buyer : trade.seller;
  const { tradeId, isin } = trade;
  return {
    kind: 'fill',
    tradeId,
    isin,
    side,
    price: formatMicros(trade.price),
    size: formatMicros(trade.size),
    ...party,
    facility: trade.facility,
    ...(trade.origin === 'midPrice' && { midPrice: true }),
  };
}
