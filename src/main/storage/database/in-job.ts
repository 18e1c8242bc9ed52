import type { Mode } from '../../../shared/desk/events';
import type { Progress } from '../../base/job';
import type { DatabaseAddress } from './address';
import { openFirmDatabase } from './schema';

const CANCEL_CHECK_MS = 100;

/** For a job: its connection is cut when it is cancelled, since closing the terminal must not wait for a hung database. */
export async function withFirmDatabase<T>(
  { address, mode }: { address: DatabaseAddress; mode: Mode },
  progress: Progress,
  use: (database: Awaited<ReturnType<typeof openFirmDatabase>>) => Promise<T>,
): Promise<T> {
  const cancelled = new AbortController();
  const watch = setInterval(() => {
    try {
      progress(0, 1);
    } catch (error) {
      cancelled.abort(error);
    }
  }, CANCEL_CHECK_MS);
  try {
    const database = await openFirmDatabase(address, { mode, signal: cancelled.signal });
    try {
      return await use(database);
    } finally {
      await database.connection.close();
    }
  } finally {
    clearInterval(watch);
  }
}
