import { recordPeerEdits } from '../../../shared/compliance/standings/api';
import type { Core } from '../../core/core';
import type { History } from '../history/history';

export function peerEditsFeature(core: Core, { history }: { history: History }): void {
  core.registry.act(recordPeerEdits, async (peers) => {
    await core.logWriter.append(core.author, {
      kind: 'peerEdits',
      from: history.requireDate(),
      body: { peers },
    });
  });
}
