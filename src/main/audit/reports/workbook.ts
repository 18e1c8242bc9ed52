import type { Row as SheetRow } from 'write-excel-file/node';
import { formatUtc } from '../../../shared/market/time';
import { exemptScope } from '../../../shared/obligations/exemption';
import { stateInWords } from '../../../shared/audit/records/verification';
import {
  column,
  DAY_COLUMNS,
  GROUP_FIGURES,
  MEAN_FIGURES,
  TIME_FIGURES,
  RATIO_FIGURES,
  EVERY_DAY_FIGURES,
  FIRST_DAY_COLUMNS,
  otherSchemeDays,
  type Column,
} from './columns';
import type { ComplianceReport } from './compliance';
import { anchors, checkedFacts, reviewTitle, howToCheck } from './checked-words';
import { openReadings, READINGS_TITLE, inReportOrder, methods } from './report-words';
import { tableSheet, workbookOf, type Sheet } from './workbook-sheet';
import { isOpen, meanText, countsText } from '../../compliance/evaluate/figure-words';
import type { PeriodResult, TimePeriod, RatioPeriod } from '../../../shared/obligations/results';
import type { SchemePeriod } from '../../../shared/rulebook/schemes';
import { capitalise } from '../../../shared/base/words';
import {
  periodsBy,
  groupDaysOf,
  type GroupDay,
  type SchemeFigures,
} from '../../../shared/obligations/periods';
import type { Evaluation } from '../../../shared/obligations/first-results';
import { CASE_COLUMNS, CONTROL_COLUMNS, itemColumns, RESULT_COLUMNS } from './review-sheets';
import { reviewFacts, reviewHeading, reviewPage, type ReviewPage } from './review-words';
import { factRow, headingRows, headRows, spanning, SUMMARY_COLUMN_WIDTH, tableRows } from './workbook-page';
import { lineText } from '../../../shared/audit/review/cases';

type RowOf<Name extends 'exemptions' | 'records' | 'review'> = ComplianceReport[Name][number];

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
  column('Text', 'words', lineText),
];

const KEY =
  'Ratio and Compliant are what the records show; Possible is the most that they could become once every cap is known ' +
  'and every gap is filled. Where Coverage is incomplete, time was not observed and the ratio may move either way. ' +
  'Partial marks a month or quarter with trading days outside this report, which can change its verdict. Sizes are millions.';

function groupColumns<Row extends PeriodResult>(over: SchemePeriod, figures: Column<Row>[]): Column<Row>[] {
  return [
    column(capitalise(over), 'text', (row) => row.period),
    column('Group', 'text', (row) => row.group),
    ...figures,
  ];
}

function timeColumns(over: SchemePeriod): Column<TimePeriod>[] {
  return [
    column(capitalise(over), 'text', (row) => row.period),
    column('ISIN', 'text', (row) => row.subject),
    column('Instrument', 'text', (row) => row.description),
    column('Group', 'text', (row) => row.group),
    ...TIME_FIGURES,
  ];
}

const GROUP_DAY: Column<GroupDay>[] = [
  column('Date', 'date', (row) => row.date),
  column('Group', 'text', (row) => row.group),
  column('Instruments', 'count', (row) => row.instruments),
];

const PASS_FIGURES: Column<GroupDay>[] = [
  column('Needed', 'count', (row) => row.needed),
  column('Compliant', 'count', (row) => row.certain),
  column('At most', 'count', (row) => row.possible),
  column('Verdict', 'text', (row) => row.verdict),
];

const SUMMARY_COLUMNS = 2 + RATIO_FIGURES.length + MEAN_FIGURES.length;

/** Excel's limit. It also refuses some signs, and two names that differ only in case. */
const SHEET_NAME_LENGTH = 31;

