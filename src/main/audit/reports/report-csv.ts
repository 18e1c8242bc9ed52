// One row for each instrument and day under the first release's two schemes, and one for each under any other. Each
// row also carries its periods, so that the file is one table that any program can load.
import { groupBy } from '../../../shared/base/collections';
import { monthOf, quarterOf, type IsoDate } from '../../../shared/market/dates';
import { stateInWords } from '../../../shared/audit/records/verification';
import {
  column,
  DAY_COLUMNS,
  GROUP_FIGURES,
  MEAN_FIGURES,
  FIRST_DAY_COLUMNS,
  TIME_FIGURES,
  RATIO_FIGURES,
  EVERY_DAY_FIGURES,
  otherSchemeDays,
  type Column,
} from './columns';
import type { ComplianceReport } from './compliance';
import type { Table, Cell } from './csv';
import type { DayResult } from '../../../shared/obligations/first-results';
import { periodsBy, periodOf, schemeKey, subjectOf } from '../../../shared/obligations/periods';
import { FIRST_SCHEMES } from '../../../shared/obligations/reported';
import type { RatioPeriod, SchemeDay, PeriodResult } from '../../../shared/obligations/results';

type Dated = { date: IsoDate };

function joined<Day, Row>(
  prefix: string,
  columns: Column<Row>[],
  rowOf: (day: Day) => Row | undefined,
): Column<Day>[] {
  return columns.map(({ title, type, value }) =>
    column(`${prefix} ${title}`, type, (day) => {
      const row = rowOf(day);
      return row && value(row);
    }),
  );
}

function headerOf({ title, type }: Column<never>): string {
  return `${title}${type === 'seconds' ? ' seconds' : ''}`.toLowerCase().replaceAll(' ', '_');
}

function recordColumns({ records, supporting, logs, mode }: ComplianceReport): Column<Dated>[] {
  const files = groupBy(records, (day) => day.date);
  const undermined = [...supporting, ...logs.filter(({ kind }) => kind === 'firmLog')].some(
    ({ fault }) => fault,
  );
  const ofFiles = (title: string, value: (file: (typeof records)[number]) => string | null): Column<Dated> =>
    column(title, 'text', (day) => files.get(day.date)?.map(value).join('; '));
  return [
    column('Mode', 'text', () => mode),
    undermined ? column('Record state', 'text', () => 'broken') : ofFiles('Record state', stateInWords),
    ofFiles('Key fingerprint', (file) => file.fingerprint),
    ofFiles('Chain head', (file) => file.head),
  ];
}

function firstColumns(report: ComplianceReport): Column<DayResult>[] {
  const { evaluation } = report;
  const months = new Map(evaluation.months.map((row) => [row.month + row.isin, row]));
  const groups = new Map(evaluation.groups.map((row) => [row.date + row.group, row]));
  const commitments = periodsBy(evaluation.schemePeriods, 'meanRatio').filter(
    ({ scheme }) => scheme === FIRST_SCHEMES.commitments,
  );
  const quarters = new Map(commitments.map((row) => [row.period + row.group, row]));
  const quarterFor = (day: DayResult): RatioPeriod | undefined =>
    quarters.get(quarterOf(day.date).name + day.group);
  return [
    ...FIRST_DAY_COLUMNS,
    ...joined('Group', GROUP_FIGURES, (day: DayResult) => groups.get(day.date + day.group)),
    ...joined('Month', TIME_FIGURES, (day: DayResult) => months.get(monthOf(day.date).name + day.isin)),
    ...joined('Quarter', RATIO_FIGURES, quarterFor),
    ...recordColumns(report),
    // Last, since programs may read the other columns by position.
    ...joined('Quarter', MEAN_FIGURES, quarterFor),
  ];
}

function schemeColumns(report: ComplianceReport): Column<SchemeDay>[] {
  const { schemePeriods } = report.evaluation;
  const periodName = (day: SchemeDay): string => periodOf(day.judgedOver, day.date).name;
  const finder = <Row extends PeriodResult>(rows: Row[]): ((day: SchemeDay) => Row | undefined) => {
    const byKey = new Map(rows.map((row) => [schemeKey(row) + row.period + row.subject, row]));
    return (day) => byKey.get(schemeKey(day) + periodName(day) + subjectOf(day));
  };
  return [
    ...DAY_COLUMNS,
    ...recordColumns(report),
    column('Period', 'text', periodName),
    ...joined('Period', TIME_FIGURES, finder(periodsBy(schemePeriods, 'totalTime'))),
    ...joined('Period', [...RATIO_FIGURES, ...MEAN_FIGURES], finder(periodsBy(schemePeriods, 'meanRatio'))),
    ...joined('Period', EVERY_DAY_FIGURES, finder(periodsBy(schemePeriods, 'everyDay'))),
  ];
}

/** Of two columns with one header, the one that has a value fills the cell. */
function rowsUnder<Day>(headers: readonly string[], columns: Column<Day>[], days: readonly Day[]): Cell[][] {
  const byHeader = groupBy(columns, headerOf);
  return days.map((day) =>
    headers.map((header) =>
      byHeader
        .get(header)
        ?.map(({ value }) => value(day))
        .find((cell) => cell !== undefined),
    ),
  );
}

export function reportTable(report: ComplianceReport): Table {
  const others = otherSchemeDays(report.evaluation);
  const [first, added] = [firstColumns(report), others.length > 0 ? schemeColumns(report) : []];
  const headers = [...new Set([...first, ...added].map(headerOf))];
  return {
    columns: headers,
    rows: [...rowsUnder(headers, first, report.evaluation.days), ...rowsUnder(headers, added, others)],
  };
}
