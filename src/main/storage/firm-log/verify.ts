// Checks everything that a reader of the firm log could see, the bodies that a start leaves on disk included.
import { existsSync } from 'node:fs';
import type { Body } from '../../../shared/audit/firm-log/fact';
import type { Mode } from '../../../shared/desk/events';
import { DamagedJournalError } from '../journal/errors';
import { Layout, pageFault } from '../journal/layout';
import { lastHeads } from './last-head';
import * as table from './table';
import type { IsoDate } from '../../../shared/market/dates';

const LAYOUT = new Layout(table.createSchema);
/** A reader keeps writers waiting, so the rows are read a few at a time. */
const PAGE_ROWS = 100;

interface FirmLogCheck {
  path: string;
  exists: boolean;
  /** Of the part that is intact. */
  head: string;
  count: number;
  /** Each head along the chain, from that of the empty log. */
  heads: string[];
  /** How many facts follow the latest of the named heads, so that no seal covers them yet. */
  unsealed: number;
  /** The latest time that a person went on after a loss. What follows it can be proved. */
  restart: { position: number; date: IsoDate; words: string } | null;
  faults: string[];
}

/** Each row in turn, once it is checked. Throws at the first that is damaged. */
export function* checkedRows(
  path: string,
  mode: Mode,
  after = { count: 0, head: table.firstHead(mode) },
): Generator<table.RowWithBody> {
  for (let { count, head } = after; ;) {
    const from = count === 0 ? Number.MIN_SAFE_INTEGER : count + 1;
    const rows = table.readTable(path, (db) => table.rowsFrom(db, from, [], PAGE_ROWS)) ?? [];
    for (const row of rows) {
      table.checkLink(path, row, count++, head);
      table.checkBody(path, row, row.body);
      head = row.head;
      yield row;
    }
    if (rows.length < PAGE_ROWS) return;
  }
}

/** `namedHeads` are those that seals name. The log must hold each, unless it records a loss. */
export function verifyFirmLog(dataDir: string, mode: Mode, namedHeads: readonly string[] = []): FirmLogCheck {
  const path = table.firmLogPath(dataDir, mode);
  const noted = lastHeads(dataDir, mode);
  let restart: FirmLogCheck['restart'] = null;
  const heads = [table.firstHead(mode)];
  const faults: string[] = [];
  try {
    const fault = table.readTable(path, (db) => LAYOUT.fault(db) ?? pageFault(db));
    if (fault) throw new DamagedJournalError(path, fault);
    for (const { head, kind, body, position, from } of checkedRows(path, mode)) {
      heads.push(head);
      if (kind !== 'restarted') continue;
      const { cause } = JSON.parse(body) as Body<'restarted'>;
      const words = `The firm log was started again on ${from}, because ${cause}. Facts from before then may be gone.`;
      restart = { position, date: from, words };
    }
  } catch (error) {
    if (!(error instanceof DamagedJournalError)) throw error;
    faults.push(`${error.message}.`);
  }
  const exists = existsSync(path);
  const positions = new Map(heads.map((head, position) => [head, position]));
  const expected = [...(restart ? [] : namedHeads), ...noted];
  if (faults.length === 0 && expected.some((head) => !positions.has(head)))
    faults.push(`The firm log ${path} ${exists ? 'lacks facts that it once held' : 'is missing'}.`);
  const count = heads.length - 1;
  const sealed = namedHeads.reduce((most, head) => Math.max(most, positions.get(head) ?? 0), 0);
  return { path, exists, head: heads[count] ?? '', count, heads, unsealed: count - sealed, restart, faults };
}
