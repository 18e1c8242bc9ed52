// The inputs of `evaluate`, drawn from the records, so that anyone can work the figures out again.
import type { RecordedChange } from '../../../shared/desk/packed-changes';
import type { IsoDate } from '../../../shared/market/dates';
import type { QuoteSide } from '../../../shared/market/quote';
import { formatUtc } from '../../../shared/market/time';
import { formatMicros } from '../../../shared/market/units';
import { covers, type Exemption } from '../../../shared/obligations/exemption';
import { listingsOn } from '../../../shared/rulebook/listing';
import { FirmDay } from '../../storage/records/firm-day';
import type { RecordSet } from '../../storage/records/record-set';
import type { Cell, Table } from './csv';

function quoteRow(change: RecordedChange & { isin: string }): Cell[] {
  const { atUs, isin, quoteId, bid, ask, marketMaking, status, trader, algorithm } = change;
  const visible = (side: QuoteSide | null): Cell[] =>
    side ? [formatMicros(side.price), formatMicros(side.size)] : [null, null];
  const hidden = [bid, ask].map((side) => (side?.hiddenSize ? formatMicros(side.hiddenSize) : null));
  const sides = [...visible(bid), ...visible(ask)];
  return [
    formatUtc(atUs),
    isin,
    quoteId,
    ...sides,
    marketMaking,
    status,
    trader,
    algorithm,
    ...hidden,
    change.venue,
  ];
}

function* quoteRows(days: Iterable<FirmDay>): Generator<Cell[]> {
  for (const day of days) for (const change of day.changes()) yield quoteRow(change);
}

/** A quote log. `status` says whether a row with no sides was withdrawn, suspended or no longer observed. */
export function quoteLog(days: Iterable<FirmDay>): Table {
  const standard = ['time', 'isin', 'quote_id', 'bid', 'bid_size', 'ask', 'ask_size', 'market_making'];
  const added = ['status', 'trader', 'algorithm', 'bid_hidden_size', 'ask_hidden_size', 'venue'];
  return { columns: [...standard, ...added], rows: quoteRows(days) };
}

export function* firmDays(records: RecordSet, dates: Iterable<IsoDate>): Generator<FirmDay> {
  for (const date of dates) yield new FirmDay(records, date);
}

/** The last two columns are there only where a row needs them. */
export function venueReportTable(records: RecordSet, dates: Iterable<IsoDate>): Table {
  const rows = [...dates].flatMap((date) =>
    [...records.factsOn(date).venue.values()].flat().map((row) => ({ ...row, date })),
  );
  const columns = [
    'date',
    'isin',
    'commitments_cap',
    'strategy_cap',
    'quoted_seconds',
    'best_spread',
    'best_size',
    'ratio',
  ];
  const byScheme = rows.some((row) => row.scheme ?? row.cap);
  return {
    columns: byScheme ? [...columns, 'scheme', 'cap'] : columns,
    rows: rows.map(
      ({
        date,
        isin,
        commitmentsCap,
        strategyCap,
        quotedSeconds,
        bestSpread,
        bestSize,
        ratio,
        scheme,
        cap,
      }) => [
        date,
        isin,
        commitmentsCap,
        strategyCap,
        quotedSeconds,
        bestSpread,
        bestSize,
        ratio,
        ...(byScheme ? [scheme, cap] : []),
      ],
    ),
  };
}

/** The file's format has no groups, so a group's exemption takes a row for each instrument. */
function byInstrument(records: RecordSet, exemption: Exemption): Exemption[] {
  if (!exemption.group) return [exemption];
  return listingsOn(new FirmDay(records, exemption.date).rules)
    .filter((listing) => covers(exemption, listing))
    .map(({ isin }) => ({ ...exemption, isin }));
}

/** The accepted ones, which alone change a figure. */
export function exemptionTable(records: RecordSet, dates: Iterable<IsoDate>): Table {
  return {
    columns: ['date', 'isin', 'from', 'to', 'reason'],
    rows: [...dates]
      .flatMap((date) => records.factsOn(date).accepted)
      .flatMap((exemption) => byInstrument(records, exemption))
      .map(({ date, isin, from, to, reason }) => [date, isin, from, to, reason]),
  };
}
