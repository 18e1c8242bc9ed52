import { closeSync, fsyncSync, openSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { retryInUseSync } from '../../base/in-use';

/** What SQLite may keep beside a file. The first two hold data. */
export const SIDE_FILES = ['-wal', '-journal', '-shm'];

export function sync(path: string, flags: string): void {
  const descriptor = openSync(path, flags);
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Gives a finished file its name, so that a power cut leaves all of it or none. */
export function publish(draft: string, path: string): void {
  retryInUseSync(() => sync(draft, 'r+'));
  retryInUseSync(() => renameSync(draft, path));
  // Windows cannot open a folder.
  if (process.platform !== 'win32') sync(dirname(path), 'r');
}

export function removeSideFiles(path: string): void {
  for (const suffix of SIDE_FILES) rmSync(path + suffix, { force: true });
}

/** Changes when the file is written to or replaced, which its chain head need not. */
export function stampOf(path: string): string | null {
  const stat = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stat ? `${stat.size} ${stat.mtimeNs} ${stat.ctimeNs}` : null;
}

/** A free name beside `path` under which to build it. */
export function draftOf(path: string): string {
  const draft = `${path}.draft`;
  rmSync(draft, { force: true });
  removeSideFiles(draft);
  return draft;
}
