import type { IsoDate } from '../../../shared/market/dates';
import type { RecordSet } from '../../storage/records/record-set';
import type { Table } from './csv';

/** As `evaluate --peers` reads it. */
export function peerTable(records: RecordSet, dates: Iterable<IsoDate>): Table {
  return {
    columns: ['date', 'isin', 'participant', 'spread'],
    rows: [...dates].flatMap((date) =>
      [...records.factsOn(date).peers.values()]
        .flat()
        .map((it) => [date, it.isin, it.participant, it.spread]),
    ),
  };
}
