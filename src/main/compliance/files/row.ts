// One row of a table. Each reader gives a value, or stops with the file, line, column and cause.
import Decimal from 'decimal.js';
import type { FileOption, TimeZone } from '../../../shared/compliance/imports/options';
import type { IsoDate } from '../../../shared/market/dates';
import { isinSchema } from '../../../shared/market/instrument';
import type { EpochUs } from '../../../shared/market/time';
import { MICROS, type Micros } from '../../../shared/market/units';
import { decimalText } from '../../../shared/market/written-numbers';
import { parseTimeOfDay } from '../../../shared/market/written-times';
import { classNames, knownClassIn, type MarketClass } from '../../../shared/rulebook/classes';
import type { Rulebook } from '../../../shared/rulebook/schema';
import type { Conventions } from './conventions';
import { FileError, placed, shown, ValueError } from './file-error';
import { isBlank, trimmed, type Cell } from './grid';
import type { Layout, Mapping } from './layout';
import { microsOf, quickMicros } from './numbers';
import type { Source } from './source';
import { isClockAlone, parseDate, parseInstant, quickInstant } from './times';

/** The headings in force, and what they say. */
export interface Columns<Field extends string> {
  source: Source;
  layout: Layout<Field>;
  headings: string[];
  mapping: Mapping<Field>;
  conventions: Conventions<Field>;
  /** Sizes whose heading says that they are thousands. */
  inThousands: Field[];
}

/** No quote is for five billion, and none is for five thousand units. */
const LARGEST_MILLIONS = 5000 * MICROS;
const MILLIONS = /\s?(m|mm|mn|mio|mln|millions?)$/i;
const PERCENT = /\s?[%％]$/;
/** How a person, or a spreadsheet's accounting format, writes nothing. */
const DASH = /^\s*[-–—]{1,2}\s*$/;
const FLAGS = new Map<string, boolean>([
  ...['yes', 'y', 'true', '1', 'ja', 'oui', 'kyllä'].map((word) => [word, true] as const),
  ...['no', 'n', 'false', '0', 'nee', 'nej', 'non', 'nein', 'ei'].map((word) => [word, false] as const),
]);

export class Row<Field extends string> {
  constructor(
    private readonly columns: Columns<Field>,
    readonly line: number,
    private readonly cells: readonly Cell[],
  ) {}

  hasColumn(field: Field): boolean {
    return this.columns.mapping[field] !== undefined;
  }

  has(field: Field): boolean {
    return !isBlank(this.cell(field));
  }

  heading(field: Field): string {
    return this.columns.headings[this.columns.mapping[field] ?? -1] || field;
  }

  fault(field: Field, cause: string, settledBy?: FileOption): FileError {
    return new FileError(this.columns.source.name, {
      line: this.line,
      column: this.heading(field),
      cause,
      settledBy,
    });
  }

  text(field: Field): string {
    const cell = this.cell(field);
    return typeof cell === 'number' ? String(cell) : trimmed(cell);
  }

  /** Free text on one line, without control characters. */
  words(field: Field): string {
    return this.text(field)
      .normalize('NFC')
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim();
  }

  /** A code or a keyword, in capitals. */
  code(field: Field): string {
    return this.words(field).normalize('NFKC').toUpperCase().replace(/\.$/, '');
  }

  isin(field: Field): string {
    return this.read(field, (cell) => {
      const isin = this.code(field).replaceAll(' ', '');
      if (isinSchema.safeParse(isin).success) return isin;
      throw new ValueError(`${shown(cell)} is not an ISIN of twelve characters`);
    });
  }

  marketClass(field: Field, rulebooks: readonly Rulebook[]): MarketClass {
    return this.read(field, (cell) => {
      const names = classNames(rulebooks);
      const name = names.find((it) => it.toUpperCase() === this.code(field));
      if (name) return knownClassIn(rulebooks, name);
      throw new ValueError(`${shown(cell)} is not one of the classes ${names.join(', ')}`);
    });
  }

  flag(field: Field, whenEmpty: boolean): boolean {
    const text = this.text(field);
    const flag =
      text === ''
        ? whenEmpty
        : text === 'yes' || (FLAGS.get(text) ?? FLAGS.get(this.code(field).toLowerCase()));
    if (flag === undefined) throw this.fault(field, `${shown(text)} is neither yes nor no`);
    return flag;
  }

