import { extname } from 'node:path';
import { InputError } from '../../../shared/base/errors';
import { anchors, checkedFacts } from './checked-words';
import { column, type Column } from './columns';
import { writeWhole } from './output';
import { drawChecked, drawHead } from './pdf/overview';
import { pdfOf } from './pdf/report-pdf';
import { drawTable } from './pdf/table';
import { CONTROL_COLUMNS } from './review-sheets';
import { SCOPE, type Section, type SelfAssessment } from './self-assessment';
import { factRow, headingRows, headRows, spanning, SUMMARY_COLUMN_WIDTH } from './workbook-page';
import { tableSheet, workbookOf } from './workbook-sheet';

type Row = Section['rows'][number];

const SHEET_COLUMNS = 7;

function isCount({ rows }: Section, index: number): boolean {
  return rows.some((row) => typeof row[index] === 'number');
}

function asPdf({ report, sections }: SelfAssessment): Promise<Buffer> {
  return pdfOf(report, (paper) => {
    drawHead(paper, report, 'ALGORITHMIC TRADING OF A MARKET MAKER');
    paper.paragraph(SCOPE);
    for (const section of sections) {
      paper.heading(section.title, 40);
      if (section.rows.length === 0) {
        paper.paragraph('None is on record.');
        continue;
      }
      if (section.note) paper.note(section.note);
      const columns = section.columns.map(([title, width], index) => {
        const text = (row: Row): string => row[index]?.toLocaleString('en-GB') ?? '';
        return { title, width, right: isCount(section, index), text };
      });
      drawTable(paper, columns, section.rows);
    }
    drawChecked(paper, report);
  });
}

function asWorkbook({ report, sections }: SelfAssessment): Promise<Buffer> {
  const columnsOf = (section: Section): Column<Row>[] =>
    section.columns.map(([title, width], index) => {
      const type = isCount(section, index) ? 'count' : width || index === 0 ? 'text' : 'words';
      return column(title, type, (row) =>
        type === 'count' && typeof row[index] !== 'number' ? null : row[index],
      );
    });
  const data = [
    ...headRows(report, SHEET_COLUMNS),
    spanning(SCOPE, SHEET_COLUMNS),
    ...sections.flatMap(({ title, note, rows }) => {
      const words = rows.length > 0 ? `See its sheet. ${note}` : 'None is on record.';
      return [...headingRows(title, SHEET_COLUMNS), spanning(words, SHEET_COLUMNS)];
    }),
    ...headingRows('Records', SHEET_COLUMNS),
    ...[...checkedFacts(report), ...anchors(report)].map((it) => factRow(it, SHEET_COLUMNS)),
  ];
  const columns = Array.from({ length: SHEET_COLUMNS }, () => ({ width: SUMMARY_COLUMN_WIDTH }));
  return workbookOf([
    { sheet: 'Summary', data, columns, showGridLines: false },
    ...sections.map((section) => tableSheet(section.title, columnsOf(section), section.rows)),
    tableSheet('Control events', CONTROL_COLUMNS, report.controls),
  ]);
}

/** Checks the name at once, since a year takes long to verify. */
export function extractWriter(path: string): (extract: SelfAssessment) => Promise<void> {
  const content = { '.pdf': asPdf, '.xlsx': asWorkbook }[extname(path).toLowerCase()];
  if (!content) throw new InputError(`${path}: the extract's name must end in .pdf or .xlsx`);
  return async (extract) => writeWhole(path, [await content(extract)]);
}
