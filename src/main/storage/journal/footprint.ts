// A connection goes on writing to a file that was deleted or replaced, and each commit succeeds. So the writer
// compares what is under the day's name with what it left there.
import { statSync, type BigIntStats } from 'node:fs';

/** Only `stat` is used, since closing a descriptor of the file would free SQLite's locks on it. */
export type Footprint = Record<'file' | 'log', BigIntStats | undefined>;

export function footprintOf(path: string): Footprint {
  const [file, log] = [path, `${path}-wal`].map((it) =>
    statSync(it, { bigint: true, throwIfNoEntry: false }),
  );
  return { file, log };
}

/** The connection still has the whole day, but a restart would not find it. */
export function isUnlinked(left: Footprint, found: Footprint): boolean {
  return found.file?.ino !== left.file?.ino || (!!left.log && found.log?.ino !== left.log.ino);
}

export function isCutShort(left: Footprint, found: Footprint): boolean {
  return (found.file?.size ?? 0n) < (left.file?.size ?? 0n);
}

/** By another program, which may be harmless: `sqlite3` can move the log into the file. */
export function wasWrittenTo(left: Footprint, found: Footprint): boolean {
  return found.file?.mtimeNs !== left.file?.mtimeNs || found.log?.mtimeNs !== left.log?.mtimeNs;
}
