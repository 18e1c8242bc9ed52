// Once a link of the chain fails, these say what most likely happened there. The failure itself is the proof.
import type { Fault } from '../../../shared/audit/records/verification';
import { headAfter, linkOf, sha256, type ChainState, type Link, type Part } from './chain';
import type { DayFile, RowLink } from './day-file';
import { readBlock } from './part';

/** The part of the chain that held. */
export interface Walked extends ChainState {
  lastPart: number;
}

function blockHolds(file: DayFile, block: Part): (position: number) => boolean {
  const data = file.blob(block.id);
  // Where the data is withheld or spoilt, only the block's range is known.
  if (!data || sha256(data) !== block.digest)
    return (position) => position >= block.firstPosition && position <= block.lastPosition;
  const positions = new Set(readBlock(data).map(({ position }) => position));
  return (position) => positions.has(position);
}

/** The first position after the last good row, and before `before`, that no block holds. */
function firstHole(file: DayFile, walked: Walked, before: number): number | null {
  let position = walked.lastRow + 1;
  for (const block of file.parts("WHERE type = 'block' AND last_position >= ? ORDER BY id", position)) {
    if (block.firstPosition > position || position >= before) break;
    const holds = blockHolds(file, block);
    while (holds(position)) position++;
  }
  return position < before ? position : null;
}

export function cutOff(file: DayFile, walked: Walked): Fault {
  const entry = firstHole(file, walked, Infinity);
  return { kind: 'cutOff', entry, words: `the entries from ${entry} on were cut off` };
}

function removedPart(file: DayFile, walked: Walked): Fault {
  const sql = "SELECT max(last_position) FROM parts WHERE type = 'block' AND id <= ?";
  let entry = (file.number(sql, walked.lastPart) ?? 0) + 1;
  while (file.number('SELECT 1 FROM entries WHERE position = ?', entry)) entry++;
  const words = `part ${walked.lastPart + 1}, market data or a summary at about entry ${entry}, was removed`;
  return { kind: 'removed', entry, words };
}

/** Where the row that belongs at `position` now lies, if it was only moved. */
function movedTo(file: DayFile, walked: Walked, position: number, failed: RowLink): number | null {
  for (const row of file.rowsAfter(walked.lastRow)) {
    const link = linkOf(headAfter(walked.head, { ...row, position }));
    if (link === row.link || (link === failed.link && position === failed.position)) return row.position;
  }
  return null;
}

function diagnoseRow(file: DayFile, walked: Walked, row: RowLink): Fault {
  const hole = firstHole(file, walked, row.position);
  for (const entry of hole === null ? [row.position] : [hole, row.position]) {
    const now = movedTo(file, walked, entry, row);
    if (now !== null)
      return { kind: 'reordered', entry, words: `entry ${entry} was reordered: it now lies at ${now}` };
  }
  if (hole !== null) return { kind: 'removed', entry: hole, words: `entry ${hole} was removed` };
  const what = walked.rows === 0 ? "or the day's header" : `(${row.form?.kind ?? 'of no kind'})`;
  return { kind: 'changed', entry: row.position, words: `entry ${row.position} ${what} was changed` };
}

export function changedPart(part: Part, what: 'changed' | 'removed' = 'changed'): Fault {
  const { firstPosition: entry, lastPosition, name } = part;
  const words =
    part.type === 'block'
      ? `the market data in entries ${entry} to ${lastPosition} was ${what}`
      : `the attachment "${name}" after entry ${entry} was ${what}`;
  return { kind: what, entry, words };
}

export function diagnose(file: DayFile, walked: Walked, failed: Link): Fault {
  const nextPart = file.number('SELECT min(id) FROM parts WHERE id > ?', walked.lastPart);
  const laterRow = file.number('SELECT min(position) FROM entries WHERE position > ?', walked.lastRow);
  const rowsMissing = failed.type !== 'row' && failed.afterRow > walked.lastRow;
  if (rowsMissing && laterRow === undefined) return cutOff(file, walked);
  if (nextPart !== undefined && nextPart > walked.lastPart + 1) return removedPart(file, walked);
  if (failed.type === 'row') return diagnoseRow(file, walked, failed);
  const entry = rowsMissing ? firstHole(file, walked, failed.afterRow + 1) : null;
  return entry === null
    ? changedPart(failed)
    : { kind: 'removed', entry, words: `entry ${entry} was removed` };
}
