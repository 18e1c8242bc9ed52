import type { BookView, FillView, LevelView } from '../desk/api';
import { cancellationOf } from '../trading/post-trade/cancellation/slice';
import type { Desk } from '../desk/desk';
import { ownSizeAt } from '../desk/others-book';
import type { BookSide } from '../market/quote';
import { formatMicros, MICROS, toMicros } from '../market/units';
import type { Levels } from '../protocol/market-data';
import { priceAndConverted } from '../desk/prices';
import { facilityOf } from '../protocol/reports';

const FILLS_SHOWN = 200;

export function bookView(desk: Desk, isin: string): BookView | null {
  const listing = desk.terms.get(isin)?.listing;
  if (!listing) return null;
  const { book, lastTrade } = desk.instrument(isin);
  const levelsOf = (side: BookSide, levels: Levels = []): LevelView[] =>
    levels.map(([price, size]) => {
      const own = ownSizeAt(desk, isin, side, toMicros(price));
      return { ...priceAndConverted(listing, price), size, own: own ? formatMicros(own) : null };
    });
  const [bid, ask] = [book?.bids[0], book?.asks[0]];
  return {
    bids: levelsOf('bid', book?.bids),
    asks: levelsOf('ask', book?.asks),
    spread: bid && ask ? listing.spreadOf(toMicros(bid[0]), toMicros(ask[0])) / MICROS : null,
    lastTrade: lastTrade && {
      ...priceAndConverted(listing, lastTrade.price),
      size: lastTrade.size,
      atUs: lastTrade.venueUs,
    },
  };
}

export function touchView(desk: Desk, isin: string): { bid: string | null; ask: string | null } | null {
  const listing = desk.terms.get(isin)?.listing;
  if (!listing) return null;
  const { book } = desk.instrument(isin);
  const best = (levels: Levels = []): string | null =>
    levels[0] ? listing.formatPrice(toMicros(levels[0][0])) : null;
  return { bid: best(book?.bids), ask: best(book?.asks) };
}

export function fillsView(desk: Desk): { total: number; latest: FillView[] } {
  const latest = [...desk.state.fills.values()].slice(-FILLS_SHOWN).reverse();
  return {
    total: desk.state.fills.size,
    latest: latest.map(
      ({ tradeId, venueUs, isin, side, price, size, passive, marketMaking, trader, algorithm, ...fill }) => {
        const listing = desk.terms.get(isin)?.listing;
        return {
          tradeId,
          atUs: venueUs,
          isin,
          description: listing?.instrument.description ?? isin,
          currency: listing?.instrument.currency ?? '',
          side,
          ...(listing ? priceAndConverted(listing, price) : { price, converted: '' }),
          quotedIn: listing?.quotedIn ?? 'price',
          size,
          passive,
          facility: facilityOf(fill),
          cancelled: cancellationOf(desk, tradeId) !== null,
          marketMaking,
          trader,
          algorithm,
        };
      },
    ),
  };
}
