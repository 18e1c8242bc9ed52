import { datesBetween, type IsoDate } from '../../shared/market/dates';
import type { ExportName } from '../../shared/records/exports';
import type { Progress } from '../jobs/job';
import type { DateRange, RecordSet } from '../records/record-set';
import type { Table } from './csv';
import { marketDataTable, orderTable, tradeTable } from './export-entries';
import { exemptionTable, firmDays, quoteLog, venueReportTable } from './export-facts';

const TABLES: Record<ExportName, (records: RecordSet, dates: Iterable<IsoDate>) => Table> = {
  quotes: (records, dates) => quoteLog(firmDays(records, onlyRecorded(records, dates))),
  orders: orderTable,
  trades: tradeTable,
  'venue-report': venueReportTable,
  exemptions: exemptionTable,
  'market-data': marketDataTable,
};

function* onlyRecorded(records: RecordSet, dates: Iterable<IsoDate>): Generator<IsoDate> {
  const recorded = new Set(records.dates);
  for (const date of dates) if (recorded.has(date)) yield date;
}

function* withProgress(dates: IsoDate[], onProgress?: Progress): Generator<IsoDate> {
  for (const [index, date] of dates.entries()) {
    onProgress?.(index, dates.length);
    yield date;
  }
}

/** Rows are read as they are asked for. */
export function exportTable(
  name: ExportName,
  records: RecordSet,
  options: Partial<DateRange> & { onProgress?: Progress } = {},
): Table {
  // What was sent after the last seal lies in the file of a day that has not begun.
  const lastFile = name === 'orders' || name === 'trades' ? records.files.at(-1)?.date : undefined;
  const { from, to } = records.range({ from: options.from, to: options.to ?? lastFile });
  return TABLES[name](records, withProgress(datesBetween(from, to), options.onProgress));
}
