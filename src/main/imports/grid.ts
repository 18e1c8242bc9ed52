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

export function isBlank(cell: Cell | undefined): boolean {
  return cell === undefined || (typeof cell === 'string' && cell.trim() === '');
}
