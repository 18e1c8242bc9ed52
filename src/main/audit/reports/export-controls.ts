import type { ControlEvent } from '../../../shared/audit/review/control-event';
import { formatUtc } from '../../../shared/market/time';
import type { Cell, Table } from './csv';
import type { IsoDate } from '../../../shared/market/dates';
import type { RecordSet } from '../../storage/records/record-set';
import { controlEvents } from '../review/control-events';

const COLUMNS = 'time date kind isin what field old new actor reason second_approval approver id'.split(' ');

function approvalOf({ approver, wantsApproval }: ControlEvent): Cell {
  return approver !== null || (wantsApproval ? false : null);
}

/** An event that changed several values has a row for each, under the one id. */
export function controlTable(records: RecordSet, dates: Iterable<IsoDate>): Table {
  const all = [...dates];
  const rows = controlEvents(records, { from: all[0] ?? '', to: all.at(-1) ?? '' }).flatMap((event) => {
    const { atUs, date, kind, isin, what, changes, actor, reason, approver, id } = event;
    const values = changes.length > 0 ? changes.map((it) => [it.name, it.old, it.new]) : [[null, null, null]];
    return values.map((cells) => [
      formatUtc(atUs),
      date,
      kind,
      isin,
      what,
      ...cells,
      actor,
      reason,
      approvalOf(event),
      approver,
      id,
    ]);
  });
  return { columns: COLUMNS, rows };
}
