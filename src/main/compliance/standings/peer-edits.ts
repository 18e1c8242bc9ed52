import { recordPeerEdits } from '../../../shared/compliance/standings/api';
import type { Core } from '../../core/core';
import type { History } from '../history/history';

export function peerEditsFeature(core: Core, { history }: { history: History }): void {
  core.registry.act(recordPeerEdits, (peers) => {
    history.requireDate();
    core.recorder.record({ kind: 'peerEdits', peers, trader: core.trader });
    return core.recorder.durable();
  });
}