  /** Exact, with a point. `unit` may follow the number. */
  decimal(field: Field, unit?: RegExp): string {
    const { layout, conventions } = this.columns;
    const small = layout.columns[field].holds === 'small number';
    return this.read(field, (cell) => {
      const bare = unit && typeof cell === 'string' ? cell.trim().replace(unit, '') || cell : cell;
      return decimalText(bare, (value) => conventions.markFor(value, small));
    });
  }

  /** A number that is in percent whether or not it has the sign. */
  percent(field: Field): string {
    return this.decimal(field, PERCENT);
  }

  /** 0.75 or 75%. */
  share(field: Field): string {
    const value = this.percent(field);
    return PERCENT.test(this.text(field)) ? new Decimal(value).div(100).toFixed() : value;
  }

  micros(field: Field, unit = PERCENT): Micros {
    return this.read(field, () => microsOf(this.decimal(field, unit)));
  }

  /** In millions, unless the user says that the file has currency units. */
  size(field: Field): Micros {
    return this.checkedSize(field, this.micros(field, MILLIONS));
  }

  /** A price or a yield, or null for an empty cell. */
  levelOrNull(field: Field): Micros | null {
    return this.microsOrNull(field, PERCENT);
  }

  sizeOrNull(field: Field): Micros | null {
    const size = this.microsOrNull(field, MILLIONS);
    return size === null ? null : this.checkedSize(field, size);
  }

  date(field: Field): IsoDate {
    return this.read(field, (cell) => parseDate(String(cell), this.columns.conventions.dateOrder));
  }

  /** The date that the row is about. */
  day(field: Field): IsoDate {
    const date = this.date(field);
    const cause = this.columns.source.options.dayFault?.(date);
    if (cause) throw this.fault(field, cause);
    return date;
  }

  timeOfDay(field: Field): string {
    return this.read(field, (cell) => parseTimeOfDay(String(cell)));
  }

  /** `dateField` completes a time that has no date. */
  instant(field: Field, dateField: Field, zone: TimeZone): EpochUs {
    const quick = quickInstant(this.text(field), zone);
    return Number.isNaN(quick) ? this.anyInstant(field, dateField, zone) : quick;
  }

  private anyInstant(field: Field, dateField: Field, zone: TimeZone): EpochUs {
    const text = this.text(field);
    const whole = this.hasColumn(dateField) && isClockAlone(text) ? `${this.date(dateField)} ${text}` : text;
    return this.read(field, () => parseInstant(whole, this.columns.conventions.dateOrder, zone));
  }

  private checkedSize(field: Field, size: Micros): Micros {
    if (size < 0) throw this.fault(field, `the size ${this.text(field)} is negative`);
    const { sizes } = this.columns.source.options;
    if (!sizes && this.columns.inThousands.includes(field)) return Math.round(size / 1000);
    if (size === 0 || sizes === 'millions' || (!sizes && size <= LARGEST_MILLIONS)) return size;
    if (sizes && size > LARGEST_MILLIONS) return Math.round(size / MICROS);
    const [seems, unit] = sizes ? ['millions', 'currency units'] : ['currency units', 'millions'];
    throw this.fault(
      field,
      `the size ${this.text(field)} looks like ${seems}, but sizes are read as ${unit}`,
      'sizes',
    );
  }

  private microsOrNull(field: Field, unit: RegExp): Micros | null {
    const cell = this.cell(field);
    if (cell === '') return null;
    const quick = typeof cell === 'string' ? quickMicros(cell, this.columns.conventions.mark) : NaN;
    if (!Number.isNaN(quick)) return quick;
    return isBlank(cell) || DASH.test(String(cell)) ? null : this.micros(field, unit);
  }

  private cell(field: Field): Cell {
    const at = this.columns.mapping[field];
    return at === undefined ? '' : (this.cells[at] ?? '');
  }

  private read<T>(field: Field, parse: (cell: Cell) => T): T {
    if (!this.hasColumn(field)) throw this.fault(field, 'the file has no such column', 'columns');
    if (!this.has(field)) throw this.fault(field, 'the cell is empty');
    try {
      return parse(this.cell(field));
    } catch (error) {
      throw placed(error, this.columns.source.name, this.line, this.heading(field));
    }
  }
}
