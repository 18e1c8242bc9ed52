import type { Desk } from '../../shared/desk/desk';
import type { LocalEvent } from '../../shared/desk/events';
import type { Core } from './core';
import { listDays } from '../storage/journal/folder';
import { withDay } from '../storage/records/reading';
import { restoreDesk } from '../storage/records/snapshots';

/** The last trading day before `date`, with what was recorded between its seal and the opening of `date`. */
function previousDesk({ dataDir, mode }: Core, date: string): Desk | null {
  const days = listDays(dataDir, mode).filter((day) => day.date <= date);
  const later = days.splice(-1);
  for (const day of days.reverse()) {
    const desk = withDay(day.path, restoreDesk)?.desk;
    if (!desk) {
      later.unshift(day);
      continue;
    }
    for (const { path } of later) {
      withDay(path, (reader) => {
        for (const { event } of reader.events({})) {
          if (event.kind === 'dayOpened') break;
          desk.apply(event);
        }
      });
    }
    return desk;
  }
  return null;
}

/** Records once in each day what it takes over from the one before, so that every day folds by itself. */
export function carryAcrossDays(
  core: Core,
  isCarried: (desk: Desk) => boolean,
  carry: (previous: Desk | null, desk: Desk, restarted: boolean) => LocalEvent,
): void {
  let current = core.desk;
  // The terminal may have stopped between opening the day and recording this.
  if (current && !isCarried(current))
    core.recorder.record(carry(previousDesk(core, current.date), current, true));
  core.recorder.recorded.on(({ kind }) => {
    if (kind !== 'dayOpened' || !core.desk) return;
    core.recorder.record(carry(current, core.desk, false));
    current = core.desk;
  });
}
