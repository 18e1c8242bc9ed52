// Order, trade and market data records: one row for each entry, with the place in the journal that proves it.
import type { DeskEvent, EventOf } from '../../../shared/desk/events';
import { BULK_KINDS } from '../../../shared/desk/stamp';
import type { IsoDate } from '../../../shared/market/dates';
import { formatUtc } from '../../../shared/market/time';
import { COMMAND_KINDS } from '../../../shared/protocol/commands';
import { isMarketMaking } from '../../../shared/audit/records/flow';
import { MARKET_DATA_KINDS } from '../../../shared/audit/records/market-data';
import { DayReader, type Entry } from '../../storage/journal/reader';
import type { RecordedFile } from '../../storage/records/day-files';
import type { RecordSet } from '../../storage/records/record-set';
import type { Cell, Table } from './csv';
import { codesOf, IDENTITY_COLUMNS, identityCells, type Codes } from './export-identity';

type Fields = Record<string, unknown>;
type Located = Entry & { file: RecordedFile };

/** A column and the event's field that fills it; `side.price` reaches into an object. */
type Columns = Record<string, string>;

const AUTHOR: Columns = { market_making: 'marketMaking', trader: 'trader', algorithm: 'algorithm' };

const ORDER_COLUMNS: Columns = {
  event: 'kind',
  isin: 'isin',
  request_id: 'requestId',
  quote_id: 'quoteId',
  trade_id: 'tradeId',
  order_id: 'orderId',
  order_type: 'orderType',
  side: 'side',
  limit: 'limit',
  price: 'price',
  size: 'size',
  bid: 'bid.price',
  bid_size: 'bid.size',
  bid_hidden_size: 'bid.hiddenSize',
  bid_striker_limit: 'bid.strikerLimit',
  ask: 'ask.price',
  ask_size: 'ask.size',
  ask_hidden_size: 'ask.hiddenSize',
  ask_striker_limit: 'ask.strikerLimit',
  state: 'state',
  cause: 'cause',
  reason: 'reason',
  ...AUTHOR,
  capacity: 'capacity',
  venue_sequence: 'seq',
};

const TRADE_COLUMNS: Columns = {
  trade_id: 'tradeId',
  isin: 'isin',
  side: 'side',
  price: 'price',
  size: 'size',
  passive: 'passive',
  quote_id: 'quoteId',
  order_id: 'orderId',
  ...AUTHOR,
  event: 'kind',
  status: 'status',
  settlement_date: 'settlementDate',
  route: 'route',
  counterparty: 'counterparty',
  account: 'account',
};

const MARKET_DATA_COLUMNS: Columns = { event: 'kind', isin: 'isin', price: 'price', size: 'size' };

const ANSWER_KINDS = ['quote', 'fill', 'rejected', 'orderDone', 'pulled', 'refused', 'abandoned', 'overdue'];
const STAMP_FIELDS = ['kind', 'venueUs', 'localUs', 'stream', 'seq', 'asOfSeq', 'agreedUs', 'origin'];

function cellAt(event: Fields, [name = '', inner]: string[]): Cell {
  const value = inner ? (event[name] as Fields | null | undefined)?.[inner] : event[name];
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : (value as Cell);
}

/** What no column holds goes into `details`, so that no kind of entry loses a field. */
function tableOf(entries: Iterable<Located>, columns: Columns, records: RecordSet, codes?: Codes): Table {
  const identity = codes && identityCells(records, codes);
  const paths = Object.values(columns).map((path) => path.split('.'));
  const shown = new Set([...STAMP_FIELDS, ...paths.map(([name]) => name)]);
  function* rows(): Generator<Cell[]> {
    for (const { file, position, event } of entries) {
      const rest = Object.entries(event).filter(([name]) => !shown.has(name));
      const fields: Fields = { ...event };
      fields.marketMaking = isMarketMaking(event.kind, fields.marketMaking);
      yield [
        formatUtc(event.venueUs),
        formatUtc(event.localUs),
        ...paths.map((path) => cellAt(fields, path)),
        rest.length > 0 ? JSON.stringify(Object.fromEntries(rest)) : null,
        records.folders.indexOf(file.folder) + 1,
        file.date,
        position,
        ...(identity?.(file, position, fields.isin) ?? []),
      ];
    }
  }
  const place = ['workstation', 'journal_date', 'entry', ...(codes ? IDENTITY_COLUMNS : [])];
  return { columns: ['time', 'local_time', ...Object.keys(columns), 'details', ...place], rows: rows() };
}

