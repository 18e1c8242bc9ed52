import type { IsoDate } from '../../shared/market/dates';
import { nextTradingDay } from '../../shared/market/trading-days';
import { listDays } from '../journal/folder';
import { withDay } from '../records/reading';

/** The firm's code at the practice venue. */
export const PARTICIPANT = 'FIRM';
/** All the built-in instruments trade on this day, under the newest rulebook. */
export const FIRST_DAY: IsoDate = '2022-03-15';
export const FIRST_TIME = '11:00';

/** The first day that a new practice market may start on, since records only ever go forward. */
export function firstFreeDay(dataDir: string): IsoDate | null {
  const newest = listDays(dataDir, 'practice').at(-1);
  if (!newest) return null;
  // A file with no `dayOpened` holds only what was recorded on the evening before.
  const traded = withDay(newest.path, (reader) => !reader.events({ kinds: ['dayOpened'] }).next().done);
  return traded ? nextTradingDay(newest.date) : newest.date;
}
