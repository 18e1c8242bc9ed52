// Mark-outs and costs. An empty amount is unknown. The mids are left out, since market data needs a release.
import { feeTermsIn } from '../../../shared/audit/firm-log/fee-terms';
import { groupBy, sum } from '../../../shared/base/collections';
import { finish } from '../../../shared/base/steps';
import type { IsoDate } from '../../../shared/market/dates';
import { formatUtc, HOUR_US } from '../../../shared/market/time';
import { formatMicros } from '../../../shared/market/units';
import { chargeOf, feeTermsOn, formatCents } from '../../../shared/trading/costs/fees';
import { groupKey } from '../../../shared/trading/costs/mark-outs';
import { HORIZON_MINUTES } from '../../../shared/trading/costs/slice';
import { addDay, hourOf, newFillBook, NO_TOTALS, plus } from '../../../shared/trading/costs/totals';
import { markedDays } from '../../storage/records/marked-days';
import type { RecordSet } from '../../storage/records/record-set';
import type { Cell, Table } from './csv';

const AMOUNTS = ['spread_earned', ...HORIZON_MINUTES.map((minutes) => `mark_out_${minutes}m`), 'fee'];

/** One row for each trade. */
export function markOutTable(records: RecordSet, dates: Iterable<IsoDate>): Table {
  function* rows(): Generator<Cell[]> {
    const feeTerms = feeTermsIn(records.facts);
    for (const { fills } of markedDays(records, dates)) {
      for (const fill of fills) {
        const charge = chargeOf(feeTerms, fill);
        yield [
          ...[formatUtc(fill.atUs), fill.date, hourOf(fill), fill.tradeId, fill.isin, fill.description],
          ...[fill.group, fill.side, fill.price, formatMicros(fill.size), fill.passive, fill.obligated],
          ...[fill.trader, fill.algorithm, fill.currency],
          ...fill.marks.map((mark) => (typeof mark === 'string' ? null : formatCents(mark.cents))),
          charge && formatCents(charge.fee),
          charge && formatCents(charge.rebate),
        ];
      }
    }
  }
  const columns = [
    ...['time', 'date', 'hour', 'trade_id', 'isin', 'description'],
    ...['group', 'side', 'price', 'size', 'passive', 'obligated'],
    ...['trader', 'algorithm', 'currency', ...AMOUNTS, 'rebate_on_fee'],
  ];
  return { columns, rows: rows() };
}

/** One row for each month and group, of the fills of market-making quotes. Each amount has the number that it covers. */
export function costTable(records: RecordSet, dates: Iterable<IsoDate>): Table {
  function* rows(): Generator<Cell[]> {
    const feeTerms = feeTermsIn(records.facts);
    const book = newFillBook();
    for (const day of markedDays(records, dates)) finish(addDay(book, day, feeTerms));
    for (const days of groupBy(book.days.values(), (day) => day.date.slice(0, 7) + groupKey(day)).values()) {
      const last = days.at(-1) ?? days[0];
      const { fills, volume, marks, fees } = days.map(({ obligated }) => obligated).reduce(plus, NO_TOTALS);
      const terms = feeTermsOn(feeTerms, last, last.date);
      yield [
        ...[last.date.slice(0, 7), last.group, last.currency, days.length],
        ...[(sum(days, ({ quotedUs }) => quotedUs) / HOUR_US).toFixed(2), fills, formatMicros(volume)],
        ...[...marks, fees].flatMap((it) => [
          it.fills === 0 && fills > 0 ? null : formatCents(it.cents),
          it.fills,
        ]),
        terms && formatCents(sum(days, ({ all }) => all.rebate)),
        terms?.rebatePerQuarter,
      ];
    }
  }
  const columns = [
    ...['month', 'group', 'currency', 'recorded_days', 'quoted_hours', 'fills', 'volume'],
    ...AMOUNTS.flatMap((name) => [name, `${name}_fills`]),
    ...['rebate_on_all_fees', 'fixed_rebate_per_quarter'],
  ];
  return { columns, rows: rows() };
}