function schemeSheets(evaluation: Evaluation): Sheet[] {
  const taken = new Set<string>();
  const nameOf = (label: string, by: string): string => {
    const plain = label.replace(/[\\/?*[\]:'"&<>]/g, '');
    for (let count = 1; ; count++) {
      const ending = `${count > 1 ? ` ${count}` : ''} by ${by}`;
      const name = plain.slice(0, SHEET_NAME_LENGTH - ending.length).trim() + ending;
      if (taken.has(name.toLowerCase())) continue;
      taken.add(name.toLowerCase());
      return name;
    }
  };
  return inReportOrder(evaluation).map(({ label, judgedBy, judgedOver, days, periods }) =>
    judgedBy === 'totalTime'
      ? tableSheet(nameOf(label, judgedOver), timeColumns(judgedOver), periodsBy(periods, judgedBy))
      : tableSheet(
          nameOf(label, 'day'),
          [...GROUP_DAY, ...(judgedBy === 'everyDay' ? PASS_FIGURES : GROUP_FIGURES)],
          groupDaysOf(days),
        ),
  );
}

function scopeOf(periods: readonly { partial: boolean }[]): string {
  return periods.some(({ partial }) => partial) ? ', on the days of this report' : '';
}

function summarySheet(report: ComplianceReport): Sheet {
  const width = SUMMARY_COLUMNS;
  const line = (text: string): SheetRow => spanning(text, width);
  const heading = (text: string): SheetRow[] => headingRows(text, width);
  const fact = (it: [string, string]): SheetRow => factRow(it, width);
  const schemeRows = ({ label, judgedBy, judgedOver, periods }: SchemeFigures): SheetRow[] => {
    const title = heading(
      `${label}, by ${judgedBy === 'totalTime' ? 'instrument' : 'group'} and ${judgedOver}${scopeOf(periods)}`,
    );
    if (judgedBy === 'totalTime') return [...title, line(countsText(periods))];
    if (judgedBy === 'everyDay')
      return [
        ...title,
        ...tableRows(groupColumns(judgedOver, EVERY_DAY_FIGURES), periodsBy(periods, judgedBy)),
      ];
    const rows = periodsBy(periods, judgedBy);
    return [
      ...title,
      ...rows.filter(isOpen).map((row) => line(`${row.group}, ${row.period}: ${meanText(row)}.`)),
      ...tableRows(groupColumns<RatioPeriod>(judgedOver, [...RATIO_FIGURES, ...MEAN_FIGURES]), rows),
    ];
  };
  const data = [
    ...headRows(report, width),
    ...inReportOrder(report.evaluation).flatMap(schemeRows),
    ...heading('Records'),
    ...[...checkedFacts(report), ...anchors(report)].map(fact),
    line(howToCheck(report)),
    ...heading('Method'),
    ...[...methods(report), KEY, READINGS_TITLE, ...openReadings(report)].map(line),
  ];
  return {
    sheet: 'Summary',
    data,
    columns: Array.from({ length: width }, () => ({ width: SUMMARY_COLUMN_WIDTH })),
    showGridLines: false,
  };
}

const REVIEW_WIDTHS = [21, 20, 28, 80, 22, 30, 22, 24];

function reviewSheet(report: ComplianceReport, page: ReviewPage): Sheet {
  const { review, cases } = page;
  const items = itemColumns(cases);
  const width = items.length;
  const data = [
    ...headRows(report, width),
    ...headingRows(reviewHeading(review), width),
    ...reviewFacts(page).map((it) => factRow(it, width)),
    [],
    ...tableRows(RESULT_COLUMNS, review.results),
    ...review.notes.map((note) => spanning(note, width)),
    [],
    ...tableRows(items, review.items),
  ];
  return {
    sheet: reviewHeading(review),
    data,
    columns: REVIEW_WIDTHS.map((width) => ({ width })),
    showGridLines: false,
  };
}

export function reportWorkbook(report: ComplianceReport): Promise<Buffer> {
  const { evaluation } = report;
  const page = reviewPage(report);
  return workbookOf([
    ...(page ? [reviewSheet(report, page)] : []),
    summarySheet(report),
    ...schemeSheets(evaluation),
    tableSheet('Instrument days', FIRST_DAY_COLUMNS, evaluation.days, 3),
    tableSheet('Scheme days', DAY_COLUMNS, otherSchemeDays(evaluation), 3),
    tableSheet('Exemptions', EXEMPTIONS, report.exemptions),
    tableSheet('Cases', CASE_COLUMNS, page?.cases ?? []),
    tableSheet('Control events', CONTROL_COLUMNS, report.controls),
    tableSheet('Review', REVIEW, report.review),
    tableSheet('Records', RECORDS, [...report.records, ...report.supporting]),
  ]);
}
