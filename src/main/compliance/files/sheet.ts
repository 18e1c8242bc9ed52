// One sheet of a workbook, a row at a time.
import { groupBy } from '../../../shared/base/collections';
import { isBlank, type Cell, type GridRow } from './grid';
import { damaged } from './gzip';
import { readXml, xmlSteps, type Attributes, type XmlReader } from './xml';
import type { ZipEntry } from './zip';

export type NumberStyle = 'time' | 'percent' | 'plain';

export interface Book {
  strings: string[];
  styles: NumberStyle[];
  /** The serial number of 1 January 1970. */
  epochSerial: number;
}

/** Cells merged down a column. */
export interface Merge {
  column: number;
  first: number;
  last: number;
}

const DAY_MS = 86_400_000;
const MAX_COLUMNS = 1024;
const LAST_SERIAL = 2_950_000;

/** Gathers a cell's or a shared string's text, without the reading aid that a phonetic run holds. */
export class CellText {
  private value = '';
  private inText = false;
  private inPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.inPhonetic = true;
    this.inText = name === 'v' || (name === 't' && !this.inPhonetic);
  }

  close(name: string): void {
    if (name === 'rPh') this.inPhonetic = false;
    this.inText = false;
  }

  text(text: string): void {
    if (this.inText) this.value += text;
  }

  /** `_x000D_` is how a workbook writes a character that XML would not keep. */
  take(): string {
    const { value } = this;
    this.value = '';
    if (!value.includes('_x')) return value;
    return value.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}

/** A serial number holds a time to some microseconds at best, so it is rounded to the millisecond. */
function timeText(book: Book, serial: number): string {
  const iso = new Date(Math.round((serial - book.epochSerial) * DAY_MS)).toISOString();
  const clock = iso.slice(11, 23).replace('.000', '');
  if (serial <= 1) return serial === 1 ? '24:00' : clock;
  return clock === '00:00:00' ? iso.slice(0, 10) : `${iso.slice(0, 10)} ${clock}`;
}

function cellOf(book: Book, { t: type = 'n', s = '0' }: Attributes, value: string, isFormula: boolean): Cell {
  if (value === '') return type === 'n' && isFormula ? '#UNCALCULATED' : '';
  if (type === 's') {
    const text = book.strings[Number(value)];
    if (text === undefined) throw damaged('a text is missing');
    return text;
  }
  if (type === 'b') return value === '0' || value === 'false' ? 'false' : 'true';
  const number = Number(value);
  if (type !== 'n' || !Number.isFinite(number)) return value;
  const style = book.styles[Number(s)];
  if (style === 'time' && number >= 0 && number < LAST_SERIAL) return timeText(book, number);
  // The fourth decimal keeps the point from being taken for a thousands separator.
  return style === 'percent' ? `${(number * 100).toFixed(10).replace(/0{1,6}$/, '')}%` : number;
}

function columnIndex(reference: string): number {
  let index = 0;
  for (let at = 0; at < 3 && reference.charCodeAt(at) > 64; at++)
    index = index * 26 + (reference.charCodeAt(at) & 31);
  return Math.max(0, index - 1);
}

function mentions(part: ZipEntry, word: string): boolean {
  let before = Buffer.alloc(0);
  for (const chunk of part.chunks()) {
    const bytes = Buffer.concat([before, chunk]);
    if (bytes.includes(word) || bytes.includes(word, 0, 'utf16le')) return true;
    before = bytes.subarray(-2 * word.length);
  }
  return false;
}

/** They are listed after the rows, so they take a pass of their own; most sheets have none and are not parsed twice. */
export function mergesIn(part: ZipEntry): Merge[] {
  const merges: Merge[] = [];
  if (!mentions(part, 'mergeCell')) return merges;
  readXml(part.chunks(), {
    open(name, { ref = '' }) {
      const range = name === 'mergeCell' ? /^[A-Z]+(\d+):[A-Z]+(\d+)$/i.exec(ref) : null;
      const merge = { column: columnIndex(ref), first: Number(range?.[1]), last: Number(range?.[2]) };
      if (merge.last > merge.first && merge.column < MAX_COLUMNS) merges.push(merge);
    },
  });
  return merges;
}

/** Gives a merged cell's value to every row that it spans, but for one that holds nothing else. */
function unmerging(merges: readonly Merge[]): (row: GridRow) => GridRow {
  const starting = groupBy(merges, ({ first }) => first);
  const held = new Map<number, { last: number; value: Cell }>();
  return (row) => {
    const { line, cells } = row;
    if (merges.length === 0 || cells.every(isBlank)) return row;
    for (const [column, { last, value }] of held) {
      if (line > last) held.delete(column);
      else put(cells, column, value);
    }
    for (const { column, last } of starting.get(line) ?? [])
      held.set(column, { last, value: cells[column] ?? '' });
    return row;
  };
}

function put(cells: Cell[], column: number, value: Cell): void {
  while (cells.length < column) cells.push('');
  cells[column] = value;
}

export function* sheetRows(
  book: Book,
  chunks: Iterable<Uint8Array>,
  merges: readonly Merge[],
): Generator<GridRow> {
  const [text, unmerge] = [new CellText(), unmerging(merges)];
  const ready: GridRow[] = [];
  let row: GridRow = { line: 0, cells: [] };
  let cell: Attributes = {};
  let isFormula = false;
  const reader: XmlReader = {
    open(name, attributes) {
      text.open(name);
      if (name === 'c') {
        cell = attributes;
        isFormula = false;
      } else if (name === 'f') isFormula = true;
      else if (name === 'row') row = { line: Number(attributes.r) || row.line + 1, cells: [] };
    },
    text: (piece) => text.text(piece),
    close(name) {
      text.close(name);
      if (name === 'row') ready.push(unmerge(row));
      if (name !== 'c') return;
      const [column, value] = [cell.r ? columnIndex(cell.r) : row.cells.length, text.take()];
      if (column < MAX_COLUMNS) put(row.cells, column, cellOf(book, cell, value, isFormula));
    },
  };
  for (const steps = xmlSteps(chunks, reader); !steps.next().done;) yield* ready.splice(0);
}
