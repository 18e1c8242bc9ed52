// A log of books: each row is the whole anonymous best five from that moment.
import { counted } from '../../../shared/base/words';
import type { IsoDate } from '../../../shared/market/dates';
import {
  BOOK_SIDES,
  priceDirection,
  widthOf,
  type BookSide,
  type QuotedIn,
  type QuoteSide,
} from '../../../shared/market/quote';
import { formatMicros } from '../../../shared/market/units';
import { BOOK_DEPTH, type BookUpdate } from '../../../shared/protocol/market-data';
import type { RuleLibrary } from '../../../shared/rulebook/day-rules';
import type { ChangeStore } from './change-store';
import { ISIN_COLUMN, UNIT_COLUMN, ZONE_COLUMN, type ColumnSpec, type Layout } from './layout';
import { nameOf } from './open';
import { CheckedLog, levelFault, type LogOptions, type LogSummary } from './quote-log';
import type { Row } from './row';
import type { FileRef } from './source';
import { Table } from './table';
import { QUOTE_LOG, SIDE_NAMES, sideColumns } from './table-log';

type LevelField = `${BookSide}_${number}` | `${BookSide}_size_${number}`;
type Field = 'time' | 'date' | 'isin' | 'time_zone' | 'unit' | LevelField;

const LEVELS = Array.from({ length: BOOK_DEPTH }, (_, at) => at + 1);
const FIELDS = {
  bid: LEVELS.map((level) => ({ price: `bid_${level}`, size: `bid_size_${level}` }) as const),
  ask: LEVELS.map((level) => ({ price: `ask_${level}`, size: `ask_size_${level}` }) as const),
};

/** As `Bid price 1`, `Bid 1 price` or `L1 bid price`. Every level is required: fewer would pass for a book that hides nobody. */
function levelColumns(side: BookSide): [LevelField, ColumnSpec][] {
  const { price, size } = sideColumns(SIDE_NAMES[side]);
  return FIELDS[side].flatMap((fields, at): [LevelField, ColumnSpec][] => {
    const numbered = ({ synonyms = [], ...spec }: ColumnSpec): ColumnSpec => ({
      ...spec,
      synonyms: synonyms.flatMap((it) => [
        `${it} ${at + 1}`,
        it.replace(' ', ` ${at + 1} `),
        `l${at + 1} ${it}`,
      ]),
    });
    return [
      [fields.price, numbered(price)],
      [fields.size, numbered(size)],
    ];
  });
}

const BOOKS: Layout<Field> = {
  what: 'a log of books',
  columns: {
    time: QUOTE_LOG.columns.time,
    isin: ISIN_COLUMN,
    ...Object.fromEntries(BOOK_SIDES.flatMap(levelColumns)),
    date: QUOTE_LOG.columns.date,
    time_zone: ZONE_COLUMN,
    unit: UNIT_COLUMN,
  },
  wholeRows: 'all',
  assumedZone: 'Brussels time',
};

/** Best first. */
function levelsOf(row: Row<Field>, side: BookSide, quotedIn: QuotedIn): QuoteSide[] {
  const levels = FIELDS[side].flatMap((fields) => {
    const column = row.columns.of(fields.price);
    const [price, size] = [row.levelOrNull(column), row.sizeOrNull(row.columns.of(fields.size))];
    if (size === 0 || (price === null && size === null)) return [];
    if (price === null) throw row.fault(fields.price, 'the level has a size and no price');
    if (size === null) throw row.fault(fields.size, 'the level has a price and no size');
    if (quotedIn === 'price' && column.holdsYields)
      throw row.fault(
        fields.price,
        'the heading says yield, and this instrument is quoted in price',
        'columns',
      );
    const fault = levelFault(quotedIn, price);
    if (fault) throw row.fault(fields.price, fault);
    return { price, size };
  });
  const worse = priceDirection(quotedIn) * (side === 'bid' ? -1 : 1);
  const sorted = levels.toSorted((a, b) => (a.price - b.price) * worse);
  if (sorted.some((level, at) => level !== levels[at]))
    row.count('with its levels out of order, read best first', 'side');
  return sorted;
}

/** A book may cross for a while, as before the opening. A log in which most do has its sides or its unit wrong. */
class Crossings {
  private rows = 0;
  private crossed = 0;
  private first: Row<Field> | undefined;

  take(row: Row<Field>, quotedIn: QuotedIn, bid?: QuoteSide, ask?: QuoteSide): void {
    if (!bid || !ask) return;
    this.rows++;
    if (widthOf(quotedIn, bid.price, ask.price) > 0) return;
    this.crossed++;
    this.first ??= row;
    row.count('with a crossed or locked book, of which no spread is taken');
  }

  check(): void {
    if (!this.first || this.crossed <= this.rows / 2) return;
    const rule = 'the bid must be below the ask in price, and above it in yield';
    throw this.first.fault(
      'bid_1',
      `${this.crossed} of ${counted(this.rows, 'book')} are crossed or locked: ${rule}`,
    );
  }
}

/** Each row goes into `store` as one change for each level, which sorts a log of any length. */
export function readBookLog(
  file: FileRef,
  library: RuleLibrary,
  options: LogOptions,
  store: ChangeStore,
): LogSummary {
  const log = new CheckedLog(library, options);
  log.readEach(file, (source) => {
    const crossings = new Crossings();
    new Table(source, BOOKS).forEach((row) => {
      const atUs = row.instant(row.columns.of('time'), row.columns.of('date'), row.zone ?? 'brussels');
      const isin = log.quotedIn(row.text('isin')) ? row.text('isin') : row.isin('isin');
      const found = log.admit(isin, atUs, row);
      if (!found) return;
      const { date, quotedIn } = found;
      const [bids, asks] = [levelsOf(row, 'bid', quotedIn), levelsOf(row, 'ask', quotedIn)];
      crossings.take(row, quotedIn, bids[0], asks[0]);
      for (let at = 0; at < BOOK_DEPTH; at++)
        store.add(date, isin, {
          atUs,
          quoteId: '',
          marketMaking: false,
          bid: bids[at] ?? null,
          ask: asks[at] ?? null,
        });
    });
    crossings.check();
  });
  return log.finish({ name: nameOf(file, options), options });
}

/** In time order, from a store that `readBookLog` filled. */
export function forEachBook(
  store: ChangeStore,
  date: IsoDate,
  isin: string,
  visit: (book: BookUpdate) => void,
): void {
  let levels: Pick<BookUpdate, 'bids' | 'asks'> = { bids: [], asks: [] };
  let count = 0;
  store.forEach(date, isin, ({ atUs, bid, ask }) => {
    if (bid) levels.bids.push([formatMicros(bid.price), formatMicros(bid.size)]);
    if (ask) levels.asks.push([formatMicros(ask.price), formatMicros(ask.size)]);
    if (++count % BOOK_DEPTH > 0) return;
    visit({ kind: 'book', isin, venueUs: atUs, ...levels });
    levels = { bids: [], asks: [] };
  });
}
