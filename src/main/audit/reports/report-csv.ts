// One row for each instrument and day. Each row also carries its month, group and quarter, so that the file is
// one table that any program can load.
import { groupBy } from '../../../shared/base/collections';
import { monthOf, quarterOf } from '../../../shared/market/dates';
import type { DayResult } from '../../../shared/obligations/results';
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
import type { Table } from './csv';
import { quarterRows } from '../../../shared/obligations/periods';

function joined<Row>(
  prefix: string,
  columns: Column<Row>[],
  rowOf: (day: DayResult) => Row | undefined,
): Column<DayResult>[] {
  return columns.map(({ title, type, value }) =>
    column(`${prefix} ${title}`, type, (day) => {
      const row = rowOf(day);
      return row && value(row);
    }),
  );
}

function headerOf({ title, type }: Column<DayResult>): string {
  return `${title}${type === 'seconds' ? ' seconds' : ''}`.toLowerCase().replaceAll(' ', '_');
}

export function reportTable({ evaluation, records, supporting, logs, mode }: ComplianceReport): Table {
  const months = new Map(evaluation.months.map((row) => [row.month + row.isin, row]));
  const groups = new Map(evaluation.groups.map((row) => [row.date + row.group, row]));
  const quarters = new Map(quarterRows(evaluation).map((row) => [row.quarter + row.group, row]));
  const files = groupBy(records, (day) => day.date);
  const undermined = [...supporting, ...logs.filter(({ kind }) => kind === 'firmLog')].some(
    ({ fault }) => fault,
  );
  const ofFiles = (
    title: string,
    value: (file: (typeof records)[number]) => string | null,
  ): Column<DayResult> => column(title, 'text', (day) => files.get(day.date)?.map(value).join('; '));
  const columns = [
    ...DAY_COLUMNS,
    ...joined('Group', GROUP_FIGURES, (day) => groups.get(day.date + day.group)),
    ...joined('Month', MONTH_FIGURES, (day) => months.get(monthOf(day.date).name + day.isin)),
    ...joined('Quarter', QUARTER_FIGURES, (day) => quarters.get(quarterOf(day.date).name + day.group)),
    column<DayResult>('Mode', 'text', () => mode),
    undermined
      ? column<DayResult>('Record state', 'text', () => 'broken')
      : ofFiles('Record state', stateInWords),
    ofFiles('Key fingerprint', (file) => file.fingerprint),
    ofFiles('Chain head', (file) => file.head),
    // Last, since programs may read the other columns by position.
    ...joined('Quarter', MEAN_FIGURES, (day) => quarters.get(quarterOf(day.date).name + day.group)),
  ];
  return {
    columns: columns.map(headerOf),
    rows: evaluation.days.map((day) => columns.map(({ value }) => value(day))),
  };
}
