// Once a day is sealed, the terminal does for it what `end-of-day` would, so that neither repeats the other.
import { enabledChannels, notificationsSetting } from '../../../shared/audit/notifications/api';
import { messageOf } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { every } from '../../base/clock';
import { CancelledError } from '../../base/job';
import type { RunningJobs } from '../../base/running-jobs';
import type { Core } from '../../core/core';
import { sendingOf, type Sent } from '../end-of-day/dispatcher';
import { endOfDayJob } from '../end-of-day/job';
import { reportsDirOf } from '../records/feature';
import { retryMs } from './outbox';

const CHECK_MS = 5000;

export function sendSummaries(core: Core, jobs: RunningJobs, tried: (outcome: Sent) => void): void {
  const { clock, recorder, settings, dataDir, mode } = core;
  const due = new Set<IsoDate>();
  let [onDesk, lastDue] = [core.desk?.date, ''];
  let [running, failures, notBeforeMs] = [false, 0, 0];

  function sealed(date: IsoDate): void {
    const wanted = settings.get(notificationsSetting);
    if (date > lastDue && wanted.summary && enabledChannels(wanted).length > 0) due.add((lastDue = date));
  }

  async function isSent(date: IsoDate): Promise<boolean> {
    try {
      await recorder.durable();
      const sending = { ...sendingOf(settings, core.host), tries: 1 };
      const outputDir = reportsDirOf(settings, dataDir);
      const outcomes = await jobs.run(endOfDayJob, {
        dataDir,
        mode,
        outputDir,
        format: 'pdf',
        date,
        sending,
      });
      outcomes.filter(({ state }) => state !== 'earlier').forEach(tried);
      return outcomes.every(({ state }) => state !== 'failed');
    } catch (error) {
      if (!(error instanceof CancelledError))
        core.warn(`The summary of ${date} was not sent: ${messageOf(error)}`);
      return false;
    }
  }

  async function send(date: IsoDate): Promise<void> {
    running = true;
    failures = (await isSent(date)) && due.delete(date) ? 0 : failures + 1;
    notBeforeMs = failures > 0 ? clock.monotonicMs() + retryMs(failures) : 0;
    running = false;
  }

  // A day that the terminal left before its close is sealed only when the next one opens.
  core.onClose(
    recorder.recorded.on(({ kind }) => {
      if (kind !== 'dayOpened') return;
      if (onDesk) sealed(onDesk);
      onDesk = core.desk?.date;
    }),
  );
  core.onClose(settings.changed.on(({ setting }) => setting === notificationsSetting && (notBeforeMs = 0)));
  core.onClose(
    every(clock, CHECK_MS, () => {
      if (core.desk && recorder.sealed) sealed(core.desk.date);
      const [date] = due;
      if (date && !running && clock.monotonicMs() >= notBeforeMs) void send(date);
    }),
  );
}
