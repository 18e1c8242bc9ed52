import type { Mode } from '../../../shared/desk/events';
import type { DeskState } from '../../../shared/desk/state';
import type { IsoDate } from '../../../shared/market/dates';
import type { Job } from '../../base/job';
import { listDays, type DayPath } from '../journal/folder';
import { withDay } from './reading';
import { restoreDesk, type Restored } from './snapshots';

/** The last trading day among `days`, with what was recorded after its seal, in them and in `next` before it opens. */
export function latestDesk(days: readonly DayPath[], next: readonly DayPath[] = []): Restored | null {
  const last = days.at(-1);
  if (!last) return null;
  const restored = withDay(last.path, restoreDesk);
  if (!restored) return latestDesk(days.slice(0, -1), [last, ...next]);
  for (const { path } of next) {
    withDay(path, (reader) => {
      for (const { event } of reader.events()) {
        if (event.kind === 'dayOpened') break;
        restored.desk.apply(event);
      }
    });
  }
  return restored;
}

/** The desk as it stood when `date` opened. */
export const previousDeskJob: Job<{ dataDir: string; mode: Mode; date: IsoDate }, DeskState | null> = {
  entry: 'previous-desk',
  run({ dataDir, mode, date }) {
    const days = listDays(dataDir, mode).filter((day) => day.date <= date);
    return latestDesk(days.slice(0, -1), days.slice(-1))?.desk.state ?? null;
  },
};
