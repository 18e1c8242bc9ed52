import type { FilePreview } from '../../../shared/compliance/imports/api';
import { isFixLog } from '../files/fix-lines';
import { isBlank } from '../files/grid';
import { headersOf, mappingOf, namedSheet } from '../files/header';
import { fieldsOf, type Layout } from '../files/layout';
import { linesOf } from '../files/lines';
import type { Source } from '../files/source';
import { QUOTE_LOG } from '../files/table-log';

export const PREVIEW_ROWS = 5;
const MAX_COLUMNS = 60;
const MAX_CELL_LENGTH = 80;
const MAX_FIX_LENGTH = 400;
const SEPARATOR_NAMES: Record<string, string> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'bars',
};

function firstOf<T>(items: Iterable<T>, keep: (item: T) => boolean): T[] {
  const kept: T[] = [];
  for (const item of items) if (keep(item) && kept.push(item) === PREVIEW_ROWS) break;
  return kept;
}

/** It needs no column to be recognised, since it is what the user maps them by. */
export function previewOf(source: Source, layout: Layout<string>): FilePreview | null {
  if (layout === QUOTE_LOG && isFixLog(source)) {
    const lines = firstOf(linesOf(source), (line) => line.trim() !== '');
    return {
      format: 'fix',
      lines: lines.map((line) => line.slice(0, MAX_FIX_LENGTH).replaceAll('\x01', '|')),
    };
  }
  const headers = headersOf(source, layout);
  const header = namedSheet(source, headers) ?? headers[0];
  if (!header) return null;
  const { grid, line } = header;
  const headings = header.headings.slice(0, MAX_COLUMNS);
  const mapping = mappingOf(source, layout, header.headings);
  const rows = firstOf(grid.rows(), (row) => row.line > line && !row.cells.every(isBlank));
  const form = grid.separator
    ? `Text separated by ${SEPARATOR_NAMES[grid.separator]}`
    : `Sheet "${grid.sheet}"`;
  return {
    format: 'table',
    layout: `${form}, headings on line ${line}`,
    sheet: grid.sheet ?? null,
    sheets: headers.flatMap((it) => it.grid.sheet ?? []),
    headings: headings.map((heading) => heading.slice(0, MAX_CELL_LENGTH)),
    rows: rows.map(({ cells }) => headings.map((_, at) => String(cells[at] ?? '').slice(0, MAX_CELL_LENGTH))),
    fields: fieldsOf(layout).map((name) => ({
      name,
      required: layout.columns[name]?.required ?? false,
      column: mapping[name] ?? null,
    })),
  };
}
