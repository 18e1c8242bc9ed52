// The whole chain, checked, and what of it a holder of the log does not have yet.
import { BULKY_KINDS } from '../../../shared/audit/firm-log/fact';
import type { Mode } from '../../../shared/desk/events';
import { DamagedJournalError } from '../journal/errors';
import * as table from './table';

export interface Known {
  count: number;
  head: string;
}

export interface Reading {
  known: Known;
  exists: boolean;
  /** False where the file does not hold what was known, so that `rows` begin at the first. */
  continues: boolean;
  /** Up to the damage, if there is any. */
  rows: table.RowWithBody[];
  damage: string | null;
}

export function readChain(path: string, mode: Mode, known: Known, waitMs?: number): Reading {
  const rows: table.RowWithBody[] = [];
  let exists = true;
  let damage: string | null = null;
  try {
    const found = table.readTable(
      path,
      (db) => table.rowsFrom(db, Number.MIN_SAFE_INTEGER, BULKY_KINDS),
      waitMs,
    );
    exists = found !== null;
    for (const row of found ?? []) {
      table.checkLink(path, row, rows.length, rows.at(-1)?.head ?? table.firstHead(mode));
      if (!BULKY_KINDS.has(row.kind)) table.checkBody(path, row, row.body);
      rows.push(row);
    }
  } catch (error) {
    if (!(error instanceof DamagedJournalError)) throw error;
    damage = error.message;
  }
  const continues = known.count === 0 || rows[known.count - 1]?.head === known.head;
  return { known, exists, continues, rows: continues ? rows.slice(known.count) : rows, damage };
}
