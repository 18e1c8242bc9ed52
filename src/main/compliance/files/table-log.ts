import type { QuoteChange, QuotedIn, QuoteSide } from '../../../shared/market/quote';
import { UNCHANGED } from './joined-sides';
import { ISIN_COLUMN, UNIT_COLUMN, ZONE_COLUMN, type ColumnSpec, type Layout } from './layout';
import type { LogSink } from './log-rows';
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

type SideFields = Record<'price' | 'yield' | 'size' | 'hidden', Field>;
const BID_FIELDS: SideFields = {
  price: 'bid',
  yield: 'bid_yield',
  size: 'bid_size',
  hidden: 'bid_hidden_size',
};
const ASK_FIELDS: SideFields = {
  price: 'ask',
  yield: 'ask_yield',
  size: 'ask_size',
  hidden: 'ask_hidden_size',
};

export const QUOTE_LOG: Layout<Field> = {
  what: 'a quote log',
  columns: COLUMNS,
  wholeRows: 'all',
  statuses: QUOTE_STATUSES,
  assumedZone: 'Brussels time',
};

const MAX_WATCHED_QUOTES = 10_000;

/** Looks for the marks of a log that gives each side in a row of its own, which would score as hardly quoted. */
class OneSidedRows {
  twoSided = false;
  /** A row with one side that followed the same quote's row with the other. */
  firstFlip: Row<Field> | undefined;
  /** True for the bid. */
  readonly lastSides = new Map<string, boolean>();

  take(row: Row<Field>, isin: string, { quoteId, bid, ask, venue = '' }: QuoteChange): void {
    if (bid && ask) this.twoSided = true;
    const { lastSides } = this;
    if (!bid === !ask) {
      if (lastSides.size > 0) lastSides.delete(isin + venue + quoteId);
      return;
    }
    if (lastSides.get(isin + venue + quoteId) === !bid) {
      this.firstFlip ??= row;
      row.count('with one side, read as removing the other side of the row before (see --join-sides)');
    }
    if (lastSides.size === MAX_WATCHED_QUOTES) lastSides.clear();
    lastSides.set(isin + venue + quoteId, !ask);
  }
}

function sideOf(
  row: Row<Field>,
  fields: SideFields,
  quotedIn: QuotedIn | undefined,
  hides: boolean,
): QuoteSide | null {
  const field = quotedIn === 'yield' && row.hasColumn(fields.yield) ? fields.yield : fields.price;
  const price = row.levelOrNull(field);
  const size = row.sizeOrNull(fields.size);
  if (price !== null && quotedIn === 'price' && row.holdsYields(field))
    throw row.fault(field, 'the heading says yield, and this instrument is quoted in price', 'columns');
  if (price !== null && size)
    return { price, size, hiddenSize: hides ? (row.sizeOrNull(fields.hidden) ?? 0) : 0 };
  if (size !== 0 && (price !== null || size !== null))
    row.count('with only a price or only a size counted as not there', 'side');
  return null;
}

/** A side that the row is silent on stays as it was, unless the row is silent on both and so withdraws the quote. */
function markUnchanged(row: Row<Field>, change: QuoteChange): void {
  const side = row.code('side');
  const speaksOf = ({ price, yield: level, size }: SideFields, names: RegExp): boolean =>
    row.has(price) || row.has(level) || row.has(size) || names.test(side);
  const [ofBid, ofAsk] = [
    speaksOf(BID_FIELDS, /^(B|BID|BUY)$/),
    speaksOf(ASK_FIELDS, /^(A|S|O|ASK|OFFER|SELL)$/),
  ];
  if (ofBid !== ofAsk) change[ofBid ? 'ask' : 'bid'] = UNCHANGED;
}

export function readTableLog(source: Source, sink: LogSink): void {
  const { joinSides } = source.options;
  const oneSided = joinSides === undefined ? new OneSidedRows() : undefined;
  let namesIds = false;

  new Table(source, QUOTE_LOG).forEach((row) => {
    // By name, which is much quicker than asking the row for each of these.
    const { venue, market_making: flag, bid_hidden_size, ask_hidden_size } = row.mapping;
    const atUs = row.instant('time', 'date', row.zone ?? 'brussels');
    let isin = row.text('isin');
    const quotedIn = sink.quotedIn(isin) ?? sink.quotedIn((isin = row.isin('isin')));
    const change: QuoteChange = {
      atUs,
      quoteId: row.text('quote_id'),
      bid: sideOf(row, BID_FIELDS, quotedIn, bid_hidden_size !== undefined),
      ask: sideOf(row, ASK_FIELDS, quotedIn, ask_hidden_size !== undefined),
      marketMaking: flag === undefined || row.flag('market_making', true),
      venue: venue === undefined ? undefined : row.text('venue'),
    };
    if (row.ends && (change.bid || change.ask)) {
      row.count('with prices read as a withdrawal, since the status says that the quote is not live');
      change.bid = change.ask = null;
    }
    if (change.bid || change.ask) {
      if (flag !== undefined && !row.has('market_making'))
        row.count('with an empty market-making flag, read as yes');
    } else if (row.text('status') === 'unobserved') {
      row.count('marked "unobserved" counted as not quoted, so a miss may be none', 'span');
    }
    if (change.quoteId !== '') namesIds = true;
    else if (namesIds)
      row.count('with no quote id, read as a quote of its own that leaves the others as they are');
    if (joinSides) markUnchanged(row, change);
    oneSided?.take(row, isin, change);
    sink.take(isin, change, row);
  });
  if (!oneSided || oneSided.twoSided) return;
  const cause = 'no row has both a bid and an ask';
  if (oneSided.firstFlip)
    throw oneSided.firstFlip.fault(
      'bid',
      `${cause}, and the rows of a quote take turns between them`,
      'joinSides',
    );
  if (oneSided.lastSides.size > 0) note(source, `${cause}, so no quote is two-way`);
}
