import * as api from '../../../shared/audit/replay/api';
import { InputError } from '../../../shared/base/errors';
import { brusselsInstant } from '../../../shared/market/time';
import type { Client } from '../../core/registry';
import type { Station } from '../../core/station';
import { RecordSet } from '../../storage/records/record-set';
import { ReplaySession, type ReplayedDay } from './replay-session';

/** Where a day opens when no instant is asked for: soon after quoting has begun. */
const OPENING_TIME = '09:00';

function daysOf(station: Station): (ReplayedDay & api.ReplayDay)[] {
  const records = new RecordSet(station.folders, station.mode);
  records.warnings.forEach((warning) => station.warn(warning));
  return records.files
    .filter((file) => file.tradingDay)
    .map(({ date, folder, path, info }) => ({
      date,
      folder,
      path,
      sealed: info.seal !== null,
      entries: info.lastPosition,
    }));
}

/** Each window replays on its own, so a trader can look at this morning in one and quote in another. */
export function replayFeature(station: Station): void {
  const { registry } = station;
  const firm = { folders: station.folders, mode: station.mode };
  const sessions = new Map<Client, ReplaySession>();
  const watched = new WeakSet<Client>();

  const sessionOf = (client: Client): ReplaySession => {
    const session = sessions.get(client);
    if (!session) throw new InputError('No day is being replayed');
    return session;
  };
  const close = async (client: Client): Promise<void> => {
    const session = sessions.get(client);
    sessions.delete(client);
    client.replay = null;
    await session?.close();
  };
  station.onClose(() => Promise.all([...sessions.keys()].map(close)));

  registry.publish(api.replayTopic, {
    view: ({ client }) => sessions.get(client)?.view ?? null,
    refreshMs: 50,
  });
  registry.serve(api.replayDays, () =>
    daysOf(station)
      .map(({ path, ...day }) => day)
      .reverse(),
  );
  registry.serve(api.openReplay, async ({ date, folder, atUs, position }, { client }) => {
    await station.flush();
    const earlier = sessions.get(client);
    const days = daysOf(station).filter((it) => it.date === date && (!folder || it.folder === folder));
    // A jump that names no workstation stays with the one on screen.
    const day = days.find((it) => it.folder === earlier?.day.folder) ?? days[0];
    if (!day) throw new InputError(`No trading was recorded on ${date}`);
    const session = new ReplaySession(day, client, station.clock);
    sessions.set(client, session);
    if (!watched.has(client)) client.closed.on(() => void close(client));
    watched.add(client);
    await earlier?.close();
    try {
      await session.control(
        position
          ? { action: 'seekEntry', position }
          : { action: 'seek', atUs: atUs ?? brusselsInstant(date, OPENING_TIME) },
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
