import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import { COMMAND_KINDS } from '../../../shared/protocol/commands';
import { DamagedJournalError } from '../journal/errors';
import { listDays } from '../journal/folder';
import { withDay } from './reading';

/** The days on which this folder's terminal sent more than a pull. Nothing shows that a damaged one was not such a day. */
export function daysTraded(dataDir: string, mode: Mode): IsoDate[] {
  const kinds = [...COMMAND_KINDS].filter((kind) => kind !== 'pull');
  const traded = listDays(dataDir, mode).filter(({ path }) => {
    try {
      return withDay(path, (reader) => {
        const [first] = reader.events({ kinds, bulk: false });
        return first !== undefined;
      });
    } catch (error) {
      if (error instanceof DamagedJournalError) return true;
      throw error;
    }
  });
  return [...new Set(traded.map(({ date }) => date))];
}
