import { IRREGULAR, type Plan } from './lexed-block';

/** A number only where a workbook stores one; text has yet to be interpreted. */
export type Cell = string | number;

export interface GridRow {
  /** The line of a text file on which the row starts, or the row number of a sheet. */
  line: number;
  cells: Cell[];
}

/** The row that a scan has reached. */
export interface Cells {
  readonly line: number;
  /** Where its values start, or IRREGULAR where it has none. One that has them is within its plan's width. */
  readonly base: number;
  readonly values: Float64Array;
  readonly texts: readonly string[];
  /** Those of its block, as in `LexedBlock`. */
  readonly lines: Int32Array;
  /** Of a TEXT column in any of the block's lexed lines; undefined where only a split of the line can give it. */
  textOf(base: number, column: number): string | undefined;
  /** Empty beyond the row's end. */
  at(column: number): Cell;
  list(): Cell[];
}

export interface RowReader {
  /** It may change between rows. */
  readonly plan: Plan;
  take(cells: Cells): void;
  /** Is offered the block's lines that follow a row. Returns the first that it has left. */
  takeMany(cells: Cells, from: number, to: number): number;
}

/** One way to see a file as rows and columns: a sheet of a workbook, or text under one separator. */
export interface Grid {
  sheet?: string;
  separator?: string;
  rows(): Iterable<GridRow>;
  /** The same rows, lexed. */
  scan?(reader: RowReader): void;
}

const UNLEXED = {
  base: IRREGULAR,
  values: new Float64Array(0),
  texts: [],
  lines: new Int32Array(0),
  textOf: () => undefined,
};

export function scan(grid: Grid, reader: RowReader): void {
  if (grid.scan) return grid.scan(reader);
  for (const { line, cells } of grid.rows())
    reader.take({ ...UNLEXED, line, at: (column) => cells[column] ?? '', list: () => cells });
}

function isVisibleAscii(code: number): boolean {
  return code > 32 && code < 127;
}

/** `trim` is a call out of compiled code, and most cells of a long log do not need it. */
export function trimmed(text: string): string {
  const bare =
    text === '' || (isVisibleAscii(text.charCodeAt(0)) && isVisibleAscii(text.charCodeAt(text.length - 1)));
  return bare ? text : text.trim();
}

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === 'string' && trimmed(cell) === '');
}
