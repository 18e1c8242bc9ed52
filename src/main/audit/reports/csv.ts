import { stringify } from 'csv-stringify/sync';

export type Cell = string | number | boolean | null | undefined;

export interface Table {
  columns: readonly string[];
  rows: Iterable<readonly Cell[]>;
}

const ROWS_TO_A_CHUNK = 2000;
const FORMULA_START = /^(\s*[=+\-@＝＋－＠]|[\t\r])/;
const PLAIN_NUMBER = /^-?\d+(\.\d+)?$/;

/** A spreadsheet would run text that starts like a formula. The library's own guard would spoil a negative yield. */
function textOf(cell: Cell): string {
  if (typeof cell === 'boolean') return cell ? 'yes' : 'no';
  if (typeof cell !== 'string') return String(cell ?? '');
  return FORMULA_START.test(cell) && !PLAIN_NUMBER.test(cell) ? `'${cell}` : cell;
}

/** In pieces, so that memory does not follow the table's length. */
export function* csvChunks({ columns, rows }: Table): Generator<string> {
  // A spreadsheet that is set to split at semicolons or tabs must not find a formula after one.
  const format = (records: (readonly string[])[]): string => stringify(records, { quoted_match: /[;\t\r]/ });
  let records = [columns];
  for (const row of rows) {
    if (records.push(row.map(textOf)) < ROWS_TO_A_CHUNK) continue;
    yield format(records);
    records = [];
  }
  yield format(records);
}
