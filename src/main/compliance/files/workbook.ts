// xlsx sheets as grids. read-excel-file is not used: it reads an error cell as empty (here, a withdrawn quote),
// floors 09:00:00 to 08:59:59.999, drops the percent format, and sets no bound on what it unpacks.
import { InputError } from '../../../shared/base/errors';
import type { Cell, Grid, GridRow } from './grid';
import type { Source } from './source';
import { attribute, elements, firstElement, unescaped, type Element } from './xml';
import { damaged, openZip } from './zip';

type NumberStyle = 'time' | 'percent' | 'plain';

interface Book {
  strings: string[];
  styles: NumberStyle[];
  /** The serial number of 1 January 1970. */
  epochSerial: number;
}

const DAY_MS = 86_400_000;
const MAX_COLUMNS = 1024;
const LAST_SERIAL = 2_950_000;

function styleOf(formatId: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    const within = (from: number, to: number): boolean => formatId >= from && formatId <= to;
    if (within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58)) return 'time';
    return within(9, 10) ? 'percent' : 'plain';
  }
  const bare = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (/[ydhms]/i.test(bare)) return 'time';
  return bare.includes('%') ? 'percent' : 'plain';
}

function stylesOf(xml: string): NumberStyle[] {
  const codes = new Map(
    Array.from(elements(xml, 'numFmt'), (it) => [attribute(it, 'numFmtId'), attribute(it, 'formatCode')]),
  );
  return Array.from(elements(firstElement(xml, 'cellXfs')?.inner ?? '', 'xf'), (format) => {
    const id = attribute(format, 'numFmtId');
    return styleOf(Number(id), codes.get(id));
  });
}

function textOf(xml: string): string {
  return Array.from(elements(xml, 't'), (run) => unescaped(run.inner)).join('');
}

/** A serial number holds a time to some microseconds at best, so it is rounded to the millisecond. */
function timeText(book: Book, serial: number): string {
  const iso = new Date(Math.round((serial - book.epochSerial) * DAY_MS)).toISOString();
  const clock = iso.slice(11, 23).replace('.000', '');
  if (serial <= 1) return serial === 1 ? '24:00' : clock;
  return clock === '00:00:00' ? iso.slice(0, 10) : `${iso.slice(0, 10)} ${clock}`;
}

function cellOf(book: Book, cell: Element): Cell {
  const type = attribute(cell, 't') ?? 'n';
  if (type === 'inlineStr') return textOf(cell.inner);
  const value = unescaped(firstElement(cell.inner, 'v')?.inner ?? '');
  if (value === '') return type === 'n' && firstElement(cell.inner, 'f') ? '#UNCALCULATED' : '';
  if (type === 's') {
    const text = book.strings[Number(value)];
    if (text === undefined) throw damaged('a text is missing');
    return text;
  }
  if (type === 'b') return value === '0' ? 'false' : 'true';
  const number = Number(value);
  if (type !== 'n' || !Number.isFinite(number)) return value;
  const style = book.styles[Number(attribute(cell, 's') ?? 0)];
  if (style === 'time' && number >= 0 && number < LAST_SERIAL) return timeText(book, number);
  // The fourth decimal keeps the point from being taken for a thousands separator.
  return style === 'percent' ? `${(number * 100).toFixed(10).replace(/0{1,6}$/, '')}%` : number;
}

function columnIndex(reference: string): number {
  let index = 0;
  for (const letter of /^[A-Z]{1,3}/.exec(reference)?.[0] ?? 'A')
    index = index * 26 + letter.charCodeAt(0) - 64;
  return index - 1;
}

function* sheetRows(book: Book, xml: string): Generator<GridRow> {
  let line = 0;
  for (const row of elements(xml, 'row')) {
    line = Number(attribute(row, 'r')) || line + 1;
    const cells: Cell[] = [];
    for (const cell of elements(row.inner, 'c')) {
      const reference = attribute(cell, 'r');
      const index = reference ? columnIndex(reference) : cells.length;
      if (index >= MAX_COLUMNS) break;
      while (cells.length < index) cells.push('');
      cells[index] = cellOf(book, cell);
    }
    yield { line, cells };
  }
}

export function isZip(source: Source): boolean {
  return source.read(0, 4).toString('latin1') === 'PK\x03\x04';
}

/** The visible sheets. */
export function workbookGrids(source: Source): Grid[] {
  const part = openZip(source);
  const workbook = part('xl/workbook.xml');
  if (!workbook)
    throw new InputError('this is a zip archive but no xlsx workbook; unpack it, or save it as xlsx');
  const properties = firstElement(workbook, 'workbookPr');
  const from1904 = ['1', 'true'].includes((properties && attribute(properties, 'date1904')) ?? '');
  const book: Book = {
    strings: Array.from(elements(part('xl/sharedStrings.xml') ?? '', 'si'), (item) => textOf(item.inner)),
    styles: stylesOf(part('xl/styles.xml') ?? ''),
    epochSerial: from1904 ? 24_107 : 25_569,
  };
  const links = elements(part('xl/_rels/workbook.xml.rels') ?? '', 'Relationship');
  const targets = new Map(Array.from(links, (link) => [attribute(link, 'Id'), attribute(link, 'Target')]));
  const visible = [...elements(workbook, 'sheet')].filter(
    (it) => (attribute(it, 'state') ?? 'visible') === 'visible',
  );
  const names = new Map(
    visible.map((it) => [targets.get(attribute(it, 'id')) ?? '', attribute(it, 'name') ?? '']),
  );
  return Array.from(names, ([target, sheet]) => {
    const rows = (): Iterable<GridRow> => {
      const xml = part(target.startsWith('/') ? target.slice(1) : `xl/${target}`);
      if (xml === undefined) throw damaged(`sheet "${sheet}" is missing`);
      return sheetRows(book, xml);
    };
    return { sheet, rows };
  });
}
