// The columns of the workbook and of the CSV report.
import { disputedRatio } from '../../../shared/obligations/dispute';
import type { DayResult, GroupResult, MonthResult, QuarterResult } from '../../../shared/obligations/results';
import type { Cell } from './csv';
import type { MeanRatio } from '../../../shared/obligations/sums';

export type ValueType = 'text' | 'words' | 'date' | 'seconds' | 'ratio' | 'count' | 'number';

export interface Column<Row> {
  title: string;
  type: ValueType;
  value(row: Row): Cell;
}

export function column<Row>(title: string, type: ValueType, value: (row: Row) => Cell): Column<Row> {
  return { title, type, value };
}

export const DAY_COLUMNS: Column<DayResult>[] = [
  column('Date', 'date', (day) => day.date),
  column('ISIN', 'text', (day) => day.isin),
  column('Instrument', 'text', (day) => day.description),
  column('Group', 'text', (day) => day.group),
  column('Quoted', 'seconds', (day) => day.quotedSeconds),
  column('Best spread', 'number', (day) => day.bestSpread),
  column('Unit', 'text', (day) => day.unit),
  column('Best size', 'number', (day) => day.bestSize),
  column('Minimum size', 'number', (day) => day.minSize),
  column('Commitments cap', 'number', (day) => day.commitments.cap),
  column('Commitments cap basis', 'text', (day) => day.commitments.capBasis),
  column('Ratio', 'ratio', (day) => day.commitments.ratio),
  column('Possible ratio', 'ratio', (day) => day.commitments.possibleRatio),
  column('Commitments verdict', 'text', (day) =>
    disputedRatio(day) === undefined
      ? day.commitments.verdict.replace('partlyMet', 'partly met')
      : 'disputed',
  ),
  column('Rests on reading', 'text', (day) => day.commitments.restsOnReading),
  column('Strategy cap', 'number', (day) => day.strategy.cap),
  column('Strategy cap basis', 'text', (day) => day.strategy.capBasis),
  column('Required', 'seconds', (day) => day.strategy.requiredSeconds),
  column('Compliant', 'seconds', (day) => day.strategy.compliantSeconds),
  column('Possible', 'seconds', (day) => day.strategy.possibleSeconds),
  column('Exempt', 'seconds', (day) => day.exemptSeconds),
  column('Unobserved', 'seconds', (day) => day.unobservedSeconds),
  column('Coverage', 'text', (day) => day.coverage),
  column('Source', 'text', (day) => day.source),
  column('Venue quoted', 'seconds', (day) => day.venue?.quotedSeconds),
  column('Venue ratio', 'ratio', (day) => day.venue?.ratio),
  column('Weight', 'number', (day) => day.weight),
  column('Rulebook', 'text', (day) => day.rulebook),
];

export const MONTH_FIGURES: Column<MonthResult>[] = [
  column('Working days', 'count', (month) => month.workingDays),
  column('Required', 'seconds', (month) => month.requiredSeconds),
  column('Compliant', 'seconds', (month) => month.compliantSeconds),
  column('Possible', 'seconds', (month) => month.possibleSeconds),
  column('Verdict', 'text', (month) => (month.disputed ? 'met, disputed' : month.verdict)),
  column('Partial', 'text', (month) => month.partial),
  column('Coverage', 'text', (month) => month.coverage),
];

export const GROUP_FIGURES: Column<GroupResult | QuarterResult>[] = [
  column('Ratio', 'ratio', (group) => group.ratio),
  column('Possible ratio', 'ratio', (group) => group.possibleRatio),
  column('Coverage', 'text', (group) => group.coverage),
  column('Venue ratio', 'ratio', (group) => group.venueRatio),
];

export const QUARTER_FIGURES: Column<QuarterResult>[] = [
  column('Working days', 'count', (quarter) => quarter.workingDays),
  ...GROUP_FIGURES,
  column('Pass mark', 'ratio', (quarter) => quarter.passMark),
  column('Verdict', 'text', (quarter) => quarter.verdict ?? 'no pass mark'),
  column('Partial', 'text', (quarter) => quarter.partial),
];

export const MEAN_FIGURES: Column<MeanRatio>[] = [
  column('Ratio on settled days', 'ratio', ({ settled }) => settled?.ratio),
  column('Settled days', 'count', ({ settled }) => settled?.days ?? 0),
  column('Least ratio', 'ratio', ({ range }) => range?.certain),
  column('Most ratio', 'ratio', ({ range }) => range?.atBest),
];
