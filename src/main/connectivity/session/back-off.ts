import { HEARTBEAT_MS } from '../../../shared/protocol/venue-wire';

const FIRST_MS = 250;
const LONGEST_MS = 15_000;

/** How long to wait before connecting again, after this many failures in a row. */
export function backOffMs(failures: number): number {
  return Math.min(FIRST_MS * 2 ** failures, LONGEST_MS);
}

/** After this long without an answer, prices are stale though the socket is open. */
export const STALE_MS = 3 * HEARTBEAT_MS;
