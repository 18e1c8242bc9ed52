import { getOrCreate } from '../../../shared/base/collections';
import type { BookSide, QuoteChange, QuotedIn, QuoteSide } from '../../../shared/market/quote';
import type { Columns } from './columns';
import { UNCHANGED } from './joined-sides';
import { ISIN_COLUMN, UNIT_COLUMN, ZONE_COLUMN, type ColumnSpec, type Layout } from './layout';
import type { LogSink } from './log-rows';
import { PlainQuotes, type Places, type SideColumns, type Watch } from './plain-quotes';
import type { Row } from './row';
import { note, type Source } from './source';
import { QUOTE_STATUSES } from './statuses';
import { Table } from './table';

export const SIDE_NAMES = { bid: ['bid', 'buy'], ask: ['ask', 'offer', 'sell'] };

export function sideColumns(names: string[]): Record<'price' | 'yield' | 'size', ColumnSpec> {
  const spelled = (...endings: string[]): string[] =>
    endings.flatMap((end) => names.map((name) => `${name} ${end}`));
  return {
    price: {
      required: true,
      holds: 'small number',
      measure: 'level',
      synonyms: spelled('', 'price', 'px', 'level', 'yield'),
    },
    yield: { holds: 'small number', measure: 'percent', synonyms: spelled('yield') },
    size: {
      required: true,
      holds: 'large number',
      measure: 'size',
      synonyms: spelled('size', 'size m', 'qty', 'quantity', 'amount', 'nominal', 'volume', 'sz'),
    },
  };
}

const BID = sideColumns(SIDE_NAMES.bid);
const ASK = sideColumns(SIDE_NAMES.ask);

const COLUMNS = {
  time: {
    required: true,
    holds: 'date',
    measure: 'clock',
    synonyms: [
      'timestamp',
      'date time',
      'time utc',
      'timestamp utc',
      'utc time',
      'transact time',
      'venue time',
      'quote time',
      'date',
    ],
  },
  isin: ISIN_COLUMN,
  quote_id: { synonyms: ['quote ref', 'quote reference'] },
  bid: BID.price,
  bid_size: BID.size,
  ask: ASK.price,
  ask_size: ASK.size,
  market_making: {
    synonyms: [
      'market making flag',
      'mm flag',
      'mm',
      'is market making',
      'liquidity provision',
      'liquidity provision flag',
      'liquidity provision activity',
    ],
  },
  date: { holds: 'date', synonyms: ['trade date', 'trading day'] },
  bid_yield: BID.yield,
  ask_yield: ASK.yield,
  bid_hidden_size: { holds: 'large number', measure: 'size' },
  ask_hidden_size: { holds: 'large number', measure: 'size' },
  status: { synonyms: ['quote status', 'state'] },
  venue: {
    synonyms: ['trading venue', 'venue name', 'execution venue', 'platform', 'exchange', 'mic', 'venue mic'],
  },
  side: {},
  time_zone: ZONE_COLUMN,
  unit: UNIT_COLUMN,
  end_time: {
    synonyms: ['end', 'time to', 'until', 'valid until', 'valid until time', 'expiry time', 'expire time'],
    refused:
      'a row holds until the next of its quote, so an end time needs a row of its own that withdraws the quote',
  },
} satisfies Record<string, ColumnSpec>;
type Field = keyof typeof COLUMNS;

function placesIn(columns: Columns<Field>): Places<Field> {
  const ofSide = (side: BookSide): SideColumns<Field> => ({
    price: columns.of(side),
    yield: columns.of(columns.of(`${side}_yield`).at < 0 ? side : `${side}_yield`),
    size: columns.of(`${side}_size`),
    hidden: columns.of(`${side}_hidden_size`),
  });
  return {
    columns,
    bid: ofSide('bid'),
    ask: ofSide('ask'),
    time: columns.of('time'),
    date: columns.of('date'),
    isin: columns.of('isin'),
    quoteId: columns.of('quote_id'),
    flag: columns.of('market_making'),
    venue: columns.of('venue'),
    status: columns.of('status'),
    side: columns.of('side'),
    zone: columns.of('time_zone'),
    unit: columns.of('unit'),
  };
}

export const QUOTE_LOG: Layout<Field> = {
  what: 'a quote log',
  columns: COLUMNS,
  wholeRows: 'all',
  statuses: QUOTE_STATUSES,
  assumedZone: 'Brussels time',
};

/** Headings that come again every few rows are not worth the plain path's tables. */
const ROWS_BEFORE_PLAIN = 5;
const MAX_WATCHED_QUOTES = 10_000;

/** Looks for the marks of a log that gives each side in a row of its own, which would score as hardly quoted. */
class OneSidedRows implements Watch {
  twoSided = false;
  /** A row with one side that followed the same quote's row with the other. */
  firstFlip: Row<Field> | undefined;
  watched = 0;
  /** By ISIN, and then by venue and id. True for the bid. */
  private readonly lastSides = new Map<string, Map<string, boolean>>();

  get isAlert(): boolean {
    return this.watched > 0 || !this.twoSided;
  }

  follow(isin: string, quote: string, hasBid: boolean, hasAsk: boolean): boolean {
    if (hasBid !== hasAsk && this.lastSides.get(isin)?.get(quote) === hasAsk) return false;
    this.keep(isin, quote, hasBid, hasAsk);
    return true;
  }

