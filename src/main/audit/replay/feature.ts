import * as api from '../../../shared/audit/replay/api';
import { InputError } from '../../../shared/base/errors';
import { terminalInstant } from '../../../shared/market/time';
import type { Client } from '../../core/registry';
import type { Station } from '../../core/station';
import { RunningJobs } from '../../base/running-jobs';
import { dayListJob, type DayList } from '../../storage/records/day-list';
import { ReplaySession } from './replay-session';

/** Where a day opens when no instant is asked for: soon after quoting has begun. */
const OPENING_TIME = '09:00';

async function daysOf(station: Station, jobs: RunningJobs): Promise<DayList['days']> {
  const { folders, mode, dataDir } = station;
  const { days, warnings } = await jobs.run(dayListJob, { folders, mode, dataDir });
  warnings.forEach((warning) => station.warn(warning));
  return days;
}

/** Each window replays on its own, so a trader can look at this morning in one and quote in another. */
export function replayFeature(station: Station): void {
  const { registry } = station;
  const firm = { folders: station.folders, mode: station.mode };
  const sessions = new Map<Client, ReplaySession>();
  const watched = new WeakSet<Client>();
  const jobs = new RunningJobs();
  /** Each window's latest request to open a day, until the window closes its replay. */
  const opening = new Map<Client, symbol>();

  const sessionOf = (client: Client): ReplaySession => {
    const session = sessions.get(client);
    if (!session) throw new InputError('No day is being replayed');
    return session;
  };
  const close = async (client: Client): Promise<void> => {
    const session = sessions.get(client);
    sessions.delete(client);
    opening.delete(client);
    client.replay = null;
    await session?.close();
  };
  station.onClose(() => Promise.all([...[...opening.keys()].map(close), jobs.close()]));

  registry.publish(api.replayTopic, {
    view: ({ client }) => sessions.get(client)?.view ?? null,
    refreshMs: 50,
  });
  registry.serve(api.replayDays, async () =>
    (await daysOf(station, jobs)).map(({ path, ...day }) => day).reverse(),
  );
  registry.serve(api.openReplay, async ({ date, folder, atUs, position }, { client }) => {
    const request = Symbol();
    opening.set(client, request);
    if (!watched.has(client)) client.closed.on(() => void close(client));
    watched.add(client);
    await station.flush();
    const recorded = await daysOf(station, jobs);
    if (opening.get(client) !== request) return;
    const earlier = sessions.get(client);
    const days = recorded.filter((it) => it.date === date && (!folder || it.folder === folder));
    // A jump that names no workstation stays with the one on screen.
    const day = days.find((it) => it.folder === earlier?.day.folder) ?? days[0];
    if (!day) throw new InputError(`No trading was recorded on ${date}`);
    const session = new ReplaySession(day, client, station, firm);
    sessions.set(client, session);
    await earlier?.close();
    try {
      await session.control(
        position
          ? { action: 'seekEntry', position }
          : { action: 'seek', atUs: atUs ?? terminalInstant(date, OPENING_TIME) },
      );
    } catch (error) {
      if (sessions.get(client) === session) await close(client);
      throw error;
    }
  });
  registry.serve(api.closeReplay, (_, { client }) => close(client));
  registry.serve(api.controlReplay, (control, { client }) => sessionOf(client).control(control));
  registry.serve(api.replayTimeline, (_, { client }) => sessionOf(client).surveys.run('timeline', firm));
  registry.serve(api.replayRevisions, (_, { client }) => sessionOf(client).checks.run('revisions'));
  registry.serve(api.replayWhatIf, (supposition, { client }) =>
    sessionOf(client).surveys.run('supposing', { ...supposition, ...firm }),
  );
}
