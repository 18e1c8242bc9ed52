// The one way in for CSV, TSV and xlsx. It holds a row at a time.
import { Conventions } from './conventions';
import { counted, FileError, placed, shown } from './file-error';
import { isBlank, type Cell, type GridRow } from './grid';
import { checkMapping, chooseHeader, headersOf, mappingOf, type Header } from './header';
import { fieldsOf, headingKey, type Layout } from './layout';
import { Row, type Columns } from './row';
import { note, withSource, type FileRef, type ReadOptions, type Source } from './source';

const REMARK = /^\s*(#(?![A-Z/0]+[!?]?$)|```)/;
const UNIT = /^\D{0,12}$/;
const TOTAL = /^(grand )?(totals?|sum) ?:?$/i;

export class Table<Field extends string> {
  readonly header: Header;
  readonly isDocument: boolean;
  private columns: Columns<Field>;
  /** The cells that a row must have, and may have. */
  private width = { least: 0, most: 0 };
  private readonly firstHeading: string;

  constructor(
    private readonly source: Source,
    private readonly layout: Layout<Field>,
  ) {
    this.header = chooseHeader(source, headersOf(source, layout));
    checkMapping(source, layout, this.header);
    this.columns = this.columnsUnder(this.header);
    this.isDocument = layout.isDocument?.((field) => this.columns.mapping[field] !== undefined) ?? false;
    this.firstHeading = headingKey(this.header.headings.find((heading) => heading !== '') ?? '');
  }

  heading(field: Field): string {
    return this.columns.headings[this.columns.mapping[field] ?? -1] ?? '';
  }

  forEach(visit: (row: Row<Field>) => void): void {
    this.noteUnusedColumns();
    // The venue's document, known by its repeated headings, is ragged to the right of the columns that are read.
    const named = this.header.headings.filter((heading) => heading !== '');
    const isRagged = this.isDocument && new Set(named).size < named.length;
    for (const row of this.header.grid.rows()) {
      if (row.line <= this.header.line || !this.holdsData(row)) continue;
      try {
        if (!isRagged) this.checkWidth(row);
        visit(new Row(this.columns, row.line, row.cells));
      } catch (error) {
        throw placed(error, this.source.name, row.line);
      }
    }
  }

  private columnsUnder(header: Header): Columns<Field> {
    const { source, layout } = this;
    const { headings } = header;
    const mapping = mappingOf(source, layout, headings);
    const mustBeWhole = layout.wholeRows && header.grid.sheet === undefined;
    const least = mustBeWhole ? Math.max(...fieldsOf(layout).map((field) => mapping[field] ?? 0)) + 1 : 0;
    // In a sheet, a remark beside the table shifts nothing.
    const most = header.grid.sheet === undefined ? headings.findLastIndex((it) => it !== '') + 1 : Infinity;
    this.width = { least, most: Math.max(least, most) };
    return {
      source,
      layout,
      headings,
      mapping,
      conventions: new Conventions(header, layout, mapping, source.options),
      inThousands: fieldsOf(layout).filter(
        (field) =>
          layout.columns[field].holds === 'large number' && saysThousands(headings[mapping[field] ?? -1]),
      ),
    };
  }

  /** False for an empty row, a remark, units, a total, or headings that come again. */
  private holdsData({ line, cells }: GridRow): boolean {
    const first = isBlank(cells[0]) ? cells.find((cell) => !isBlank(cell)) : cells[0];
    if (first === undefined) return false;
    if (typeof first === 'number' || isDigit(first.charCodeAt(0))) return true;
    if (REMARK.test(first) && cells.filter((cell) => !isBlank(cell)).length < this.width.most) return false;
    if (TOTAL.test(first.trim())) {
      note(this.source, `line ${line} is a total, and was left out`);
      return false;
    }
    const isUnits = line === this.header.line + 1 && cells.every((cell) => UNIT.test(String(cell).trim()));
    if (isUnits && !this.isDocument) {
      note(this.source, `line ${line} was taken for units, and left out`);
      return false;
    }
    if (/\d/.test(first) || headingKey(first) !== this.firstHeading) return true;
    const header = { ...this.header, line, headings: cells.map((cell) => String(cell).trim()) };
    if (!this.isDocument) checkMapping(this.source, this.layout, header);
    this.columns = this.columnsUnder(header);
    return false;
  }

  private checkWidth({ line, cells }: GridRow): void {
    const { least, most } = this.width;
    const overflows = cells.length > most && !cells.slice(most).every(isBlank);
    if (!overflows && cells.length >= least) return;
    const why = overflows
      ? 'a value may hold the separator, as a decimal comma would'
      : 'it may be cut short';
    const cause = `the row has ${counted(cells.length, 'cell')} under ${counted(most, 'heading')}: ${why}`;
    const column = overflows ? `#${most + 1}` : this.columns.headings[cells.length];
    throw new FileError(this.source.name, { line, column, cause });
  }

  private noteUnusedColumns(): void {
    const used = new Set<unknown>(Object.values(this.columns.mapping));
    const unused: Cell[] = this.columns.headings.filter((heading, at) => heading !== '' && !used.has(at));
    if (unused.length === 0 || this.isDocument) return;
    note(this.source, `columns not used: ${unused.slice(0, 20).map(shown).join(', ')}`);
  }
}

/** Such as `Bid size (000s)` or `Qty, kEUR`. */
function saysThousands(heading = ''): boolean {
  return /^1?000$/.test(heading.replace(/\D/g, '')) || /\b(k|[kt](eur|dkk)|thousands?)\b/i.test(heading);
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** A value for each row, but for those that `parse` gives none for. */
export function readRows<Field extends string, T>(
  file: FileRef,
  options: ReadOptions,
  layout: Layout<Field>,
  parse: (row: Row<Field>) => T | undefined,
): T[] {
  return withSource(file, options, (source) => {
    const values: T[] = [];
    new Table(source, layout).forEach((row) => {
      const value = parse(row);
      if (value !== undefined) values.push(value);
    });
    if (values.length === 0) note(source, 'the table has no rows');
    return values;
  });
}

/** True the first time that a key comes. A row may come again, but not with other values. */
export function firstOfItsKind<Field extends string>(
  field: Field,
): (row: Row<Field>, key: string, value: unknown) => boolean {
  const seen = new Map<string, { line: number; json: string }>();
  return (row, key, value) => {
    const earlier = seen.get(key);
    const json = JSON.stringify(value);
    if (!earlier) seen.set(key, { line: row.line, json });
    else if (earlier.json !== json)
      throw row.fault(field, `line ${earlier.line} gives other values for ${key}`);
    return !earlier;
  };
}
