// Whose days an officer reviews: with the firm's database those of every workstation, else those of the open folders.
import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { Progress } from '../../base/job';
import type { DatabaseAddress } from '../../storage/database/address';
import { DatabaseRecords } from '../../storage/database/database-records';
import type { RecordSet } from '../../storage/records/record-set';

export interface FirmScope {
  mode: Mode;
  /** Only for a login of compliance that has opened no folders but its own. */
  database?: DatabaseAddress | 'down' | undefined;
}

const ALONE = 'so this shows only what this workstation has.';

/** `date` is set where only one day is wanted. */
export async function withReviewed<T>(
  { mode, database }: FirmScope,
  { own, date, progress }: { own: RecordSet; date?: IsoDate | undefined; progress: Progress },
  use: (records: RecordSet) => T | Promise<T>,
): Promise<T> {
  if (database === 'down') own.warnings.add(`The firm's database cannot be reached, ${ALONE}`);
  if (!database || database === 'down') return use(own);
  return DatabaseRecords.using(database, { mode, tick: () => progress(0, 1) }, (held) => {
    const heads = new Set(held.files.map(({ info }) => info.head));
    if (!date || own.tradingFilesOn(date).every(({ info }) => heads.has(info.head))) return use(held);
    own.warnings.add(`The firm's database does not have all of this workstation's ${date} yet, ${ALONE}`);
    return use(own);
  });
}
