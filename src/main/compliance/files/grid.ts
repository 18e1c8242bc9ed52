/** A number only where a workbook stores one; text has yet to be interpreted. */
export type Cell = string | number;

export interface GridRow {
  /** The line of a text file on which the row starts, or the row number of a sheet. */
  line: number;
  cells: Cell[];
}

/** One way to see a file as rows and columns: a sheet of a workbook, or text under one separator. */
export interface Grid {
  sheet?: string;
  separator?: string;
  rows(): Iterable<GridRow>;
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
