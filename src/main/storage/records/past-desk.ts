import type { Desk } from '../../../shared/desk/desk';
import type { IsoDate } from '../../../shared/market/dates';
import type { RecordSet } from './record-set';
import { sourcesOn } from './sources';

/**
 * A day as it ended at the first workstation that has it, or as imported logs give it, with all that was
 * learnt about it since.
 */
export function pastDesk(records: RecordSet, date: IsoDate): Desk | null {
  const desk = sourcesOn(records, date)[0]?.desk;
  if (!desk) return null;
  const { exemptions, venue } = records.factsOn(date);
  for (const exemption of exemptions.values()) desk.apply(exemption);
  const stamp = { venueUs: desk.state.nowUs, localUs: desk.state.nowUs, file: '', trader: '' };
  if (venue.size > 0) desk.apply({ kind: 'reportImported', date, rows: [...venue.values()], ...stamp });
  return desk;
}
