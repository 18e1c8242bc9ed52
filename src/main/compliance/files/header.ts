// Finds the table in a file: its separator or sheet, and its row of headings below any titles.
import { InputError } from '../../../shared/base/errors';
import { delimitedGrids } from './delimited';
import { FileError, shown, ValueError } from './file-error';
import { isBlank, type Cell, type Grid, type GridRow } from './grid';
import { fieldsOf, matchHeadings, type Layout, type Mapping } from './layout';
import type { Source } from './source';
import { isZip, workbookGrids } from './workbook';

export const MAX_TITLE_ROWS = 100;
const MAX_HEADINGS = 1024;

const OTHER_FORMATS: [mark: string, cause: string][] = [
  ['\xd0\xcf\x11\xe0', 'this is an old xls workbook, or one with a password; save it as xlsx or CSV'],
  ['%PDF', 'this is a PDF; copy its table into a spreadsheet or a text file'],
  ['7z\xbc\xaf', 'this is a 7z archive; unpack it, or pack it as zip or gzip'],
  ['\xfd7zXZ', 'this is packed with xz; unpack it, or pack it as zip or gzip'],
  ['SQLite format', 'this is a database; `bestfive report` reads records'],
];

export interface Header {
  grid: Grid;
  line: number;
  headings: string[];
  /** The text of the rows above. */
  titles: string[];
  /** Every required column is there. */
  complete: boolean;
  rank: number;
}

function gridsOf(source: Source): Grid[] {
  const head = source.read(0, 16).toString('latin1');
  const other = OTHER_FORMATS.find(([mark]) => head.startsWith(mark));
  if (other) throw new InputError(other[1]);
  if (source.read(257, 6).toString('latin1').replace(' ', '\0') === 'ustar\0')
    throw new InputError('this is a tar archive; unpack it, and give the folder');
  return isZip(source) ? workbookGrids(source) : delimitedGrids(source);
}

function asHeader<F extends string>(source: Source, layout: Layout<F>, grid: Grid, row: GridRow): Header {
  const headings = row.cells.slice(0, MAX_HEADINGS).map((cell) => String(cell).trim());
  const matches = matchHeadings(layout, headings, source.options.columns);
  const filled = headings.filter((heading) => heading !== '').length;
  const hasRequired = fieldsOf(layout).every(
    (field) => !layout.columns[field].required || matches.has(field),
  );
  // A title such as "Date: 15 March" has one known word too; a table has more, unless it has one column.
  const complete = hasRequired && (matches.size > 1 || row.cells.length === 1);
  const rank = matches.size * MAX_HEADINGS + filled;
  return { grid, line: row.line, headings, titles: [], complete, rank };
}

/** The first row with every required heading, or else the row most like one. */
function headerIn<F extends string>(
  source: Source,
  layout: Layout<F>,
  grid: Grid,
  faults: unknown[],
): Header[] {
  const titles: string[] = [];
  let best: Header | undefined;
  try {
    for (const row of grid.rows()) {
      const header = asHeader(source, layout, grid, row);
      if (header.complete || header.rank > (best?.rank ?? 0)) best = { ...header, titles: [...titles] };
      if (header.complete || titles.push(row.cells.join(' ')) > MAX_TITLE_ROWS) break;
    }
  } catch (error) {
    // Under the wrong separator a sound file may not parse.
    if (!(error instanceof InputError) || grid.sheet !== undefined) throw error;
    faults.push(error);
  }
  return best ? [best] : [];
}

/** The likeliest first. Several are complete only in a workbook. */
export function headersOf<F extends string>(source: Source, layout: Layout<F>): Header[] {
  const faults: unknown[] = [];
  const headers: Header[] = [];
  for (const grid of gridsOf(source)) {
    headers.push(...headerIn(source, layout, grid, faults));
    if (grid.sheet === undefined && headers.at(-1)?.complete) return headers.slice(-1);
  }
  if (faults.length > 0) throw faults[0];
  return headers.sort((a, b) => Number(b.complete) - Number(a.complete) || b.rank - a.rank);
}

export function namedSheet({ options }: Source, headers: readonly Header[]): Header | undefined {
  const wanted = options.sheet?.toLowerCase();
  return wanted ? headers.find(({ grid }) => grid.sheet?.toLowerCase() === wanted) : undefined;
}

export function chooseHeader(source: Source, headers: readonly Header[]): Header {
  const named = namedSheet(source, headers);
  const complete = headers.filter((header) => header.complete);
  if (!named && complete.length > 1) {
    const sheets = complete.map(({ grid }) => shown(grid.sheet ?? '')).join(', ');
    throw new ValueError(`several sheets hold such a table: ${sheets}`, 'sheet');
  }
  const header = named ?? headers[0];
  if (!header) throw new InputError('the file is empty');
  // eslint-disable-next-line no-control-regex
  if (!header.complete && /[\0-\x08\x0e-\x1a]/.test(header.headings.join('').replaceAll('\x01', ''))) {
    throw new InputError('this is not a text file or an xlsx workbook');
  }
  return header;
}

/** Where a heading is repeated, its first column. */
export function mappingOf<F extends string>(
  source: Source,
  layout: Layout<F>,
  headings: readonly Cell[],
): Mapping<F> {
  const chosen = source.options.columns ?? {};
  const matches = matchHeadings(layout, headings, chosen);
  const mapping: Mapping<F> = {};
  for (const field of fieldsOf(layout)) {
    const numbered = /^#([1-9]\d{0,3})$/.exec(chosen[field] ?? '');
    const column = numbered ? Number(numbered[1]) - 1 : matches.get(field)?.[0];
    if (column !== undefined && chosen[field] !== '') mapping[field] = column;
  }
  return mapping;
}

export function checkMapping<F extends string>(source: Source, layout: Layout<F>, header: Header): void {
  const { headings, line } = header;
  const mapping = mappingOf(source, layout, headings);
  const refuse = (cause: string): never => {
    throw new FileError(source.name, { line, cause, settledBy: 'columns' });
  };
  const missing = fieldsOf(layout).filter((it) => layout.columns[it].required && mapping[it] === undefined);
  if (missing.length > 0) {
    const found = headings.filter((it) => !isBlank(it)).slice(0, 20);
    refuse(
      `${layout.what} needs a column for ${missing.join(', ')}; the headings are ${found.map(shown).join(', ')}`,
    );
  }
  if (layout.isDocument?.((field) => mapping[field] !== undefined)) return;
  for (const [field, columns] of matchHeadings(layout, headings, source.options.columns)) {
    if (columns.length > 1 && !/^(#\d+)?$/.test(source.options.columns?.[field] ?? 'unset')) {
      refuse(`more than one column could be ${field}: ${columns.map((at) => `#${at + 1}`).join(' and ')}`);
    }
  }
}
