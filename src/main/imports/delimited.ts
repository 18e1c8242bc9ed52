// CSV and its relatives. csv-parse is not used here: see `test/bench/evaluate.ts` for what it costs on a day's log.
import { FileError } from './file-error';
import type { Grid, GridRow } from './grid';
import { linesOf, MAX_LINE_LENGTH } from './lines';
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

function* delimitedRows(source: Source, separator: string): Generator<GridRow> {
  const lines = linesOf(source);
  let line = 0;
  let firstLine = 0;
  let length = 0;
  const nextLine = (): string => {
    const next = lines.next();
    line++;
    if (!next.done && (length += next.value.length + 1) <= MAX_LINE_LENGTH) return next.value;
    throw new FileError(source.name, {
      line: firstLine,
      cause: 'a quotation mark opens a cell and never closes it',
    });
  };
  for (const text of lines) {
    firstLine = ++line;
    length = text.length;
    const cells = text.includes('"') ? splitQuoted(text, separator, nextLine) : splitPlain(text, separator);
    yield { line: firstLine, cells };
  }
}

export function delimitedGrids(source: Source): Grid[] {
  return SEPARATORS.map((separator) => ({ separator, rows: () => delimitedRows(source, separator) }));
}
