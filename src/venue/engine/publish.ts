// The engine's state as it goes on the wire.
import { getOrCreate } from '../../shared/base/collections';
import type { EpochUs } from '../../shared/market/time';
import { formatMicros, type Micros } from '../../shared/market/units';
import { toWireSide, type TradeSide } from '../../shared/protocol/fields';
import { BOOK_DEPTH, type BookUpdate, type Levels } from '../../shared/protocol/market-data';
import type { QuoteState } from '../../shared/protocol/reports';
import type { Ladder } from './ladder';
import type { OrderBook } from './order-book';
import type { QuoteView, ReportBody, Trade } from './types';

// A day has millions of levels but only thousands of different numbers.
const TEXT_CACHE_LIMIT = 50_000;
const texts = new Map<Micros, string>();

function textOf(value: Micros): string {
  if (texts.size > TEXT_CACHE_LIMIT) texts.clear();
  return texts.get(value) ?? getOrCreate(texts, value, () => formatMicros(value));
}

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

function sameLevels(a: Levels, b: Levels): boolean {
  return (
    a.length === b.length &&
    a.every(([price, size], index) => price === b[index]?.[0] && size === b[index][1])
  );
}

export function sameBook(a: BookUpdate, b: BookUpdate): boolean {
  return sameLevels(a.bids, b.bids) && sameLevels(a.asks, b.asks);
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
