// CSV and its relatives. csv-parse is not used: merely splitting a day's log takes it longer than the whole of
// `evaluate` takes with this (see `test/bench/evaluate.ts`). A property test holds the two to the same cells.
import { FileError } from './file-error';
import type { Grid, GridRow } from './grid';
import { lineBatches, MAX_LINE_LENGTH } from './lines';
import type { Source } from './source';

const SEPARATORS = [',', ';', '\t', '|'];

function splitPlain(text: string, separator: string): string[] {
  // Faster than `split` on lines that are slices of a larger string.
  const cells: string[] = [];
  let start = 0;
  for (let end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, start)) {
    cells.push(text.slice(start, end));
    start = end + 1;
  }
  cells.push(text.slice(start));
  return cells;
}

/** A quoted cell may hold line breaks, so it takes more lines as it needs them. */
function splitQuoted(first: string, separator: string, nextLine: () => string): string[] {
  const cells: string[] = [];
  let text = first;
  for (let at = 0; at <= text.length;) {
    let cell = '';
    while (text[at] === ' ') at++;
    // The second quote of a doubled pair opens the next piece of the same cell.
    for (let piece = 0; text[at] === '"'; piece++) {
      if (piece > 0) cell += '"';
      let close = text.indexOf('"', ++at);
      while (close < 0) {
        cell += `${text.slice(at)}\n`;
        text = nextLine();
        at = 0;
        close = text.indexOf('"');
      }
      cell += text.slice(at, close);
      at = close + 1;
    }
    const found = text.indexOf(separator, at);
    const end = found < 0 ? text.length : found;
    cells.push(cell + text.slice(at, end));
    at = end + 1;
  }
  return cells;
}

class DelimitedRows implements IterableIterator<GridRow> {
  private readonly batches: Iterator<string[]>;
  private lines: string[] = [];
  private taken = 0;
  private line = 0;

  constructor(
    private readonly source: Source,
    private readonly separator: string,
  ) {
    this.batches = lineBatches(source);
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<GridRow> {
    const text = this.nextLine();
    if (text === undefined) return { done: true, value: undefined };
    const { line } = this;
    const cells = text.includes('"') ? this.quotedCells(text) : splitPlain(text, this.separator);
    return { done: false, value: { line, cells } };
  }

  private nextLine(): string | undefined {
    while (this.taken === this.lines.length) {
      const batch = this.batches.next();
      if (batch.done) return undefined;
      this.lines = batch.value;
      this.taken = 0;
    }
    this.line++;
    return this.lines[this.taken++];
  }

  private quotedCells(first: string): string[] {
    const { line } = this;
    let { length } = first;
    return splitQuoted(first, this.separator, () => {
      const text = this.nextLine();
      if (text !== undefined && (length += text.length + 1) <= MAX_LINE_LENGTH) return text;
      throw new FileError(this.source.name, {
        line,
        cause: 'a quotation mark opens a cell and never closes it',
      });
    });
  }
}

export function delimitedGrids(source: Source): Grid[] {
  return SEPARATORS.map((separator) => ({ separator, rows: () => new DelimitedRows(source, separator) }));
}
