import { logsOf } from '../../src/main/storage/records/snapshot-format';
import type { DeskState } from '../../src/shared/desk/state';

/** The whole state, less the spare room in its logs. */
export function copyOf(state: DeskState) {
  const copy = structuredClone(state);
  for (const log of [...copy.instruments.values()].flatMap(logsOf))
    log.bytes = log.bytes.slice(0, log.length);
  return copy;
}
