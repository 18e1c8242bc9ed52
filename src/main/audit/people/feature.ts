import * as api from '../../../shared/audit/people/api';
import { findSecret } from '../../connectivity/links/secrets';
import type { FirmDatabase } from '../../core/firm-database';
import type { Station } from '../../core/station';
import { storable } from '../../storage/database/facts';
import { serveConnecting } from './connection';
import { Proposals } from './proposals';

export function peopleFeature(station: Station, { database }: { database: FirmDatabase }): void {
  const { registry, host } = station;
  const proposals = new Proposals(database);
  let changes = 0;
  const bump = (): number => changes++;
  database.changed.on(bump);
  database.log.changed.on(bump);
  database.eachPoll(async () => void ((await proposals.refresh()) && bump()));
  const revision = (): number => changes;

  registry.publish(api.databaseTopic, {
    view: () => ({
      address: database.address,
      state: database.state,
      fault: database.fault,
      person: database.person,
      password: findSecret(api.DATABASE_SECRET, host).source,
      hasKeychain: host.secrets !== null,
      toDecide: proposals.toDecide,
    }),
    revision,
  });
  registry.publish(api.proposalsTopic, { view: () => proposals.views(), revision });
  registry.publish(api.proposedChangesTopic, { view: (_, id) => proposals.changesOf(id), revision });
  registry.act(api.decideProposal, async ({ id, approve, note }) => {
    await database.query('SELECT bestfive.decide($1, $2, $3)', [storable(id), approve, storable(note)]);
    await database.sync();
  });
  serveConnecting(station, database);
  database.start();
}
