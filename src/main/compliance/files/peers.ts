import type { IsoDate } from '../../../shared/market/dates';
import type { PeerSpread } from '../../../shared/compliance/imports/events';
import { DATE_COLUMN, ISIN_COLUMN, type Layout } from './layout';
import type { FileRef, ReadOptions } from './source';
import { firstOfItsKind, readRows } from './table';

export interface Peer extends PeerSpread {
  date: IsoDate;
}

type Field = keyof Peer;

export const PEERS: Layout<Field> = {
  what: 'a file of peers',
  columns: {
    date: DATE_COLUMN,
    isin: ISIN_COLUMN,
    participant: { required: true, synonyms: ['market maker', 'maker', 'dealer', 'member', 'bank', 'peer'] },
    spread: {
      required: true,
      holds: 'small number',
      synonyms: ['best spread', 'average spread', 'bid ask spread'],
    },
  },
};

export function readPeers(file: FileRef, options: ReadOptions = {}): Peer[] {
  const isFirst = firstOfItsKind<Field>('participant');
  return readRows(file, options, PEERS, (row) => {
    const [date, isin, participant] = [row.day('date'), row.isin('isin'), row.words('participant')];
    const spread = row.decimal('spread');
    if (participant === '') throw row.fault('participant', 'the cell is empty');
    if (Number(spread) < 0) throw row.fault('spread', `the spread ${spread} is negative`);
    const key = `${participant} on ${isin} on ${date}`;
    return isFirst(row, key, spread) ? { date, isin, participant, spread } : undefined;
  });
}
