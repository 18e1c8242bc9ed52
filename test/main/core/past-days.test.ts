import { basename } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { jobThreads } from '../../../src/main/base/job';
import { DayFile } from '../../../src/main/storage/journal/day-file';
import { listDays } from '../../../src/main/storage/journal/folder';
import { recordsOverview } from '../../../src/shared/audit/records/api';
import { archiveSetting } from '../../../src/shared/audit/records/settings';
import * as replay from '../../../src/shared/audit/replay/api';
import { periodsToDate } from '../../../src/shared/compliance/standings/api';
import { HOUR_US } from '../../../src/shared/market/time';
import { positionsSlice } from '../../../src/shared/trading/positions/slice';
import { writeOldDays } from '../../support/old-days';
import { CALM, rigFor } from '../../support/rig';
import { tempDir } from '../../support/temp-dir';
import { BOND } from '../compliance/standings/quoting';

const PAST = ['2022-03-09', '2022-03-10', '2022-03-11', '2022-03-14'];
const TODAY = '2022-03-15';

/** Every read of a day's file passes through `query`, and a spy sees only those of its own thread. */
function watchThisThread() {
  const query = vi.spyOn(DayFile.prototype, 'query');
  jobThreads.used = true;
  onTestFinished(() => {
    jobThreads.used = false;
    query.mockRestore();
  });
  return () => {
    const dates = new Set(query.mock.contexts.map((file) => basename((file as DayFile).path, '.sqlite')));
    query.mockClear();
    return [...dates].sort();
  };
}

it('reads no day but the one on the desk on the trading thread', async () => {
  const [dataDir, archive] = [tempDir(), tempDir()];
  await writeOldDays(dataDir, PAST);
  const datesRead = watchThisThread();

  // Without the features, the terminal stops as a crash would: before the day has taken over the positions.
  const first = await rigFor([BOND], { dataDir, journalPort: undefined, features: [] });
  await first.close();
  expect(datesRead().filter((date) => date !== TODAY)).toEqual([PAST[3]]);

  const rig = await rigFor([BOND], { dataDir, journalPort: undefined, venue: { scenario: CALM } });
  expect(rig.desk.slice(positionsSlice).carried).not.toBeNull();
  rig.core.settings.set(archiveSetting, { folder: archive });
  await rig.runTo('10:00', HOUR_US);
  const { registry } = rig.core;
  const showEveryView = () => {
    for (const [name, provider] of registry.providers)
      if (name !== 'setting') provider.view(registry.contextOf(rig.client), BOND);
  };
  showEveryView();
  await rig.call(recordsOverview, {});
  expect(await rig.call(replay.replayDays, {})).toHaveLength(5);
  await rig.call(replay.openReplay, { date: PAST[1] });
  await rig.call(replay.controlReplay, { action: 'step', by: 1, marketData: false });
  await rig.call(periodsToDate, { month: '2022-03' });
  showEveryView();
  await rig.call(replay.closeReplay, {});
  expect(rig.desk.instrument(BOND).estimates.last?.estimate).toMatchObject({ reports: PAST.length });
  await rig.finishDay(4 * HOUR_US);

  expect(listDays(archive, 'practice')).toHaveLength(5);
  expect([datesRead(), [...rig.core.warnings]]).toEqual([[TODAY], []]);
});
