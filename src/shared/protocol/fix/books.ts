// The best five of each instrument, from snapshots (W) and increments (X).
import { getOrCreate, groupBy } from '../../base/collections';
import { InputError } from '../../base/errors';
import type { EpochUs } from '../../market/time';
import { formatMicros } from '../../market/units';
import { marketDataSchema, type MarketData } from '../market-data';
import { checked } from '../parse';
import { Book, ENTRY_SIDES } from './book';
import { headOf, instrumentOf, readSize, type Reading } from './fields';
import type { FixMessage } from './message';

/** MDEntryType (269). */
const [TRADE, EMPTY_BOOK] = ['2', 'J'];
const NEW = '0';

interface BooksOptions extends Omit<Reading, 'found'> {
  onFault(isin: string, reason: string): void;
}

export class Books {
  private readonly books = new Map<string, Book>();
  /** An increment that could not be read leaves its book empty until the next snapshot. */
  private readonly broken = new Set<string>();

  constructor(private readonly options: BooksOptions) {}

  clear(): void {
    this.books.clear();
    this.broken.clear();
  }

  all(venueUs: EpochUs): MarketData[] {
    return [...this.books]
      .filter(([isin]) => this.options.quotedIn(isin))
      .map(([isin, book]) => stateOf(isin, book, venueUs));
  }

  read(message: FixMessage, venueUs: EpochUs): MarketData[] {
    const { tags } = this.options;
    const stated = instrumentOf(headOf(message, 268), tags);
    if (message.type === 'W') {
      const isin = stated ?? message.need(48);
      this.books.delete(isin);
      this.broken.delete(isin);
      return this.change(isin, message.group(268), venueUs);
    }
    let isin = stated ?? '';
    // An entry that names no instrument is about that of its id, or else that of the entry before.
    const isinOf = (entry: FixMessage): string =>
      (isin = instrumentOf(entry, tags) ?? this.holderOf(entry.get(280) ?? entry.get(278), isin) ?? isin);
    return [...groupBy(message.group(268), isinOf)].flatMap(([it, entries]) =>
      this.change(it, entries, venueUs),
    );
  }

  private holderOf(id: string | undefined, likeliest: string): string | undefined {
    if (id === undefined || this.books.get(likeliest)?.sideOf(id)) return undefined;
    return [...this.books].find(([, book]) => book.sideOf(id))?.[0];
  }

  private change(isin: string, entries: FixMessage[], venueUs: EpochUs): MarketData[] {
    const quotedIn = this.options.quotedIn(isin);
    if (!quotedIn || this.broken.has(isin)) return [];
    const book = getOrCreate(this.books, isin, () => new Book(quotedIn, this.options.tags));
    try {
      const trades = entries.flatMap((entry) => this.apply(book, entry, isin, venueUs));
      return [...trades, stateOf(isin, book, venueUs)].map((update) => checked(marketDataSchema, update));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      book.clear();
      this.broken.add(isin);
      this.options.onFault(isin, error.message);
      return [stateOf(isin, book, venueUs)];
    }
  }

  private apply(book: Book, entry: FixMessage, isin: string, venueUs: EpochUs): MarketData[] {
    const type = entry.get(269);
    const side = type === undefined ? book.sideOf(entry.get(280) ?? entry.get(278)) : ENTRY_SIDES[type];
    if (side) book.apply(entry, side);
    else if (type === EMPTY_BOOK) book.clear();
    if (type !== TRADE || (entry.get(279) ?? NEW) !== NEW) return [];
    const [price, size] = [book.levelOf(entry), readSize(entry, 271, this.options.tags)];
    return [{ kind: 'lastTrade', venueUs, isin, price: formatMicros(price), size: formatMicros(size) }];
  }
}

function stateOf(isin: string, book: Book, venueUs: EpochUs): MarketData {
  return { kind: 'book', venueUs, isin, bids: book.levels('bid'), asks: book.levels('ask') };
}
