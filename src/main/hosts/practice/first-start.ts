import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { nextTradingDay } from '../../../shared/rulebook/trading-days';
import { listDays } from '../../storage/journal/folder';
import { eventsOfKinds, withDay } from '../../storage/records/reading';

/** The firm's code at the practice venue. */
export const PARTICIPANT = 'FIRM';
/** For `simulate` and `venue`. Under the newest rulebook, and close enough to the built-in list that few of its bonds have matured. */
export const FIRST_DAY: IsoDate = '2022-03-15';
export const FIRST_TIME = '11:00';

function firstFreeDay(dataDir: string): IsoDate | null {
  const newest = listDays(dataDir, 'practice').at(-1);
  if (!newest) return null;
  // A file with no `dayOpened` holds only what was recorded on the evening before.
  const traded = withDay(newest.path, (reader) => eventsOfKinds(reader, ['dayOpened']).length > 0);
  return traded ? nextTradingDay(newest.date) : newest.date;
}

/** The day on which a new practice market starts. Records only ever go forward. */
export function startDate(dataDir: string, wanted?: IsoDate, otherwise = FIRST_DAY): IsoDate {
  const free = firstFreeDay(dataDir);
  if (wanted && free && wanted < free) {
    throw new InputError(
      `The practice records in ${dataDir} already reach ${wanted}. Choose ${free} or later, or another --data-dir`,
    );
  }
  return wanted ?? free ?? otherwise;
}

/** Nothing has been traded or imported in practice here. */
export function isFirstStart(dataDir: string, facts: Facts): boolean {
  const used = listDays(dataDir, 'practice').length > 0 || venueHasRun(dataDir);
  return !used && facts.importedDates.length === 0;
}

export function venueHasRun(dataDir: string): boolean {
  return existsSync(join(venueFolder(dataDir), 'day.jsonl'));
}

/** Where the practice venue keeps its state between runs. */
export function venueFolder(dataDir: string): string {
  return join(dataDir, 'practice', 'venue');
}
