import writeExcelFile, { type Row as SheetRow } from 'write-excel-file/node';
import { formatUtc } from '../../../shared/market/time';
import { exemptScope } from '../../../shared/obligations/exemption';
import type { GroupResult, MonthResult } from '../../../shared/obligations/results';
import { stateInWords } from '../../../shared/audit/records/verification';
import {
  column,
  DAY_COLUMNS,
  GROUP_FIGURES,
  MEAN_FIGURES,
  MONTH_FIGURES,
  QUARTER_FIGURES,
  type Column,
} from './columns';
import type { ComplianceReport } from './compliance';
import { anchors, checkedFacts, reviewTitle, howToCheck } from './checked-words';
import {
  cautions,
  METHOD,
  particulars,
  PRACTICE_NOTICE,
  openReadings,
  READINGS_TITLE,
  verdictCounts,
} from './report-words';
import {
  BAD,
  cellOf,
  filtersAndPages,
  headerRow,
  LINE_HEIGHT,
  NAVY,
  tableSheet,
  type Sheet,
} from './workbook-sheet';
import { quarterRows, type QuarterRow } from '../../../shared/obligations/periods';
import { isOpen, meanText } from '../../compliance/evaluate/figure-words';

type RowOf<Name extends 'exemptions' | 'records' | 'review'> = ComplianceReport[Name][number];

const QUARTERS: Column<QuarterRow>[] = [
  column('Quarter', 'text', (row) => row.quarter),
  column('Group', 'text', (row) => row.group),
  ...QUARTER_FIGURES,
  ...MEAN_FIGURES,
];

const MONTHS: Column<MonthResult>[] = [
  column('Month', 'text', (row) => row.month),
  column('ISIN', 'text', (row) => row.isin),
  column('Instrument', 'text', (row) => row.description),
  column('Group', 'text', (row) => row.group),
  ...MONTH_FIGURES,
];

const GROUPS: Column<GroupResult>[] = [
  column('Date', 'date', (row) => row.date),
  column('Group', 'text', (row) => row.group),
  column('Instruments', 'count', (row) => row.instruments),
  ...GROUP_FIGURES,
];

const EXEMPTIONS: Column<RowOf<'exemptions'>>[] = [
  column('Date', 'date', (row) => row.date),
  column('ISIN', 'text', (row) => exemptScope(row.exemption) ?? 'all'),
  column('From', 'text', (row) => row.exemption.from ?? 'open'),
  column('To', 'text', (row) => row.exemption.to ?? 'close'),
  column('State', 'text', (row) => row.state),
  column('Reason', 'words', (row) => row.exemption.reason),
];

const RECORDS: Column<RowOf<'records'>>[] = [
  column('Date', 'date', (row) => row.date),
  column('Workstation', 'count', (row) => row.workstation),
  column('State', 'text', stateInWords),
  column('Entries', 'count', (row) => row.entries),
  column('Key fingerprint', 'text', (row) => row.fingerprint),
  column('Chain head', 'text', (row) => row.head),
  column('Fault', 'text', (row) => row.fault?.words),
];

const REVIEW: Column<RowOf<'review'>>[] = [
  column('Date', 'date', (row) => row.date),
  column('What', 'text', reviewTitle),
  column('Officer', 'text', (row) => row.officer),
  column('Written (UTC)', 'text', (row) => formatUtc(row.atUs).slice(0, 19).replace('T', ' ')),
  column('Text', 'words', (row) => row.text),
];

const KEY =
  'Ratio and Compliant are what the records show; Possible is the most that they could become once every cap is known ' +
  'and every gap is filled. Where Coverage is incomplete, time was not observed and the ratio may move either way. ' +
  'Partial marks a month or quarter with trading days outside this report, which can change its verdict. Sizes are millions.';

const SUMMARY_COLUMN_WIDTH = 17;

/** Merged cells do not grow with their text, so the height is worked out. */
function spanning(value: string, columns: number, look: object = {}): SheetRow {
  const height = LINE_HEIGHT * Math.ceil(value.length / (columns * SUMMARY_COLUMN_WIDTH)) + 2;
  const cell = { value, type: String, format: '@', columnSpan: columns, wrap: true, height, ...look };
  return [{ ...cell, alignVertical: 'top' }, ...Array<null>(columns - 1).fill(null)];
}

function scopeOf(periods: readonly { partial: boolean }[]): string {
  return periods.some(({ partial }) => partial) ? ', on the days of this report' : '';
}

function summarySheet(report: ComplianceReport): Sheet {
  const { months } = report.evaluation;
  const quarters = quarterRows(report.evaluation);
  const width = QUARTERS.length;
  const line = (text: string): SheetRow => spanning(text, width);
  const heading = (text: string): SheetRow[] => [
    [],
    spanning(text, width, { fontWeight: 'bold', textColor: NAVY }),
  ];
  const fact = ([label, value]: [string, string]): SheetRow => [
    { value: label, textColor: '#515D6F', alignVertical: 'top' },
    ...spanning(value, width - 1),
  ];
  const { met, undetermined, missed } = verdictCounts(months);
  const data = [
    spanning(`${report.title}, ${report.period}`, width, {
      fontWeight: 'bold',
      fontSize: 16,
      textColor: NAVY,
      height: 26,
    }),
    ...(report.mode === 'practice' ? [spanning(PRACTICE_NOTICE, width, { fontWeight: 'bold' })] : []),
    [],
    ...particulars(report).map(fact),
    ...cautions(report).map((text) => spanning(text, width, BAD)),
    ...heading(`Strategy, by instrument and month${scopeOf(months)}`),
    line(`${met} met, ${undetermined} undetermined, ${missed} missed`),
    ...heading(`Commitments, by group and quarter${scopeOf(quarters)}`),
    ...quarters.filter(isOpen).map((row) => line(`${row.group}, ${row.quarter}: ${meanText(row)}.`)),
    headerRow(QUARTERS).map((cell) => ({ ...(cell as object), height: LINE_HEIGHT + 2 })),
    ...quarters.map((row) => QUARTERS.map(({ value, type }) => cellOf(value(row), type))),
    ...heading('Records'),
    ...[...checkedFacts(report), ...anchors(report)].map(fact),
    line(howToCheck(report)),
    ...heading('Method'),
    ...[...METHOD, KEY, READINGS_TITLE, ...openReadings(report)].map(line),
  ];
  return {
    sheet: 'Summary',
    data,
    columns: QUARTERS.map(() => ({ width: SUMMARY_COLUMN_WIDTH })),
    showGridLines: false,
  };
}

export function reportWorkbook(report: ComplianceReport): Promise<Buffer> {
  const { months, groups, days } = report.evaluation;
  const sheets = [
    summarySheet(report),
    tableSheet('Strategy by month', MONTHS, months),
    tableSheet('Commitments by day', GROUPS, groups),
    tableSheet('Instrument days', DAY_COLUMNS, days, 3),
    tableSheet('Exemptions', EXEMPTIONS, report.exemptions),
    tableSheet('Review', REVIEW, report.review),
    tableSheet('Records', RECORDS, [...report.records, ...report.supporting]),
  ].filter(({ data }) => data.length > 1);
  return writeExcelFile(sheets, {
    fontFamily: 'Calibri',
    fontSize: 10,
    features: [filtersAndPages(sheets)],
  }).toBuffer();
}
