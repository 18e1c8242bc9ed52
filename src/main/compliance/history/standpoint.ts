// Where a window looks at the month from: now, or the instant that it replays.
import type { Desk } from '../../../shared/desk/desk';
import type { DeskEvent, EventOf } from '../../../shared/desk/events';
import type { Client } from '../../core/registry';
import type { Station } from '../../core/station';
import { History, historyOf, type KeptKind } from './history';

const replayed = new WeakMap<Client, History>();

export class Standpoint {
  readonly history: History;

  constructor(
    readonly station: Station,
    private readonly client: Client,
  ) {
    const date = client.replay?.date;
    if (date && replayed.get(client)?.date !== date) replayed.set(client, new History(station, date));
    if (!date) replayed.delete(client);
    this.history = replayed.get(client) ?? historyOf(station);
  }

  get desk(): Desk | null {
    return this.client.replay ?? this.station.desk;
  }

  /** Changes whenever the screen must ask again. */
  get revision(): number {
    return this.client.replay?.state.nowUs ?? this.history.revision;
  }

  factsOf<Kind extends KeptKind>(...kinds: Kind[]): EventOf<Kind>[] {
    const untilUs = this.client.replay?.state.nowUs ?? Infinity;
    return this.history.factsOf(...kinds).filter((fact) => (fact as DeskEvent).venueUs <= untilUs);
  }
}
