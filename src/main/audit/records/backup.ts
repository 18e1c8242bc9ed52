import type { Mode } from '../../../shared/desk/events';
import type { Progress } from '../../base/job';
import { backup, type CopiedDay } from '../../storage/journal/copy';
import { listDays } from '../../storage/journal/folder';
import { copyFirmLog } from '../../storage/firm-log/copy';
import { reviewDir } from '../../storage/records/lifting';
import { counted } from '../reports/phrases';

export interface Backup {
  days: CopiedDay[];
  /** How many facts of the firm log the copy lacked. */
  facts: number;
}

/** The days, the firm log, and the officers' journal of format 1. The signing keys are never copied. */
export async function backUpFolder(
  dataDir: string,
  mode: Mode,
  target: string,
  onProgress?: Progress,
): Promise<Backup> {
  const days = await backup(dataDir, mode, target, onProgress);
  if (listDays(reviewDir(dataDir), mode).length > 0)
    await backup(reviewDir(dataDir), mode, reviewDir(target));
  return { days, facts: copyFirmLog(dataDir, mode, target) };
}

export function describeBackup({ days, facts }: Backup, target: string): string {
  const count = (outcome: CopiedDay['outcome']): number =>
    days.filter((day) => day.outcome === outcome).length;
  const damaged = count('damaged') > 0 ? `, ${count('damaged')} damaged and copied as found` : '';
  const log = facts > 0 ? `${counted(facts, 'fact')} copied` : 'nothing new';
  if (days.length === 0) return `Firm log in ${target}: ${log}.`;
  return `Day files in ${target}: ${count('copied')} copied, ${count('unchanged')} there already${damaged}. Firm log: ${log}.`;
}
