import { messageOf } from '../../../shared/base/errors';
import { CancelledError } from '../../base/job';
import type { Station } from '../../core/station';
import type { History } from './history';

/**
 * Runs `work` now and whenever past days change, one run at a time. A change meanwhile makes its answer stale,
 * and it is run again. `failure` starts the warning that the user sees if it fails.
 */
export function followHistory(
  station: Station,
  history: History,
  failure: string,
  work: (stillWanted: () => boolean) => Promise<void>,
): void {
  let wanted = 0;
  let running = false;
  let closed = false;
  const run = async (): Promise<void> => {
    running = true;
    if (station.host.firstScreen) await station.host.firstScreen;
    for (let round = 0; round !== wanted && !closed;) {
      round = wanted;
      await work(() => round === wanted && !closed).catch((error: unknown) => {
        if (!closed && !(error instanceof CancelledError)) station.warn(`${failure}: ${messageOf(error)}`);
      });
    }
    running = false;
  };
  const ask = (): void => {
    wanted++;
    if (!running) station.inBackground(run());
  };
  history.changed.on(ask);
  station.onClose(() => (closed = true));
  ask();
}
