// The archive takes each sealed day that it lacks, so one that was out of reach catches up.
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { messageOf } from '../../../shared/base/errors';
import type { Mode } from '../../../shared/desk/events';
import type { Job } from '../../base/job';
import { copyDay, targetFolder } from './copy';
import { DayFile } from './day-file';
import { stampOf } from './files';
import { listDays } from './folder';

/** Years of copies that were never verified are worked through over many runs, since closing waits for this one. */
const OLD_BYTES_TO_A_RUN = 64 * 1024 * 1024;

/** By copy, the stamps that it and its day had when both were verified. Without it they are verified again. */
function readVerified(path: string): Map<string, string> {
  try {
    return new Map(existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8')) as [string, string][]) : []);
  } catch (error) {
    if (error instanceof SyntaxError || error instanceof TypeError) return new Map();
    throw error;
  }
}

async function archive(dataDir: string, mode: Mode, archiveDir: string): Promise<string[]> {
  const folder = await targetFolder(dataDir, mode, archiveDir);
  const memory = join(dataDir, mode, 'index', 'archived.json');
  const verified = readVerified(memory);
  const failures: string[] = [];
  let oldBytes = 0;
  for (const day of listDays(dataDir, mode).reverse()) {
    const target = join(folder, basename(day.path));
    const stamps = (): string => `${stampOf(day.path)} ${stampOf(target)}`;
    try {
      if (verified.get(target) === stamps() || !DayFile.read(day.path, (file) => file.seal())) continue;
      if (!verified.has(target) && existsSync(target)) {
        if (oldBytes >= OLD_BYTES_TO_A_RUN) continue;
        oldBytes += statSync(target).size;
      }
      await copyDay(day, mode, folder);
      verified.set(target, stamps());
    } catch (error) {
      failures.unshift(`${day.date} was not archived: ${messageOf(error)}`);
    }
  }
  try {
    mkdirSync(dirname(memory), { recursive: true });
    writeFileSync(memory, JSON.stringify([...verified]));
  } catch (error) {
    failures.push(`The archive will be verified again, since ${memory} was not written: ${messageOf(error)}`);
  }
  return failures;
}

/** It reads days and their copies, which may be on a slow share. Its answer is the failures. */
export const archiveJob: Job<{ dataDir: string; mode: Mode; archiveDir: string }, string[]> = {
  entry: 'archive',
  run: ({ dataDir, mode, archiveDir }) => archive(dataDir, mode, archiveDir),
};
