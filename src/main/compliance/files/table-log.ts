import type { QuoteSide } from '../../../shared/market/quote';
import { counted } from './file-error';
import { ISIN_COLUMN, type ColumnSpec, type Layout } from './layout';
import type { LogSink } from './log-rows';
import type { Row } from './row';
import { note, type Source } from './source';
import { Table } from './table';
import { timeZoneOf } from './time-zone';

function sideColumns(names: string[]): Record<'price' | 'yield' | 'size', ColumnSpec> {
  const spelled = (...endings: string[]): string[] =>
    endings.flatMap((end) => names.map((name) => `${name} ${end}`));
  return {
    price: { required: true, holds: 'small number', synonyms: spelled('', 'price', 'px', 'level', 'yield') },
    yield: { holds: 'small number', synonyms: spelled('yield') },
    size: {
      required: true,
      holds: 'large number',
      synonyms: spelled('size', 'size m', 'qty', 'quantity', 'amount', 'nominal', 'volume', 'sz'),
    },
  };
}

const BID = sideColumns(['bid', 'buy']);
const ASK = sideColumns(['ask', 'offer', 'sell']);

const COLUMNS = {
  time: {
    required: true,
    holds: 'date',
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
  bid_hidden_size: { holds: 'large number' },
  ask_hidden_size: { holds: 'large number' },
  status: { synonyms: ['quote status', 'state'] },
  venue: {
    synonyms: ['trading venue', 'venue name', 'execution venue', 'platform', 'exchange', 'mic', 'venue mic'],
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

export const QUOTE_LOG: Layout<Field> = { what: 'a quote log', columns: COLUMNS, wholeRows: true };

const NOT_LIVE = /cancel|suspend|withdraw|reject|delet|remov|expir|inactive|pulled/i;

/** Rows that are read as the format says, which may not be what their writer meant. */
class Doubt {
  private count = 0;
  private firstLine = 0;

  add({ line }: Row<Field>): void {
    if (this.count++ === 0) this.firstLine = line;
  }

  note(source: Source, noun: string, words: string): void {
    if (this.count > 0)
      note(source, `${counted(this.count, noun)} ${words}, first on line ${this.firstLine}`);
  }
}

export function readTableLog(source: Source, sink: LogSink): void {
  const table = new Table(source, QUOTE_LOG);
  const zone = timeZoneOf(source, table.header, table.heading('time'));
  const [halfSides, unobserved, notLive] = [new Doubt(), new Doubt(), new Doubt()];

  function sideOf(row: Row<Field>, fields: SideFields, inYield: boolean): QuoteSide | null {
    const price = row.levelOrNull(inYield && row.hasColumn(fields.yield) ? fields.yield : fields.price);
    const size = row.sizeOrNull(fields.size);
    if (price !== null && size) return { price, size, hiddenSize: row.sizeOrNull(fields.hidden) ?? 0 };
    if (size !== 0 && (price !== null || size !== null)) halfSides.add(row);
    return null;
  }

  table.forEach((row) => {
    const atUs = row.instant('time', 'date', zone);
    let isin = row.text('isin');
    const quotedIn = sink.quotedIn(isin) ?? sink.quotedIn((isin = row.isin('isin')));
    const change = {
      atUs,
      quoteId: row.text('quote_id'),
      bid: sideOf(row, BID_FIELDS, quotedIn === 'yield'),
      ask: sideOf(row, ASK_FIELDS, quotedIn === 'yield'),
      marketMaking: row.flag('market_making', true),
      venue: row.hasColumn('venue') ? row.text('venue') : undefined,
    };
    const status = row.text('status');
    if (status === 'unobserved') unobserved.add(row);
    else if (status && change.bid && change.ask && NOT_LIVE.test(status)) notLive.add(row);
    sink.take(isin, change, row);
  });
  halfSides.note(source, 'side', 'with only a price or only a size counted as not there');
  unobserved.note(source, 'span', 'marked "unobserved" counted as not quoted, so a miss may be none');
  notLive.note(
    source,
    'row',
    'with both sides counted as quoted, though the status says that the quote is not live',
  );
}
