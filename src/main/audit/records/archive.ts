// The archive takes each day when it is sealed, and the firm log whenever that grows.
import { join, relative } from 'node:path';
import { archiveSetting } from '../../../shared/audit/records/settings';
import { messageOf } from '../../../shared/base/errors';
import { runJob } from '../../base/job';
import type { Core } from '../../core/core';
import { recordsJob } from './job';

export function archiveFeature(core: Core): void {
  const { dataDir, mode, settings, firmLog } = core;
  /** A practice profile has the place that it has in the data folder, since its dates are also other markets'. */
  const archiveDir = (): string => {
    const { folder } = settings.get(archiveSetting);
    return folder && join(folder, relative(settings.dataDir, dataDir));
  };
  let copying = Promise.resolve();
  let waiting = false;
  const copyLog = async (): Promise<void> => {
    waiting = false;
    const target = archiveDir();
    if (!target || firmLog.count === 0 || firmLog.fault) return;
    const scope = { folders: [dataDir], mode, dataDir, outputDir: target, nowUs: core.clock.wallUs() };
    await runJob(recordsJob, { name: 'archiveFirmLog', scope, params: target });
  };
  const copyLogInTurn = (): void => {
    if (waiting) return;
    waiting = true;
    copying = copying
      .then(copyLog)
      .catch((error: unknown) => core.warn(`The firm log was not archived: ${messageOf(error)}`));
  };
  const apply = (): void => {
    core.recorder.journal.setArchiveDir(archiveDir());
    copyLogInTurn();
  };
  core.offer(archiveSetting);
  core.onClose(() => copying);
  core.onClose(firmLog.changed.on(copyLogInTurn));
  // An archive that was out of reach catches up.
  core.recorder.recorded.on(({ kind }) => kind === 'dayOpened' && copyLogInTurn());
  core.onClose(settings.changed.on(({ setting }) => setting === archiveSetting && apply()));
  apply();
}
