import type { IsoDate } from '../../../shared/market/dates';
import type { RecordSet } from '../../storage/records/record-set';
import type { Table } from './csv';

/** As `evaluate --peers` reads it. The last column is there only where a row needs it. */
export function peerTable(records: RecordSet, dates: Iterable<IsoDate>): Table {
  const rows = [...dates].flatMap((date) =>
    [...records.factsOn(date).peers.values()].flat().map((row) => ({ ...row, date })),
  );
  const byScheme = rows.some(({ scheme }) => scheme);
  return {
    columns: ['date', 'isin', 'participant', 'spread', ...(byScheme ? ['scheme'] : [])],
    rows: rows.map((it) => [it.date, it.isin, it.participant, it.spread, ...(byScheme ? [it.scheme] : [])]),
  };
}
