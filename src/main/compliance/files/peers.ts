import type { IsoDate } from '../../../shared/market/dates';
import type { PeerSpread } from '../../../shared/compliance/imports/events';
import { DATE_COLUMN, ISIN_COLUMN, STATUS_COLUMN, UNIT_COLUMN, type Layout } from './layout';
import { checkSpreadUnit, Reach } from './reach';
import type { FileRef, ReadOptions } from './source';
import { ROW_STATUSES } from './statuses';
import { firstOfItsKind, readRows } from './table';

export interface Peer extends PeerSpread {
  date: IsoDate;
}

type Field = keyof Peer | 'status' | 'unit';

/** It holds a scheme's id, in peers and in venue reports. */
export const SCHEME_COLUMN = { synonyms: ['scheme id'] };

export const PEERS: Layout<Field> = {
  what: 'a file of peers',
  columns: {
    date: DATE_COLUMN,
    isin: ISIN_COLUMN,
    scheme: SCHEME_COLUMN,
    participant: { required: true, synonyms: ['market maker', 'maker', 'dealer', 'member', 'bank', 'peer'] },
    spread: {
      required: true,
      holds: 'small number',
      synonyms: ['best spread', 'average spread', 'bid ask spread'],
    },
    status: STATUS_COLUMN,
    unit: UNIT_COLUMN,
  },
  statuses: ROW_STATUSES,
};

export function readPeers(file: FileRef, options: ReadOptions = {}): Peer[] {
  const isFirst = firstOfItsKind<Field>('participant');
  const reach = new Reach(options);
  return readRows(file, options, PEERS, (row) => {
    const [date, isin, participant] = [row.day('date'), row.isin('isin'), row.words('participant')];
    const spread = row.decimal('spread');
    if (participant === '') throw row.fault('participant', 'the cell is empty');
    if (Number(spread) < 0) throw row.fault('spread', `the spread ${spread} is negative`);
    const scheme = row.has('scheme') ? row.words('scheme') : undefined;
    checkSpreadUnit(row, 'spread', reach.listings(row, date, isin)[0], scheme);

    const key = `${participant} on ${isin} on ${date}${scheme ? ` under ${scheme}` : ''}`;
    return isFirst(row, key, spread)
      ? { date, isin, ...(scheme && { scheme }), participant, spread }
      : undefined;
  });
}
