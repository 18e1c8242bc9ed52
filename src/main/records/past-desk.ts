import type { Desk } from '../../shared/desk/desk';
import type { IsoDate } from '../../shared/market/dates';
import type { RecordSet } from './record-set';
import { restoreDesk } from './snapshots';

/** A recorded day as it ended at the first workstation that has it, with all that was learnt about it since. */
export function pastDesk(records: RecordSet, date: IsoDate): Desk | null {
  const [file] = records.tradingFilesOn(date);
  const desk = file && records.read(file, restoreDesk)?.desk;
  if (!desk) return null;
  for (const fact of records.eventsOf(['exemption', 'reportImported']))
    if (fact.date === date) desk.apply(fact);
  return desk;
}
