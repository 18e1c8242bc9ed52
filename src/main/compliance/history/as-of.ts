// What a window knows of the month: as of now, or as of the instant that it replays.
import type { Desk } from '../../../shared/desk/desk';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import type { Client } from '../../core/registry';
import type { Station } from '../../core/station';
import { History } from './history';

export class AsOf {
  constructor(
    readonly station: Station,
    readonly history: History,
    private readonly client: Client,
  ) {}

  get desk(): Desk | null {
    return this.client.replay ?? this.station.desk;
  }

  /** Changes whenever the screen must ask again. */
  get revision(): number {
    return this.client.replay?.state.nowUs ?? this.history.revision;
  }

  get facts(): Facts {
    const { replay } = this.client;
    return replay ? this.station.facts.knownAt(replay.state.nowUs) : this.station.facts;
  }
}

export function asOfEachWindow(station: Station, history: History): (client: Client) => AsOf {
  const replays = new WeakMap<Client, History>();
  return (client) => {
    const replayed = client.replay?.date;
    if (!replayed) replays.delete(client);
    else if (replays.get(client)?.date !== replayed) replays.set(client, new History(station, { replayed }));
    return new AsOf(station, replays.get(client) ?? history, client);
  };
}
