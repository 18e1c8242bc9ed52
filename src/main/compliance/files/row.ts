// One row of a table. Each reader gives a value, or stops with the file, line, column and cause.
import { stripVTControlCharacters } from 'node:util';
import Decimal from 'decimal.js';
import type { FileOption, TimeZone } from '../../../shared/compliance/imports/options';
import type { IsoDate } from '../../../shared/market/dates';
import { isinSchema } from '../../../shared/market/instrument';
import type { EpochUs } from '../../../shared/market/time';
import { MICROS, type Micros } from '../../../shared/market/units';
import { decimalText } from '../../../shared/market/written-numbers';
import { parseTimeOfDay } from '../../../shared/market/written-times';
import { classIn, classNames, knownClassIn, type MarketClass } from '../../../shared/rulebook/classes';
import type { Rulebook } from '../../../shared/rulebook/schema';
import { SHIPPED_MARKETS } from '../../../shared/rulebook/shipped-markets';
import type { Column, Columns } from './columns';
import { FileError, placed, shown, ValueError } from './file-error';
import { isBlank, trimmed, type Cell, type Cells } from './grid';
import { rateUnitIn, sizeUnitIn } from './heading-units';
import { EMPTY, IRREGULAR, NUMBER, TEXT, TIME } from './lexed-block';
import { microsOf, quickMicros, settled, trustedDoubt } from './numbers';
import { LARGEST_MILLIONS } from './sizes';
import { FLAGS } from './statuses';
import { zoneIn } from './time-zone';
import { isClockAlone, parseDate, parseInstant } from './times';

const MILLIONS = /\s?(m|mm|mn|mio|mln|millions?)$/i;
const PERCENT = /\s?[%％]$/;
/** How a person, or a spreadsheet's accounting format, writes nothing. */
const DASH = /^\s*[-–—]{1,2}\s*$/;

const MAX_REMEMBERED = 10_000;

/** Its cells can be read only until the next row comes; its place, for a fault, at any time. */
export class Row<Field extends string> {
  constructor(
    /** The same for every row until the headings come again. */
    readonly columns: Columns<Field>,
    readonly line: number,
    private readonly cells: Cells,
    /** Its status says that the quote is no longer there. */
    readonly ends = false,
  ) {}

  get file(): string {
    return this.columns.source.name;
  }

  /** Of its times that have no offset: the user's choice, else its own zone cell, else the headings'. */
  get zone(): TimeZone | undefined {
    const { hasZoneColumn, source, zone } = this.columns;
    const field = 'time_zone' as Field;
    if (!hasZoneColumn || source.options.timeZone || !this.has(field)) return zone;
    return this.read(field, (cell) => {
      const named = zoneIn(String(cell), source.options) ?? source.options.zoneInDoubt;
      if (named) return named;
      throw new ValueError(`${shown(cell)} is not a time zone that can be read`, 'timeZone');
    });
  }

  /** For a note that counts the rows of which `words` are true. */
  count(words: string, noun?: string): void {
    this.columns.oddities.add(words, this.line, noun);
  }

  /** The unit that the row's own unit cell names, else the heading. */
  unit<Unit>(field: Field, unitIn: (text: string) => Unit | undefined): Unit | undefined {
    return this.unitCell(field, unitIn) ?? unitIn(this.columns.described(field));
  }

  unitCell<Unit>(field: Field, unitIn: (text: string) => Unit | undefined): Unit | undefined {
    const text = this.text('unit' as Field);
    if (text === '') return undefined;
    const unit = unitIn(text);
    if (unit !== undefined || sizeUnitIn(text) || rateUnitIn(text) || /^(price|yield)$/i.test(text))
      return unit;
    throw this.fault(
      'unit' as Field,
      `${shown(text)} is not a unit in which ${field} can be read`,
      'columns',
    );
  }

  hasColumn(field: Field): boolean {
    return this.columns.mapping[field] !== undefined;
  }

