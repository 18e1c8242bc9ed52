// The headings in force, and what they say.
import { getOrCreate } from '../../../shared/base/collections';
import type { TimeZone } from '../../../shared/compliance/imports/options';
import { Conventions } from './conventions';
import { FileError, placed, shown } from './file-error';
import type { Cell } from './grid';
import { mappingOf, type Header } from './header';
import { scaleUnder, sizeUnitIn, spaced, type SizeUnit } from './heading-units';
import { fieldsOf, type Layout, type Mapping } from './layout';
import { MAX_KINDS, NUMBER, TEXT, TIME, UNREAD } from './lexed-block';
import type { Oddities } from './oddities';
import { QuickTimes } from './quick-times';
import type { Source } from './source';
import { Statuses } from './statuses';
import { zoneUnder } from './time-zone';

/** A field's place in the rows. The reader of a long log keeps it, since finding it by name takes as long as reading the cell. */
export interface Column<Field extends string> {
  field: Field;
  /** From 0, or -1 where the file has no such column. */
  at: number;
  /** What the lexer makes of its cells, where that serves this field; else UNREAD. */
  kind: number;
  /** Its heading says that it holds yields and no prices. */
  holdsYields: boolean;
  /** What turns a number into the field's own unit. */
  scale: number;
}

export class Columns<Field extends string> {
  readonly headings: string[];
  readonly mapping: Mapping<Field>;
  readonly conventions: Conventions<Field>;
  readonly statuses: Statuses | undefined;
  /** Of times with no offset, where the user or a heading names it. */
  readonly zone: TimeZone | undefined;
  readonly sizeUnits = new Map<Field, SizeUnit>();
  readonly times: QuickTimes;
  /** What cells have been read as, where that takes long to find. */
  readonly isins = new Map<Cell, string>();
  readonly flags = new Map<string, boolean>();
  /** Known once, so that the rows of a long log need not ask. */
  readonly hasZoneColumn: boolean;
  readonly statesOtherSizeUnit: boolean;
  /** Those that a row must leave empty. */
  readonly refused: Column<Field>[];
  /** For the lexer, by column. */
  readonly kinds: number[];
  private readonly byField = new Map<Field, Column<Field>>();

  constructor(
    readonly source: Source,
    readonly layout: Layout<Field>,
    header: Header,
    readonly oddities: Oddities,
    /** The row of units under the headings. */
    private readonly units: readonly Cell[] = [],
  ) {
    const { options } = source;
    this.headings = header.headings;
    this.mapping = mappingOf(source, layout, header.headings);
    this.conventions = new Conventions(header, layout, this.mapping, options);
    this.times = new QuickTimes(this.conventions.dateOrder);
    const rules = options.columns?.status === '' ? undefined : layout.statuses;
    const statuses = rules && new Statuses(rules, this.headings, this.mapping, oddities);
    this.statuses = statuses?.columns.length ? statuses : undefined;
    const fields = fieldsOf(layout).filter((field) => this.mapping[field] !== undefined);
    for (const field of fields) this.takeUnit(this.of(field), header.line);
    this.refused = fields.filter((field) => layout.columns[field].refused).map((field) => this.of(field));
    this.kinds = this.kindsOf(fields);
    this.hasZoneColumn = 'time_zone' in this.mapping;
    this.statesOtherSizeUnit =
      [...this.sizeUnits.values()].some((unit) => unit !== 'millions') ||
      'unit' in this.mapping ||
      options.sizes !== undefined;
    const dated = fields.filter((it) => layout.columns[it].measure === 'clock' || it === 'date');
    try {
      this.zone = layout.assumedZone
        ? zoneUnder(
            options,
            dated.map((it) => this.described(it)),
          )
        : undefined;
    } catch (error) {
      throw placed(error, source.name, header.line);
    }
  }

  of(field: Field): Column<Field> {
    return getOrCreate(this.byField, field, () => ({
      field,
      at: this.mapping[field] ?? -1,
      kind: UNREAD,
      holdsYields: false,
      scale: 1,
    }));
  }

  /** The heading, with the unit under it. */
  described(field: Field): string {
    const at = this.mapping[field] ?? -1;
    return `${this.headings[at] ?? ''} ${this.units[at] ?? ''}`.trim();
  }

  /** The first column tells a row from a remark or a total, so it is always read. */
  private kindsOf(fields: readonly Field[]): number[] {
    const kinds = new Map<number, number>();
    for (const column of fields.map((field) => this.of(field))) {
      const { holds, measure } = this.layout.columns[column.field];
      const kind =
        holds === 'date' ? (measure === 'clock' ? TIME : TEXT) : holds && column.scale === 1 ? NUMBER : TEXT;
      if (column.at < MAX_KINDS && getOrCreate(kinds, column.at, () => kind) === kind) column.kind = kind;
    }
    for (const { at } of [{ at: 0 }, ...(this.statuses?.columns ?? [])])
      if (at < MAX_KINDS && !kinds.has(at)) kinds.set(at, TEXT);
    return Array.from({ length: Math.max(...kinds.keys()) + 1 }, (_, at) => kinds.get(at) ?? UNREAD);
  }

  private takeUnit(column: Column<Field>, line: number): void {
    const { field } = column;
    const [heading, { measure }] = [this.described(field), this.layout.columns[field]];
    const sizeUnit = measure === 'size' ? sizeUnitIn(heading) : undefined;
    if (sizeUnit) this.sizeUnits.set(field, sizeUnit);
    const words = spaced(heading);
    column.holdsYields =
      measure === 'level' && / (yield|yld|bps?) /.test(words) && !/ (price|px) /.test(words);
    const scale = scaleUnder(heading, measure);
    if (scale === null) {
      const cause = `${shown(heading)} names a unit in which ${field} cannot be read`;
      throw new FileError(this.source.name, { line, cause, settledBy: 'columns' });
    }
    column.scale = scale;
  }
}
