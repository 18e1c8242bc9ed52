// The Records screen's methods, on some folders.
import type { Mode } from '../../../../src/shared/desk/events';
import { onTestFinished, vi } from 'vitest';
import type { z } from 'zod';
import { ManualClock } from '../../../../src/main/base/clock';
import { SettingsStore } from '../../../../src/main/storage/settings-store';
import { Signal } from '../../../../src/main/base/signal';
import { Station } from '../../../../src/main/core/station';
import { recordsFeature } from '../../../../src/main/audit/records/feature';
import type { Method } from '../../../../src/shared/protocol/channel';
import * as api from '../../../../src/shared/audit/records/api';
import { tempDir } from '../../../support/temp-dir';
import { START_US } from '../../storage/journal/support';
import { FirmDatabase } from '../../../../src/main/core/firm-database';
import { FirmLog } from '../../../../src/main/storage/firm-log/firm-log';

export function review(folders: string[], dataDir = tempDir(), mode: Mode = 'practice') {
  const clock = new ManualClock(START_US);
  const station = new Station({
    dataDir,
    folders,
    mode,
    clock,
    settings: new SettingsStore(dataDir),
  });
  recordsFeature(station, { database: new FirmDatabase(station, new FirmLog(dataDir, mode), () => {}) });
  onTestFinished(() => station.close());
  const { registry } = station;
  const context = registry.contextOf({ replay: null, closed: new Signal() });
  const call = async <Schema extends z.ZodType, Result>(
    method: Method<Schema, Result>,
    params: z.input<Schema>,
  ) => (await registry.handlers.get(method.name)?.(params, context)) as Result;
  const tasks = () => registry.providers.get(api.recordsTasks.name)?.view(context, '') as api.TaskView[];
  const finished = () =>
    vi.waitUntil(() => tasks()[0].state !== 'running' && tasks()[0], { timeout: 60_000 });
  return { dataDir, clock, call, finished };
}