  has(field: Field | Column<Field>): boolean {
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

  text(field: Field | Column<Field>): string {
    const cell = this.cell(field);
    return typeof cell === 'number' ? String(cell) : trimmed(cell);
  }

  /** Free text on one line, without control characters. */
  words(field: Field): string {
    return stripVTControlCharacters(this.text(field))
      .normalize('NFC')
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim();
  }

  /** A code or a keyword, in capitals. */
  code(field: Field): string {
    return this.words(field).normalize('NFKC').toUpperCase().replace(/\.$/, '');
  }

  isin(field: Field): string {
    const { isins } = this.columns;
    return (
      isins.get(this.cell(field)) ??
      this.read(field, (cell) => {
        const isin = this.code(field).replaceAll(' ', '');
        if (!isinSchema.safeParse(isin).success)
          throw new ValueError(`${shown(cell)} is not an ISIN of twelve characters`);
        if (isins.size < MAX_REMEMBERED && String(cell).length < 20) isins.set(cell, isin);
        return isin;
      })
    );
  }

  marketClass(field: Field, rulebooks: readonly Rulebook[]): MarketClass {
    return this.read(field, (cell) => {
      const names = classNames(rulebooks);
      const code = this.code(field);
      const name = names.find((it) => it.toUpperCase() === code);
      if (name) return knownClassIn(rulebooks, name);
      const off = classIn(SHIPPED_MARKETS, code)?.rulebook;
      const hint = off
        ? `. It is a class of ${off.title}: add that market first (the rulebook ${off.id})`
        : '';
      throw new ValueError(`${shown(cell)} is not one of the classes ${names.join(', ')}${hint}`);
    });
  }

  flag(column: Field | Column<Field>, whenEmpty: boolean): boolean {
    const text = this.text(column);
    if (text === '') return whenEmpty;
    const { flags } = this.columns;
    const known = flags.get(text);
    if (known !== undefined) return known;
    const field = typeof column === 'string' ? column : column.field;
    const flag = FLAGS.get(this.code(field).toLowerCase());
    if (flag === undefined) throw this.fault(field, `${shown(text)} is neither yes nor no`);
    if (flags.size < MAX_REMEMBERED && text.length < 20) flags.set(text, flag);
    return flag;
  }

  /** Exact, with a point. `unit` may follow the number. */
  decimal(field: Field, unit?: RegExp, isSmall = false): string {
    const { layout, conventions } = this.columns;
    const small = isSmall || layout.columns[field].holds === 'small number';
    return this.read(field, (cell) => {
      const bare = unit && typeof cell === 'string' ? cell.trim().replace(unit, '') || cell : cell;
      const value = decimalText(bare, (text) => conventions.markFor(text, small));
      // The cell's own unit wins over the heading's.
      const scale = PERCENT.test(String(cell).trim()) ? 1 : this.columns.of(field).scale;
      return scale === 1 ? value : new Decimal(value).mul(scale).toFixed();
    });
  }

  /** A number that is in percent whether or not it has the sign. */
  percent(field: Field): string {
    return this.decimal(field, PERCENT);
  }

  /** 0.75 or 75%, or 75 under a heading that says percent. */
  share(field: Field): string {
    const value = this.percent(field);
    const isMarked = PERCENT.test(this.text(field));
    if (!isMarked && rateUnitIn(this.columns.described(field)) !== 'percent') return value;
    if (!isMarked && Number(value) > 0 && Number(value) <= 1)
      this.count(`with ${this.heading(field)} read as 1% or less, since the heading says percent`);
    return new Decimal(value).div(100).toFixed();
  }

  micros(field: Field, unit = PERCENT): Micros {
    return this.read(field, () => microsOf(this.decimal(field, unit)));
  }

  /** In millions, unless the user says that the file has currency units. */
  size(field: Field): Micros {
    return this.checkedSize(field, this.micros(field, MILLIONS));
  }

  /** In millions, and negative where short. Unlike a quote, a holding may be of a thousand units or of billions. */
  position(field: Field): Micros {
    const { source, sizeUnits } = this.columns;
    const value = new Decimal(this.decimal(field, MILLIONS));
    const size = value.abs().mul(MICROS).toNumber();
    const { sizes } = source.options;
    const isMarked = MILLIONS.test(this.text(field));
    const stated = sizes ?? this.unitCell(field, sizeUnitIn) ?? sizeUnits.get(field);
    if (size === 0) return 0;
    if (!sizes && !isMarked && stated === 'units' && size <= LARGEST_MILLIONS)
      throw this.fault(field, `${this.text(field)} could be millions or currency units`, 'sizes');
    const inMillions = isMarked || stated === 'millions';
    const millions = inMillions
      ? value
      : stated === 'units'
        ? value.div(MICROS)
        : value.mul(this.millionsIn(field, size));
    return this.read(field, () => microsOf(millions.toFixed(6)));
  }

  /** Unlike a quoted price, it may have any number of decimals. */
  averagePrice(field: Field): Micros {
    return this.read(field, () => microsOf(new Decimal(this.percent(field)).toFixed(6)));
  }

  /** In millions. Unlike a size, it may have any number of decimals. */
  averageSize(field: Field): string {
    const value = new Decimal(this.decimal(field, MILLIONS));
    return value.mul(this.millionsIn(field, value.toNumber() * MICROS)).toFixed();
  }

  /** A price or a yield, or null for an empty cell. */
  levelOrNull(column: Column<Field>): Micros | null {
    return this.microsOrNull(column, PERCENT);
  }

  sizeOrNull(column: Column<Field>): Micros | null {
    const size = this.microsOrNull(column, MILLIONS);
    return size === null ? null : this.checkedSize(column.field, size);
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

  /** `date` completes a time that has no date. */
  instant(time: Column<Field>, date: Column<Field>, zone: TimeZone): EpochUs {
    const quick = this.columns.times.instant(
      this.lexed(time, TIME),
      this.lexed(date, TEXT),
      this.cells.texts,
      zone,
    );
    return Number.isNaN(quick) ? this.anyInstant(time.field, date.field, zone) : quick;
  }

  private anyInstant(field: Field, dateField: Field, zone: TimeZone): EpochUs {
    const text = this.text(field);
    const whole = this.hasColumn(dateField) && isClockAlone(text) ? `${this.date(dateField)} ${text}` : text;
    return this.read(field, () => parseInstant(whole, this.columns.conventions.dateOrder, zone));
  }

  private checkedSize(field: Field, size: Micros): Micros {
    if (size < 0) throw this.fault(field, `the size ${this.text(field)} is negative`);
    if (size === 0 || (size <= LARGEST_MILLIONS && !this.columns.statesOtherSizeUnit)) return size;
    return Math.round(size * this.millionsIn(field, size));
  }

  /** How many millions one unit of this size is. */
  private millionsIn(field: Field, size: Micros): number {
    const { source, sizeUnits } = this.columns;
    const { sizes } = source.options;
    const isLarge = size > LARGEST_MILLIONS;
    if (sizes === 'millions') return 1;
    if (sizes && isLarge) return 1 / MICROS;
    const stated = !sizes ? (this.unitCell(field, sizeUnitIn) ?? sizeUnits.get(field)) : undefined;
    // The cell's own unit, as in `10m`, wins.
    const unit = stated && MILLIONS.test(this.text(field)) ? 'millions' : stated;
    if (unit === 'thousands') return 1 / 1000;
    if (unit === 'billions') return 1000;
    if (unit === 'units' && isLarge) return 1 / MICROS;
    if (unit === 'lots')
      throw this.fault(field, 'the size is in lots, and the file does not say how large one is', 'sizes');
    if (!sizes && !isLarge) return 1;
    const [seems, read] = sizes ? ['millions', 'currency units'] : ['currency units', 'millions'];
    throw this.fault(
      field,
      `the size ${this.text(field)} looks like ${seems}, but sizes are read as ${read}`,
      'sizes',
    );
  }

  private microsOrNull(column: Column<Field>, unit: RegExp): Micros | null {
    const value = settled(this.lexed(column, NUMBER), trustedDoubt(this.columns.conventions.mark));
    return value === EMPTY ? null : Number.isNaN(value) ? this.anyMicrosOrNull(column, unit) : value;
  }

  private anyMicrosOrNull({ field, scale }: Column<Field>, unit: RegExp): Micros | null {
    const cell = this.cell(field);
    const quick = typeof cell === 'number' && scale === 1 ? quickMicros(cell) : NaN;
    if (!Number.isNaN(quick)) return quick;
    return isBlank(cell) || DASH.test(String(cell)) ? null : this.micros(field, unit);
  }

  private lexed(column: Column<Field>, kind: number): number {
    const { base, values } = this.current();
    return base === IRREGULAR || column.kind !== kind ? NaN : (values[base + column.at] as number);
  }

  private current(): Cells {
    if (this.cells.line !== this.line) throw new Error('a row was read after the next had come');
    return this.cells;
  }

  private cell(field: Field | Column<Field>): Cell {
    const at = typeof field === 'string' ? (this.columns.mapping[field] ?? -1) : field.at;
    return at < 0 ? '' : this.current().at(at);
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
