import { SLICES } from '../../shared/app/slices';
import { Desk } from '../../shared/desk/desk';
import type { LocalEvent } from '../../shared/desk/events';
import { runJob } from '../base/job';
import { listDays } from '../storage/journal/folder';
import { previousDeskJob } from '../storage/records/latest-desk';
import type { Core } from './core';

async function previousDesk({ dataDir, mode }: Core, { date }: Desk): Promise<Desk | null> {
  if (!listDays(dataDir, mode).some((day) => day.date < date)) return null;
  const state = await runJob(previousDeskJob, { dataDir, mode, date });
  return state && new Desk(state, SLICES);
}

/** Records once in each day what it takes over from the one before, so that every day folds by itself. */
export function carryAcrossDays(
  core: Core,
  isCarried: (desk: Desk) => boolean,
  carry: (previous: Desk | null, desk: Desk, restarted: boolean) => LocalEvent,
): void {
  let current = core.desk;
  core.beforeLogon(async () => {
    // The terminal may have stopped between opening the day and recording this.
    if (current && !isCarried(current))
      core.recorder.record(carry(await previousDesk(core, current), current, true));
  });
  core.recorder.recorded.on(({ kind }) => {
    if (kind !== 'dayOpened' || !core.desk) return;
    core.recorder.record(carry(current, core.desk, false));
    current = core.desk;
  });
}
