import { datesBetween, type IsoDate } from '../../../shared/market/dates';
import type { ExportName } from '../../../shared/audit/records/exports';
import type { Progress } from '../../base/job';
import type { DateRange, RecordSet } from '../../storage/records/record-set';
import type { Cell, Table } from './csv';
import { marketDataTable, orderTable, tradeTable } from './export-entries';
import { exemptionTable, firmDays, quoteLog, venueReportTable } from './export-facts';
import { peerTable } from './export-peers';
import { costTable, markOutTable } from './export-costs';
import { reviewDates } from '../review/control-events';
import { controlTable } from './export-controls';
import type { Codes } from './export-identity';

const ROWS_TO_A_REPORT = 20_000;

const TABLES: Record<
  ExportName,
  (records: RecordSet, dates: Iterable<IsoDate>, codes?: Partial<Codes>) => Table
> = {
  quotes: (records, dates) => quoteLog(firmDays(records, onlyRecorded(records, dates))),
  orders: orderTable,
  trades: tradeTable,
  'venue-report': venueReportTable,
  peers: peerTable,
  exemptions: exemptionTable,
  controls: controlTable,
  'mark-outs': markOutTable,
  costs: costTable,
  'market-data': marketDataTable,
};

function* onlyRecorded(records: RecordSet, dates: Iterable<IsoDate>): Generator<IsoDate> {
  const recorded = new Set(records.dates);
  for (const date of dates) if (recorded.has(date)) yield date;
}

/** Reports progress within a day too, so that the export of one busy day can be cancelled. */
function withProgress(
  dates: IsoDate[],
  tableOf: (dates: Iterable<IsoDate>) => Table,
  onProgress?: Progress,
): Table {
  let done = 0;
  function* watchedDates(): Generator<IsoDate> {
    for (const date of dates) {
      onProgress?.(done, dates.length);
      yield date;
      done++;
    }
  }
  const { columns, rows } = tableOf(watchedDates());
  function* watchedRows(): Generator<readonly Cell[]> {
    let count = 0;
    for (const row of rows) {
      if (++count % ROWS_TO_A_REPORT === 0) onProgress?.(done, dates.length);
      yield row;
    }
  }
  return { columns, rows: watchedRows() };
}

/** Rows are read as they are asked for. */
export function exportTable(
  name: ExportName,
  records: RecordSet,
  options: Partial<DateRange> & { onProgress?: Progress; codes?: Partial<Codes> } = {},
): Table {
  // What was sent after the last seal lies in the file of a day that has not begun.
  const lastFile = name === 'orders' || name === 'trades' ? records.files.at(-1)?.date : undefined;
  // A control may also be changed on a day with no trading.
  const reviewed = name === 'controls' ? reviewDates(records) : [];
  const { from, to } = records.range({
    from: options.from ?? reviewed.at(-1)?.date,
    to: options.to ?? lastFile ?? reviewed[0]?.date,
  });
  return withProgress(
    datesBetween(from, to),
    (dates) => TABLES[name](records, dates, options.codes),
    options.onProgress,
  );
}
