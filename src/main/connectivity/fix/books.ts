// The best five of each instrument, from snapshots (W) and increments (X).
import { getOrCreate, groupBy, sum } from '../../../shared/base/collections';
import { InputError } from '../../../shared/base/errors';
import type { FixMessage } from '../../../shared/protocol/fix/message';
import { priceDirection, type BookSide } from '../../../shared/market/quote';
import type { EpochUs } from '../../../shared/market/time';
import { formatMicros, type Micros } from '../../../shared/market/units';
import {
  BOOK_DEPTH,
  marketDataSchema,
  type Levels,
  type MarketData,
} from '../../../shared/protocol/market-data';
import { checked } from '../../../shared/protocol/parse';
import type { Listing } from '../../../shared/rulebook/listing';
import { readQuoted, readSize } from './fields';

const MAX_ENTRIES = 200;
/** By MDEntryType (269). */
const SIDES: Record<string, BookSide | undefined> = { 0: 'bid', 1: 'ask' };
const TRADE = '2';
/** MDUpdateAction (279). */
const DELETE = '2';

/** By MDEntryID (278) where the venue gives one, else by side and price. */
type Book = Map<string, { side: BookSide; price: Micros; size: Micros }>;

export class Books {
  private readonly books = new Map<string, Book>();
  /** An increment that could not be read leaves its book empty until the next snapshot. */
  private readonly broken = new Set<string>();

  constructor(
    private readonly listings: () => Map<string, Listing>,
    private readonly onFault: (isin: string, reason: string) => void,
  ) {}

  clear(): void {
    this.books.clear();
    this.broken.clear();
  }

  all(venueUs: EpochUs): MarketData[] {
    return [...this.listings().values()]
      .filter(({ isin }) => this.books.has(isin))
      .map((it) => this.bookOf(it, venueUs));
  }

  read(message: FixMessage, venueUs: EpochUs): MarketData[] {
    if (message.type === 'W') {
      const isin = message.need(48);
      this.books.delete(isin);
      this.broken.delete(isin);
      return this.change(isin, message.group(268), venueUs);
    }
    let isin = '';
    // An entry that names no instrument is about that of its id, or else that of the entry before.
    const isinOf = (entry: FixMessage): string =>
      (isin = entry.get(48) ?? this.holderOf(entry.get(278)) ?? isin);
    return [...groupBy(message.group(268), isinOf)].flatMap(([it, entries]) =>
      this.change(it, entries, venueUs),
    );
  }

  private holderOf(id: string | undefined): string | undefined {
    return id === undefined ? undefined : [...this.books].find(([, book]) => book.has(`#${id}`))?.[0];
  }

  private change(isin: string, entries: FixMessage[], venueUs: EpochUs): MarketData[] {
    const listing = this.listings().get(isin);
    if (!listing || this.broken.has(isin)) return [];
    const book = getOrCreate(this.books, isin, (): Book => new Map());
    try {
      const trades = entries.flatMap((entry) => this.apply(book, entry, listing, venueUs));
      if (book.size > MAX_ENTRIES) throw new InputError(`the book has over ${MAX_ENTRIES} entries`);
      return [...trades, this.bookOf(listing, venueUs)].map((update) => checked(marketDataSchema, update));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      book.clear();
      this.broken.add(isin);
      this.onFault(isin, error.message);
      return [this.bookOf(listing, venueUs)];
    }
  }

  private apply(book: Book, entry: FixMessage, { isin, quotedIn }: Listing, venueUs: EpochUs): MarketData[] {
    const [type = '', id, deleted] = [entry.get(269), entry.get(278), entry.get(279) === DELETE];
    if (id !== undefined && deleted) {
      book.delete(`#${id}`);
      return [];
    }
    const old = id === undefined ? undefined : book.get(`#${id}`);
    const side = SIDES[type] ?? old?.side;
    if (!side && (type !== TRADE || deleted)) return [];
    const price = old && entry.get(270) === undefined ? old.price : readQuoted(entry, 270, quotedIn);
    const size = deleted ? 0 : readSize(entry, 271);
    if (!side)
      return [{ kind: 'lastTrade', venueUs, isin, price: formatMicros(price), size: formatMicros(size) }];
    const key = id === undefined ? `${side} ${price}` : `#${id}`;
    if (size > 0) book.set(key, { side, price, size });
    else book.delete(key);
    return [];
  }

  private bookOf({ isin, quotedIn }: Listing, venueUs: EpochUs): MarketData {
    const book: Book = this.books.get(isin) ?? new Map();
    const levels = (side: BookSide, direction: number): Levels => {
      const entries = [...book.values()].filter((entry) => entry.side === side);
      const byPrice = [...groupBy(entries, ({ price }) => price)].sort(([a], [b]) => (a - b) * direction);
      // A feed by price level sends no deletion for a level that is pushed out of the best five.
      for (const [price] of byPrice.slice(BOOK_DEPTH)) book.delete(`${side} ${price}`);
      return byPrice
        .slice(0, BOOK_DEPTH)
        .map(([price, at]) => [formatMicros(price), formatMicros(sum(at, (it) => it.size))]);
    };
    const direction = priceDirection(quotedIn);
    return { kind: 'book', venueUs, isin, bids: levels('bid', -direction), asks: levels('ask', direction) };
  }
}
