import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import {
  addNote,
  cancelRecordsTask,
  fetchRecordsOutput,
  followEntry,
  openRecordsTopic,
  recordsOverview,
  recordsTasks,
  searchRecords,
  signDayOff,
  startRecordsTask,
} from '../../../shared/audit/records/api';
import { InputError, messageOf } from '../../../shared/base/errors';
import { officerSetting } from '../../../shared/audit/records/settings';
import type { Client } from '../../core/registry';
import type { Station } from '../../core/station';
import { runJob, type JobOptions } from '../../base/job';
import { recordsJob, type AnswerOf, type ParamsOf, type RequestName } from './job';
import { distinctFolders } from '../../storage/records/day-files';
import { TaskList } from './task-list';
import type { SettingsStore } from '../../storage/settings-store';
import { reviewCases, reviewDay, saveCase } from '../../../shared/audit/review/api';
import { firmSetting } from '../../../shared/desk/firm-setting';
import type { FirmDatabase } from '../../core/firm-database';
import type { FirmScope } from './reviewed-records';

type Ask = <Name extends RequestName>(
  name: Name,
  params: ParamsOf<Name>,
  options?: JobOptions,
) => Promise<AnswerOf<Name>>;

export function reportsDirOf(settings: SettingsStore, dataDir: string): string {
  return settings.get(officerSetting).outputFolder || join(dataDir, 'reports');
}

function firmWide(
  { folders, dataDir }: Station,
  { address, access, person }: FirmDatabase,
): FirmScope['database'] {
  const wanted = address && person?.roles.includes('compliance') && folders.every((it) => it === dataDir);
  return wanted ? (access ?? 'down') : undefined;
}

/** Closing the station cancels what is running, and waits until it has let go of its files. */
function asker(station: Station, database: FirmDatabase): Ask {
  const running = new Map<Promise<unknown>, AbortController>();
  station.onClose(() => {
    for (const abort of running.values()) abort.abort();
    return Promise.allSettled(running.keys());
  });
  return async (name, params, { signal, onProgress } = {}) => {
    const { dataDir, mode, clock, settings } = station;
    const scope = {
      folders: distinctFolders(station.folders),
      mode,
      dataDir,
      outputDir: reportsDirOf(settings, dataDir),
      nowUs: clock.wallUs(),
      codes: settings.get(firmSetting),
      database: firmWide(station, database),
    };
    const abort = new AbortController();
    signal?.addEventListener('abort', () => abort.abort());
    const answer = runJob(recordsJob, { name, scope, params }, { signal: abort.signal, onProgress });
    running.set(answer, abort);
    return (await answer.finally(() => running.delete(answer))) as AnswerOf<typeof name>;
  };
}

/** A window's new question cancels its last. */
function latestOf(asked: WeakMap<Client, AbortController>, client: Client): JobOptions {
  asked.get(client)?.abort();
  const abort = new AbortController();
  asked.set(client, abort);
  return { signal: abort.signal };
}

function serveReading({ registry, folders }: Station, ask: Ask): void {
  const [searches, reviews] = [
    new WeakMap<Client, AbortController>(),
    new WeakMap<Client, AbortController>(),
  ];
  registry.serve(recordsOverview, () => ask('overview', undefined));
  registry.serve(searchRecords, (search, { client }) => ask('search', search, latestOf(searches, client)));
  registry.serve(reviewDay, ({ date }, { client }) => ask('review', date, latestOf(reviews, client)));
  registry.serve(reviewCases, () => ask('cases', undefined));
  registry.serve(followEntry, (place) => {
    if (!folders.includes(place.folder))
      throw new InputError(`${place.folder} is not among the open folders`);
    return ask('life', place);
  });
}

function serveWriting({ registry, settings }: Station, ask: Ask, database: FirmDatabase): void {
  // The officer's journal takes one writer at a time. A failure reaches the caller, not the next in line.
  let last: Promise<unknown> = Promise.resolve();
  const inTurn = async (name: string, write: () => Promise<void>): Promise<void> => {
    const done = Promise.allSettled([last]).then(write);
    last = done;
    await done;
    settings.set(officerSetting, { ...settings.get(officerSetting), name });
  };
  registry.serve(addNote, (note) => inTurn(note.officer, () => ask('note', note)));
  registry.serve(saveCase, (form) => inTurn(form.officer, () => ask('saveCase', form)));
  registry.serve(signDayOff, async (day) => {
    const isFirms = Boolean(database.person ?? database.address);
    if (isFirms) {
      // It would refuse the fact too, but only after the day had been shown as signed off.
      await database.sync();
      await database.query('SELECT bestfive.require_sign_off(session_user, $1)', [day.date]);
    }
    await inTurn(day.officer, () => ask('signOff', day));
    if (isFirms) await database.sync();
  });
}

function serveTasks(station: Station, ask: Ask): void {
  const { registry, clock } = station;
  const tasks = new TaskList((task, options) => ask('task', task, options));
  station.onClose(() => tasks.dropWaiting());
  registry.publish(openRecordsTopic, { view: () => ({ folders: station.folders, mode: station.mode }) });
  registry.publish(recordsTasks, { view: () => tasks.views, revision: () => tasks.views });
  registry.serve(startRecordsTask, (task) => tasks.start(task, clock.wallUs()));
  registry.serve(cancelRecordsTask, ({ id }) => tasks.cancel(id));
  registry.serve(fetchRecordsOutput, async ({ id }) => {
    const path = tasks.downloadPath(id);
    const base64 = await readFile(path, 'base64').catch((error: unknown) => {
      throw new InputError(`${path} cannot be read: ${messageOf(error)}`);
    });
    return { name: basename(path), base64 };
  });
}

export function recordsFeature(station: Station, { database }: { database: FirmDatabase }): void {
  const ask = asker(station, database);
  station.offer(officerSetting);
  serveReading(station, ask);
  serveWriting(station, ask, database);
  serveTasks(station, ask);
}
