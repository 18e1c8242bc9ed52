import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import type { Progress } from '../../base/job';
import { backup, BadCopyError, targetFolder, type CopiedDay } from '../../storage/journal/copy';
import { listDays, profilesDir } from '../../storage/journal/folder';
import { copyFirmLog } from '../../storage/firm-log/copy';
import { reviewDir } from '../../storage/records/lifting';
import { modesIn } from '../../storage/records/modes';
import { InputError } from '../../../shared/base/errors';
import { counted } from '../../../shared/base/words';

interface Backup {
  days: CopiedDay[];
  /** How many facts of the firm log the copy lacked. */
  facts: number;
  /** Of the files that failed verification, and were copied as found. */
  faults: string[];
  /** The folders of practice profiles that hold records, which are not copied. */
  profiles: string[];
}

function profilesWithRecords(dataDir: string): string[] {
  const parent = profilesDir(dataDir);
  const entries = existsSync(parent) ? readdirSync(parent, { withFileTypes: true }) : [];
  const folders = entries.filter((entry) => entry.isDirectory()).map(({ name }) => join(parent, name));
  return folders.filter((folder) => modesIn(folder).length > 0);
}

/** The days, the firm log, and the officers' journal of format 1. The signing keys are never copied. */
export async function backUpFolder(
  dataDir: string,
  mode: Mode,
  target: string,
  onProgress?: Progress,
): Promise<Backup> {
  await targetFolder(dataDir, mode, target);
  const steps = [
    () => backup(dataDir, mode, target, onProgress),
    async () =>
      listDays(reviewDir(dataDir), mode).length > 0
        ? backup(reviewDir(dataDir), mode, reviewDir(target))
        : [],
  ];
  const refused: string[] = [];
  const copied: CopiedDay[][] = [];
  // What is sound is copied, whatever is wrong with the rest.
  for (const step of steps) {
    const days = await step().catch((error: unknown) => {
      if (!(error instanceof BadCopyError)) throw error;
      refused.push(error.message);
      return [];
    });
    copied.push(days);
  }
  const faults = copied.flat().flatMap(({ fault }) => fault ?? []);
  let facts = 0;
  try {
    facts = copyFirmLog(dataDir, mode, target);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refused.push(error.message);
  }
  if (refused.length > 0) throw new InputError([...refused, ...faults].join('. '));
  return { days: copied[0] ?? [], facts, faults, profiles: profilesWithRecords(dataDir) };
}

export function describeBackup({ days, facts, profiles }: Backup, target: string): string {
  const count = (outcome: CopiedDay['outcome']): number =>
    days.filter((day) => day.outcome === outcome).length;
  const damaged = count('damaged') > 0 ? `, ${count('damaged')} damaged and copied as found` : '';
  const log = facts > 0 ? `${counted(facts, 'fact')} copied` : 'nothing new';
  const rest =
    profiles.length > 0
      ? ` Not copied: ${profiles.join(', ')}. Back up a practice profile by its own folder.`
      : '';
  if (days.length === 0) return `Firm log in ${target}: ${log}.${rest}`;
  return `Day files in ${target}: ${count('copied')} copied, ${count('unchanged')} there already${damaged}. Firm log: ${log}.${rest}`;
}
