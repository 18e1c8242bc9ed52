import type { Hit } from '../../../../shared/audit/records/api';
import { formatUtc } from '../../../../shared/market/time';
import { navigate } from '../../../shell';
import { formatClock, type Column } from '../../../ui';

export function hitKey({ folder, date, position }: Hit): string {
  return `${folder} ${date} ${position}`;
}

export function replayHit({ date, folder, venueUs, position, isin }: Hit): void {
  navigate('replay', {
    date,
    folder,
    atUs: String(venueUs),
    position: String(position),
    ...(isin && { isin }),
  });
}

/** By the terminal's clock, to the millisecond. */
export const TIME_COLUMN: Column<Hit> = {
  title: 'Time',
  width: 114,
  cell: ({ venueUs }) => formatClock(venueUs) + formatUtc(venueUs).slice(19, 23),
};
