// How a table becomes a sheet. Every text cell is typed as a string, so nothing that a user wrote can run.
import type { Blob } from 'node:buffer';
import type { Stream } from 'node:stream';
import writeExcelFile, {
  type Cell as SheetCell,
  type Feature,
  type Row as SheetRow,
} from 'write-excel-file/node';
import {
  getCellAddress,
  getOrderOfSiblings,
  insertElementMarkupAccordingToOrderOfSiblings as insertInOrder,
} from 'write-excel-file/utility';
import type { Column, ValueType } from './columns';
import type { Cell } from './csv';

export interface Sheet {
  sheet: string;
  data: SheetRow[];
  columns: { width: number }[];
  stickyRowsCount?: number;
  stickyColumnsCount?: number;
  showGridLines?: boolean;
}

export const NAVY = '#1B2F4E';
const SECONDS_A_DAY = 86_400;
/** Excel calls a file damaged if a cell has more than 32,767 characters. */
const MAX_TEXT = 32_000;
const WORDS_WIDTH = 70;
export const LINE_HEIGHT = 14;
const FORMATS = { seconds: '[h]:mm:ss', ratio: '0.00%', count: '#,##0', number: '0.000' };
const GOOD = { backgroundColor: '#E1F4EA', textColor: '#0B6B41' };
const WARN = { backgroundColor: '#FDF0D3', textColor: '#835200' };
export const BAD = { backgroundColor: '#FDE6E6', textColor: '#B41F27' };
const TINTS = new Map([
  ['met', GOOD],
  ['sealed', GOOD],
  ['partly met', WARN],
  ['undetermined', WARN],
  ['incomplete', WARN],
  ['unsealed', WARN],
  ['missed', BAD],
  ['broken', BAD],
]);

export function cellOf(value: Cell, type: ValueType): SheetCell {
  if (value === null || value === undefined) return null;
  if (type === 'date')
    return {
      value: new Date(String(value)),
      type: Date,
      format: 'yyyy-mm-dd',
      align: 'left',
      alignVertical: 'top',
    };
  if (type === 'text' || type === 'words') {
    const text = textOf(value);
    const look = type === 'text' ? TINTS.get(text) : { wrap: true };
    return {
      value: text,
      type: String,
      format: '@',
      alignVertical: 'top',
      indent: 1,
      align: 'left',
      ...look,
    };
  }
  // Cut to the second as everywhere else: a spreadsheet would round 4:14:59.6 up to a pass.
  const number = type === 'seconds' ? Math.floor(Number(value) + 1e-8) / SECONDS_A_DAY : Number(value);
  return { value: number, type: Number, format: FORMATS[type], alignVertical: 'top' };
}

function textOf(value: Cell): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  const text = String(value ?? '');
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}… (cut here, since a cell holds no more)` : text;
}

export function headerRow<Row>(columns: readonly Column<Row>[]): SheetRow {
  return columns.map(({ title, type }) => ({
    value: title,
    fontWeight: 'bold',
    textColor: '#FFFFFF',
    backgroundColor: NAVY,
    align: type in FORMATS ? 'right' : 'left',
    alignVertical: 'top',
    // Room for the filter's button.
    indent: type === 'date' ? 0 : 1,
    wrap: true,
    height: 2 * LINE_HEIGHT + 2,
  }));
}

function widthOf<Row>({ title, type, value }: Column<Row>, rows: readonly Row[]): number {
  if (type === 'words') return WORDS_WIDTH;
  const titleWidth = Math.max(...title.split(' ').map((word) => word.length)) + 5;
  if (type !== 'text') return Math.max(titleWidth, 12);
  const longest = rows.reduce((most, row) => Math.max(most, textOf(value(row)).length), 0);
  return Math.max(titleWidth, Math.ceil(longest * 1.1) + 3);
}

export function tableSheet<Row>(
  sheet: string,
  columns: Column<Row>[],
  rows: readonly Row[],
  frozen = 0,
): Sheet {
  return {
    sheet,
    data: [
      headerRow(columns),
      ...rows.map((row) => columns.map(({ value, type }) => cellOf(value(row), type))),
    ],
    columns: columns.map((it) => ({ width: widthOf(it, rows) })),
    stickyRowsCount: 1,
    stickyColumnsCount: frozen,
  };
}

/** Filters on each table, and A4 pages that take a sheet's whole width. The library offers neither. */
function filtersAndPages(sheets: readonly Sheet[]): Feature<Stream | Buffer | Blob> {
  const part = 'xl/worksheets/sheet{id}.xml';
  const order = getOrderOfSiblings(part, 'worksheet') ?? [];
  const markupOf = ({ data, columns, stickyRowsCount }: Sheet): string[] => [
    '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>',
    '<pageSetup paperSize="9" orientation="landscape" fitToWidth="1" fitToHeight="0"/>',
    ...(stickyRowsCount
      ? [`<autoFilter ref="A1:${getCellAddress(data.length - 1, columns.length - 1)}"/>`]
      : []),
  ];
  const transform = (xml: string, _: unknown, { sheetIndex }: { sheetIndex: number }): string =>
    markupOf(sheets[sheetIndex] as Sheet).reduce(
      (text, markup) => insertInOrder(text, markup, order, 'worksheet'),
      xml,
    );
  return { files: { transform: { [part]: { transform } } } };
}

/** A table with no rows is left out. */
export function workbookOf(all: readonly Sheet[]): Promise<Buffer> {
  const sheets = all.filter(({ data }) => data.length > 1);
  return writeExcelFile(sheets, {
    fontFamily: 'Calibri',
    fontSize: 10,
    features: [filtersAndPages(sheets)],
  }).toBuffer();
}
