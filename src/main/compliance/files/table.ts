// The one way in for CSV, TSV and xlsx. It holds a row at a time.
import { isDeepStrictEqual } from 'node:util';
import { Columns } from './columns';
import { FileError, placed, shown } from './file-error';
import { isBlank, scan, type Cell, type Cells } from './grid';
import { checkMapping, chooseHeader, headersOf, type Header } from './header';
import { fieldsOf, headingKey, type Layout } from './layout';
import { IRREGULAR, type Plan } from './lexed-block';
import { Oddities } from './oddities';
import { PlainRows, type ManyRows } from './plain-rows';
import { Row } from './row';
import { forEachSource } from './open';
import { note, type FileRef, type ReadOptions, type Source } from './source';
import { noteZoneInTitles } from './time-zone';
import { counted } from '../../../shared/base/words';

const REMARK = /^\s*(#(?![A-Z/0]+[!?]?$)|```)/;
const UNIT = /^(\D{0,20}|\D{0,6}1?,?000s?\D?)$/;
const TOTAL = /^(grand )?(totals?|sum) ?:?$/i;

export class Table<Field extends string> {
  readonly header: Header;
  readonly isDocument: boolean;
  readonly oddities = new Oddities();
  private columns: Columns<Field>;
  private plain!: PlainRows<Field>;
  private plan: Plan = { kinds: [], least: 0, most: 0 };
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

  /** `takeMany` is offered runs of lexed lines that are data and in force, and `visit` gets any that it leaves. */
  forEach(visit: (row: Row<Field>) => void, takeMany?: ManyRows<Field>): void {
    this.noteUnusedColumns();
    // The venue's document, known by its repeated headings, is ragged to the right of the columns that are read.
    const named = this.header.headings.filter((heading) => heading !== '');
    const isRagged = this.isDocument && new Set(named).size < named.length;
    const take = (cells: Cells): void => {
      const { line } = cells;
      if (line <= this.header.line || !this.holdsData(cells)) return;
      try {
        if (!isRagged && cells.base === IRREGULAR) this.checkWidth(line, cells.list());
        const { columns } = this;
        const effect = this.isDocument ? undefined : columns.statuses?.effectOn(cells);
        if (effect === 'void') return;
        const row = new Row(columns, line, cells, effect === 'ends');
        if (columns.refused.length > 0) this.checkRefused(row);
        visit(row);
      } catch (error) {
        throw placed(error, this.source.name, line);
      }
    };
    const planNow = (): Plan => this.plan;
    scan(this.header.grid, {
      get plan() {
        return planNow();
      },
      take,
      takeMany: (cells, from, to) =>
        takeMany && cells.line > this.header.line ? this.plain.offer(cells, from, to, takeMany) : from,
    });
    const { assumedZone } = this.layout;
    if (assumedZone && !this.columns.zone) noteZoneInTitles(this.source, this.header.titles, assumedZone);
    for (const sentence of this.oddities.sentences()) note(this.source, sentence);
  }

  private columnsUnder(header: Header, units?: readonly Cell[]): Columns<Field> {
    const { source, layout } = this;
    const columns = new Columns(source, layout, header, this.oddities, units);
    const isText = header.grid.sheet === undefined;
    const whole = fieldsOf(layout).filter(
      (field) => layout.wholeRows === 'all' || (layout.wholeRows && layout.columns[field].required),
    );
    const least = isText ? Math.max(0, ...whole.map((field) => (columns.mapping[field] ?? 0) + 1)) : 0;
    // In a sheet, a remark beside the table shifts nothing.
    const most = isText ? header.headings.findLastIndex((it) => it !== '') + 1 : Infinity;
    const plan = { kinds: columns.kinds, least, most: Math.max(least, most) };
    // Under a new plan, the lines are lexed again.
    if (!isDeepStrictEqual(plan, this.plan)) this.plan = plan;
    this.plain = new PlainRows(columns, (first) => this.marksData(first));
    return columns;
  }

  /** False for an empty row, a remark, units, a total, or headings that come again. */
  private holdsData(cells: Cells): boolean {
    const { line, base } = cells;
    if (base !== IRREGULAR && line > this.header.line + 1 && this.plain.isData(cells, base)) return true;
    return this.listHoldsData(line, cells.list());
  }

  /** True for a first cell that makes its row data, whatever else the row holds. */
  private marksData(first: string): boolean {
    if (isBlank(first) || REMARK.test(first) || TOTAL.test(first.trim())) return false;
    return !this.isFirstHeading(first);
  }

  private isFirstHeading(first: string): boolean {
    return !/\d/.test(first) && headingKey(first) === this.firstHeading;
  }

  private listHoldsData(line: number, cells: Cell[]): boolean {
    const first = cells.find((cell) => !isBlank(cell));
    if (first === undefined) return false;
    if (typeof first === 'number' || isDigit(first.charCodeAt(0))) return true;
    if (REMARK.test(first) && cells.filter((cell) => !isBlank(cell)).length < this.plan.most) return false;
    if (TOTAL.test(first.trim())) {
      note(this.source, `line ${line} is a total, and was left out`);
      return false;
    }
    const isUnits = line === this.header.line + 1 && cells.every((cell) => UNIT.test(String(cell).trim()));
    if (isUnits && !this.isDocument) {
      note(this.source, `line ${line} was taken for units`);
      this.columns = this.columnsUnder(this.header, cells);
      return false;
    }
    if (!this.isFirstHeading(first)) return true;
    const header = { ...this.header, line, headings: cells.map((cell) => String(cell).trim()) };
    if (!this.isDocument) checkMapping(this.source, this.layout, header);
    this.columns = this.columnsUnder(header);
    return false;
  }

  private checkWidth(line: number, cells: Cell[]): void {
    const { least, most } = this.plan;
    const overflows = cells.length > most && !cells.slice(most).every(isBlank);
    if (!overflows && cells.length >= least) return;
    const why = overflows
      ? 'a value may hold the separator, as a decimal comma would'
      : 'it may be cut short';
    const cause = `the row has ${counted(cells.length, 'cell')} under ${counted(most, 'heading')}: ${why}`;
    const column = overflows ? `#${most + 1}` : this.columns.headings[cells.length];
    throw new FileError(this.source.name, { line, column, cause });
  }

  private checkRefused(row: Row<Field>): void {
    const field = this.columns.refused.find((column) => row.has(column))?.field;
    if (field) throw row.fault(field, this.layout.columns[field].refused ?? '', 'columns');
  }

  private noteUnusedColumns(): void {
    const used = new Set<unknown>(Object.values(this.columns.mapping));
    for (const { at } of this.columns.statuses?.columns ?? []) used.add(at);
    const unused: Cell[] = this.columns.headings.filter((heading, at) => heading !== '' && !used.has(at));
    if (unused.length === 0 || this.isDocument) return;
    note(this.source, `columns not used: ${unused.slice(0, 20).map(shown).join(', ')}`);
  }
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
  const values: T[] = [];
  forEachSource(file, options, (source) => {
    const table = new Table(source, layout);
    let rows = 0;
    table.forEach((row) => {
      rows++;
      const value = parse(row);
      if (value !== undefined) values.push(value);
    });
    if (rows + table.oddities.sentences().length === 0) note(source, 'the table has no rows');
  });
  return values;
}

/** True the first time that a key comes. A row may come again, but not with other values. */
export function firstOfItsKind<Field extends string>(
  field: Field,
): (row: Row<Field>, key: string, value: unknown) => boolean {
  const seen = new Map<string, { file: string; line: number; json: string }>();
  return (row, key, value) => {
    const earlier = seen.get(key);
    const json = JSON.stringify(value);
    if (!earlier) seen.set(key, { file: row.file, line: row.line, json });
    else if (earlier.json !== json) {
      const place = `line ${earlier.line}${earlier.file === row.file ? '' : ` of ${earlier.file}`}`;
      throw row.fault(field, `${place} gives other values for ${key}`);
    } else row.count('left out as a repeat');
    return !earlier;
  };
}
