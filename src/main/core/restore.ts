import type { Mode } from '../../shared/desk/events';
import { InputError } from '../../shared/base/errors';
import { DamagedJournalError } from '../storage/journal/errors';
import { listDays } from '../storage/journal/folder';
import { inspectDay } from '../storage/journal/start';
import type { Recorder } from './recorder';

function unreadable(damage: DamagedJournalError): InputError {
  const remedy = 'Put back its copy from the archive, or move it out of the folder';
  return new InputError(`${damage.message}. ${remedy}`, { cause: damage });
}

/**
 * Rebuilds the desk. A damaged file of the day in hand is kept aside, and the venue's resend fills a new one.
 * A sealed day is evidence that no resend brings back, so the user decides what becomes of it.
 */
export async function restoreDespiteDamage(recorder: Recorder, dataDir: string, mode: Mode): Promise<void> {
  const newest = listDays(dataDir, mode).at(-1);
  const restore = async (): Promise<DamagedJournalError | null> => {
    try {
      await recorder.restore(dataDir, mode);
      return null;
    } catch (error) {
      if (error instanceof DamagedJournalError) return error;
      throw error;
    }
  };

  // Found here, damage never leaves a desk folded from a file that is then set aside.
  const state = newest && inspectDay(newest, mode);
  if (newest && state instanceof DamagedJournalError) await recorder.journal.useDay(newest.date);
  let damage = await restore();
  const inHand = state && !(state instanceof DamagedJournalError) && !state.sealed;
  if (damage && inHand && damage.message.startsWith(newest.path)) {
    await recorder.journal.useDay(newest.date);
    await recorder.journal.replaceDamagedDay(damage);
    recorder.desk = null;
    damage = await restore();
  }
  if (damage) throw unreadable(damage);
}