  take(row: Row<Field>, isin: string, { quoteId, bid, ask, venue = '' }: QuoteChange): void {
    if (this.follow(isin, venue + quoteId, bid !== null, ask !== null)) return;
    this.firstFlip ??= row;
    row.count('with one side, read as removing the other side of the row before (see --join-sides)');
    this.keep(isin, venue + quoteId, bid !== null, ask !== null);
  }

  private keep(isin: string, quote: string, hasBid: boolean, hasAsk: boolean): void {
    const { lastSides } = this;
    if (hasBid && hasAsk) this.twoSided = true;
    if (hasBid === hasAsk) {
      if (this.watched > 0 && lastSides.get(isin)?.delete(quote)) this.watched--;
      return;
    }
    if (this.watched === MAX_WATCHED_QUOTES || lastSides.size === MAX_WATCHED_QUOTES) {
      lastSides.clear();
      this.watched = 0;
    }
    const own = getOrCreate(lastSides, isin, newMap);
    if (!own.has(quote)) this.watched++;
    own.set(quote, hasBid);
  }
}

function newMap(): Map<string, boolean> {
  return new Map();
}

function sideOf(row: Row<Field>, side: SideColumns<Field>, quotedIn: QuotedIn | undefined): QuoteSide | null {
  const column = quotedIn === 'yield' ? side.yield : side.price;
  const price = row.levelOrNull(column);
  const size = row.sizeOrNull(side.size);
  if (price !== null && quotedIn === 'price' && column.holdsYields)
    throw row.fault(
      column.field,
      'the heading says yield, and this instrument is quoted in price',
      'columns',
    );
  if (price !== null && size)
    return { price, size, hiddenSize: side.hidden.at < 0 ? 0 : (row.sizeOrNull(side.hidden) ?? 0) };
  if (size !== 0 && (price !== null || size !== null))
    row.count('with only a price or only a size counted as not there', 'side');
  return null;
}

/** A side that the row is silent on stays as it was, unless the row is silent on both and so withdraws the quote. */
function markUnchanged(row: Row<Field>, places: Places<Field>, change: QuoteChange): void {
  const side = row.has(places.side) ? row.code('side') : '';
  const speaksOf = ({ price, yield: level, size }: SideColumns<Field>, names: RegExp): boolean =>
    row.has(price) || row.has(level) || row.has(size) || names.test(side);
  const [ofBid, ofAsk] = [
    speaksOf(places.bid, /^(B|BID|BUY)$/),
    speaksOf(places.ask, /^(A|S|O|ASK|OFFER|SELL)$/),
  ];
  if (ofBid !== ofAsk) change[ofBid ? 'ask' : 'bid'] = UNCHANGED;
}

export function readTableLog(source: Source, sink: LogSink): void {
  const { joinSides } = source.options;
  const oneSided = joinSides === undefined ? new OneSidedRows() : undefined;
  let namesIds = false;
  let rowsUnder = 0;
  let places: Places<Field> | undefined;
  let plain: PlainQuotes<Field> | undefined;

  const take = (row: Row<Field>): void => {
    if (places?.columns !== row.columns) {
      places = placesIn(row.columns);
      plain?.finish();
      plain = undefined;
      rowsUnder = 0;
    }
    if (++rowsUnder === ROWS_BEFORE_PLAIN && sink.shortcut)
      plain = PlainQuotes.under(places, sink.shortcut, oneSided);
    const { flag, venue } = places;
    const atUs = row.instant(places.time, places.date, row.zone ?? 'brussels');
    let isin = row.text(places.isin);
    const quotedIn = sink.quotedIn(isin) ?? sink.quotedIn((isin = row.isin('isin')));
    const change: QuoteChange = {
      atUs,
      quoteId: row.text(places.quoteId),
      bid: sideOf(row, places.bid, quotedIn),
      ask: sideOf(row, places.ask, quotedIn),
      marketMaking: row.flag(flag, true),
      venue: venue.at < 0 ? undefined : row.text(venue),
    };
    if (row.ends && (change.bid || change.ask)) {
      row.count('with prices read as a withdrawal, since the status says that the quote is not live');
      change.bid = change.ask = null;
    }
    if (change.bid || change.ask) {
      if (flag.at >= 0 && !row.has(flag)) row.count('with an empty market-making flag, read as yes');
    } else if (row.text(places.status) === 'unobserved') {
      row.count('marked "unobserved" counted as not quoted, so a miss may be none', 'span');
    }
    if (change.quoteId !== '') namesIds = true;
    else if (namesIds)
      row.count('with no quote id, read as a quote of its own that leaves the others as they are');
    if (joinSides) markUnchanged(row, places, change);
    oneSided?.take(row, isin, change);
    sink.take(isin, change, row);
  };
  new Table(source, QUOTE_LOG).forEach(take, (columns, cells, from, to) =>
    plain && columns === places?.columns ? plain.take(cells, from, to, namesIds) : from,
  );
  plain?.finish();
  if (!oneSided || oneSided.twoSided) return;
  const cause = 'no row has both a bid and an ask';
  if (oneSided.firstFlip)
    throw oneSided.firstFlip.fault(
      'bid',
      `${cause}, and the rows of a quote take turns between them`,
      'joinSides',
    );
  if (oneSided.watched > 0) note(source, `${cause}, so no quote is two-way`);
}
