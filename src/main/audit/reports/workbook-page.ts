// A sheet that reads as a page: a title, headings, lines of text and small tables.
import type { Row as SheetRow } from 'write-excel-file/node';
import type { Column } from './columns';
import type { ComplianceReport } from './compliance';
import { cautions, particulars, PRACTICE_NOTICE } from './report-words';
import { BAD, cellOf, headerRow, LINE_HEIGHT, NAVY } from './workbook-sheet';

export function tableRows<Row>(columns: Column<Row>[], rows: readonly Row[]): SheetRow[] {
  return [
    headerRow(columns).map((cell) => ({ ...(cell as object), height: LINE_HEIGHT + 2 })),
    ...rows.map((row) => columns.map(({ value, type }) => cellOf(value(row), type))),
  ];
}

export const SUMMARY_COLUMN_WIDTH = 17;

/** Merged cells do not grow with their text, so the height is worked out. */
export function spanning(value: string, columns: number, look: object = {}): SheetRow {
  const height = LINE_HEIGHT * Math.ceil(value.length / (columns * SUMMARY_COLUMN_WIDTH)) + 2;
  const cell = { value, type: String, format: '@', columnSpan: columns, wrap: true, height, ...look };
  return [{ ...cell, alignVertical: 'top' }, ...Array<null>(columns - 1).fill(null)];
}

export function headingRows(text: string, width: number): SheetRow[] {
  return [[], spanning(text, width, { fontWeight: 'bold', textColor: NAVY })];
}

export function factRow([label, value]: [string, string], width: number): SheetRow {
  return [{ value: label, textColor: '#515D6F', alignVertical: 'top' }, ...spanning(value, width - 1)];
}

export function headRows(report: ComplianceReport, width: number): SheetRow[] {
  return [
    spanning(`${report.title}, ${report.period}`, width, {
      fontWeight: 'bold',
      fontSize: 16,
      textColor: NAVY,
      height: 26,
    }),
    ...(report.mode === 'practice' ? [spanning(PRACTICE_NOTICE, width, { fontWeight: 'bold' })] : []),
    [],
    ...particulars(report).map((it) => factRow(it, width)),
    ...cautions(report).map((text) => spanning(text, width, BAD)),
  ];
}