function* entriesOf(records: RecordSet, dates: Iterable<IsoDate>, kinds?: string[]): Generator<Located> {
  const bulk = kinds?.some((kind) => BULK_KINDS.has(kind)) ?? false;
  for (const date of dates) {
    for (const file of records.files.filter((it) => it.date === date)) {
      const reader = DayReader.open(file.path);
      try {
        for (const entry of reader.events({ kinds, bulk })) yield { ...entry, file };
      } finally {
        reader.close();
      }
    }
  }
}

function isAboutOrders(event: DeskEvent): boolean {
  const named = 'requestId' in event || 'orderId' in event;
  return named || COMMAND_KINDS.has(event.kind) || ANSWER_KINDS.includes(event.kind);
}

/** A request for quote has a row for each leg, so that it is found under each of its instruments. */
function byLeg(entry: Located): Located[] {
  if (!('legs' in entry.event)) return [entry];
  const { legs, ...event } = entry.event;
  return legs.map((leg, index) => ({
    ...entry,
    event: { ...event, ...leg, leg: index + 1 } as unknown as DeskEvent,
  }));
}

/** Every quote, order and cancellation that was sent or stopped, and what the venue made of it. */
export function orderTable(records: RecordSet, dates: Iterable<IsoDate>, given?: Partial<Codes>): Table {
  function* entries(): Generator<Located> {
    for (const entry of entriesOf(records, dates)) if (isAboutOrders(entry.event)) yield* byLeg(entry);
  }
  return tableOf(entries(), ORDER_COLUMNS, records, codesOf(records, given));
}

/** A trade that was sent again, or that several workstations heard of, is listed once. */
function tradesOn(records: RecordSet, date: IsoDate, cancellations: EventOf<'tradeCancelled'>[]): Located[] {
  const trades = new Map<string, Located & { tradeId: string }>();
  const confirmations = new Map<string, Fields>();
  for (const entry of entriesOf(
    records,
    [date],
    ['fill', 'phoneTrade', 'phoneTradeWithdrawn', 'confirmation'],
  )) {
    const { event } = entry;
    if (event.kind === 'confirmation') {
      const { settlementDate, route, counterparty, account } = event;
      confirmations.set(event.tradeId, { settlementDate, route, counterparty, account });
    } else if (event.kind === 'phoneTradeWithdrawn') {
      for (const [key, trade] of trades)
        if (trade.tradeId === event.tradeId && trade.event.kind === 'phoneTrade') trades.delete(key);
    } else if (event.kind === 'fill' || event.kind === 'phoneTrade') {
      const { tradeId, isin, side } = event;
      const key = [tradeId, isin, side].join(' ');
      // The venue's own report takes the place of what was confirmed by telephone.
      if (trades.get(key)?.event.kind !== 'fill') trades.set(key, { ...entry, tradeId });
    }
  }
  const cancelled = new Set(cancellations.filter((it) => it.date === date).map((it) => it.tradeId));
  return Array.from(trades.values(), ({ tradeId, event, ...place }) => {
    const agreed = event.kind === 'phoneTrade' && { venueUs: event.agreedUs };
    const status = cancelled.has(tradeId) ? 'cancelled' : 'done';
    return { ...place, event: Object.assign(event, agreed, confirmations.get(tradeId), { status }) };
  }).sort((a, b) => a.event.venueUs - b.event.venueUs);
}

export function tradeTable(records: RecordSet, dates: Iterable<IsoDate>, given?: Partial<Codes>): Table {
  function* entries(): Generator<Located> {
    const cancellations = records.eventsOf(['tradeCancelled']);
    for (const date of dates) yield* tradesOn(records, date, cancellations);
  }
  return tableOf(entries(), TRADE_COLUMNS, records, codesOf(records, given));
}

export function marketDataTable(records: RecordSet, dates: Iterable<IsoDate>): Table {
  return tableOf(entriesOf(records, dates, MARKET_DATA_KINDS), MARKET_DATA_COLUMNS, records);
}
