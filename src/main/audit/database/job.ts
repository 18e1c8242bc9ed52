// A terminal sends the days that it owes. It keeps no note of what it sent: it asks the database each time, so a
// push that was cut short, or a database put back from a backup, is made good by the next.
import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { Job } from '../../base/job';
import type { DatabaseAddress } from '../../storage/database/address';
import { withFirmDatabase } from '../../storage/database/in-job';
import { DamagedJournalError } from '../../storage/journal/errors';
import { listDays, type DayPath } from '../../storage/journal/folder';
import { checkDays } from '../../storage/journal/verify';
import type { CheckedDay } from '../../storage/journal/verify-day';
import { withDay } from '../../storage/records/reading';
import { pushDays, type PushedDay } from './push-days';
import { refreshWarehouse } from './warehouse';

export interface Sending {
  address: DatabaseAddress;
  dataDir: string;
  mode: Mode;
  /** The first day that is not sealed. Its figures are not yet for the warehouse. */
  openDate: IsoDate | undefined;
  /** With `none`, only the warehouse is brought up to date. */
  days: 'all' | 'sealed' | 'none';
}

function headOf({ path }: DayPath): string {
  try {
    return withDay(path, ({ info }) => info.head);
  } catch (error) {
    // It is then owed, and verification names the damage.
    if (error instanceof DamagedJournalError) return '';
    throw error;
  }
}

export const sendingJob: Job<Sending, { pushed: PushedDay[]; warehouseDue: boolean }> = {
  entry: 'sending',
  run: ({ address, dataDir, mode, openDate, days }, progress) =>
    withFirmDatabase({ address, mode }, progress, async ({ connection }) => {
      const tick = (): void => progress(0, 1);
      const isDue = ({ date }: DayPath): boolean =>
        days === 'all' || (days === 'sealed' && date < (openDate ?? ''));
      const due = listDays(dataDir, mode).filter(isDue);
      const heads = due.map((day) => {
        tick();
        return headOf(day);
      });
      const rows = await connection.query<{ head: string }>(
        'SELECT head FROM bestfive.day_heads WHERE head = ANY($1)',
        [heads],
      );
      const held = new Set(rows.map(({ head }) => head));
      // One at a time, so that what was sent of a long history stays sent.
      function* owed(): Generator<CheckedDay> {
        for (const [index, { date }] of due.entries())
          if (!held.has(heads[index] ?? ''))
            yield* checkDays(dataDir, mode, { from: date, to: date, onProgress: tick });
      }
      const pushed = await pushDays({ sql: connection, mode, tick }, dataDir, owed());
      const refreshed = await refreshWarehouse(connection, { before: openDate, unlessBusy: true, tick });
      return { pushed, warehouseDue: refreshed === null };
    }),
};
