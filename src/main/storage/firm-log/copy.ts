// The firm log in a backup or the archive.
import { existsSync, renameSync } from 'node:fs';
import { InputError } from '../../../shared/base/errors';
import type { Mode } from '../../../shared/desk/events';
import { retryInUseSync } from '../../base/in-use';
import { FirmLog } from './firm-log';
import { noteLastHead } from './last-head';
import * as table from './table';
import { checkedRows, verifyFirmLog } from './verify';

const ROWS_PER_COMMIT = 100;

/** A copy of what was lost here is the only one, and the log that went on without it needs its own. */
function keepAsideIfGivenUp(source: FirmLog, copy: FirmLog): void {
  const lost = source.facts.of('restarted').flatMap(({ body }) => body.lost);
  if (source.holds(copy.head) || !lost.some((head) => copy.holds(head))) return;
  const kept = copy.path.replace(/\.sqlite$/, `.before-loss-${copy.head.slice(0, 8)}.sqlite`);
  retryInUseSync(() => renameSync(copy.path, kept));
  retryInUseSync(() => noteLastHead(copy.dataDir, copy.mode, table.firstHead(copy.mode)));
}

/**
 * Adds the facts that the copy lacks, and returns how many. Only checked rows are copied and none is replaced,
 * so a log that was damaged or lost here cannot spoil its copy.
 */
export function copyFirmLog(dataDir: string, mode: Mode, target: string): number {
  const source = new FirmLog(dataDir, mode);
  const fault = source.fault ?? verifyFirmLog(dataDir, mode).faults[0]?.replace(/\.$/, '');
  if (fault) throw new InputError(fault);
  keepAsideIfGivenUp(source, new FirmLog(target, mode));
  const copy = new FirmLog(target, mode);
  if (existsSync(copy.path) && (!source.holds(copy.head) || verifyFirmLog(target, mode).faults.length > 0))
    throw new InputError(
      `${copy.path} is damaged or holds other facts, and was left as it is. Move it away, or choose another folder`,
    );
  if (copy.head === source.head) return 0;
  let waiting: table.RowWithBody[] = [];
  let copied = 0;
  const commit = (): void => {
    const last = waiting.at(-1);
    if (!last) return;
    table.writeTable(copy.path, (db) => table.insertRows(db, waiting));
    retryInUseSync(() => noteLastHead(target, mode, last.head));
    copied += waiting.length;
    waiting = [];
  };
  for (const row of checkedRows(source.path, mode, { count: copy.count, head: copy.head }))
    if (waiting.push(row) === ROWS_PER_COMMIT) commit();
  commit();
  return copied;
}
