// The columns of the workbook and of the CSV report.
import { disputedRatio } from '../../../shared/obligations/dispute';
import type { Cell } from './csv';
import type { MeanRatio } from '../../../shared/obligations/sums';
import type { DayResult, MonthResult, Evaluation } from '../../../shared/obligations/first-results';
import type { GroupRatio, RatioPeriod, SchemeDay, EveryDayPeriod } from '../../../shared/obligations/results';
import { FIRST_SCHEMES } from '../../../shared/obligations/reported';

export type ValueType = 'text' | 'words' | 'date' | 'seconds' | 'ratio' | 'count' | 'number';

export interface Column<Row> {
  title: string;
  type: ValueType;
  value(row: Row): Cell;
}

export function column<Row>(title: string, type: ValueType, value: (row: Row) => Cell): Column<Row> {
  return { title, type, value };
}

/** The first release's: one row for an instrument's day under both of its schemes. */
export const FIRST_DAY_COLUMNS: Column<DayResult>[] = [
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
  column('Commitments verdict', 'text', (day) => verdictCell({ ...day.commitments, venue: day.venue })),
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

export const TIME_FIGURES: Column<Omit<MonthResult, 'month' | 'isin'>>[] = [
  column('Working days', 'count', (row) => row.workingDays),
  column('Required', 'seconds', (row) => row.requiredSeconds),
  column('Compliant', 'seconds', (row) => row.compliantSeconds),
  column('Possible', 'seconds', (row) => row.possibleSeconds),
  column('Verdict', 'text', (row) => (row.disputed ? 'met, disputed' : row.verdict)),
  column('Partial', 'text', (row) => row.partial),
  column('Coverage', 'text', (row) => row.coverage),
];

export const GROUP_FIGURES: Column<GroupRatio>[] = [
  column('Ratio', 'ratio', (group) => group.ratio),
  column('Possible ratio', 'ratio', (group) => group.possibleRatio),
  column('Coverage', 'text', (group) => group.coverage),
  column('Venue ratio', 'ratio', (group) => group.venueRatio),
];

export const RATIO_FIGURES: Column<RatioPeriod>[] = [
  column('Working days', 'count', (row) => row.workingDays),
  ...GROUP_FIGURES,
  column('Pass mark', 'ratio', (row) => row.passMark),
  column('Verdict', 'text', (row) => row.verdict ?? 'no pass mark'),
  column('Partial', 'text', (row) => row.partial),
];

export const MEAN_FIGURES: Column<MeanRatio>[] = [
  column('Ratio on settled days', 'ratio', ({ settled }) => settled?.ratio),
  column('Settled days', 'count', ({ settled }) => settled?.days ?? 0),
  column('Least ratio', 'ratio', ({ range }) => range?.certain),
  column('Most ratio', 'ratio', ({ range }) => range?.atBest),
];

function verdictCell(day: Pick<SchemeDay, 'venue' | 'ratio' | 'possibleRatio' | 'verdict'>): string {
  return disputedRatio(day) === undefined ? day.verdict.replace('partlyMet', 'partly met') : 'disputed';
}

export const DAY_COLUMNS: Column<SchemeDay>[] = [
  column('Date', 'date', (day) => day.date),
  column('ISIN', 'text', (day) => day.isin),
  column('Instrument', 'text', (day) => day.description),
  column('Market', 'text', (day) => day.market),
  column('Scheme', 'text', (day) => day.scheme),
  column('Group', 'text', (day) => day.group),
  column('Quoted', 'seconds', (day) => day.quotedSeconds),
  column('Best spread', 'number', (day) => day.bestSpread),
  column('Unit', 'text', (day) => day.unit),
  column('Best size', 'number', (day) => day.bestSize),
  column('Minimum size', 'number', (day) => day.minSize),
  column('Cap', 'number', (day) => day.cap),
  column('Cap basis', 'text', (day) => day.capBasis),
  column('Required', 'seconds', (day) => day.requiredSeconds),
  column('Compliant', 'seconds', (day) => day.compliantSeconds),
  column('Possible', 'seconds', (day) => day.possibleSeconds),
  column('Ratio', 'ratio', (day) => day.ratio),
  column('Possible ratio', 'ratio', (day) => day.possibleRatio),
  column('Verdict', 'text', verdictCell),
  column('Rests on reading', 'text', (day) => day.restsOnReading),
  column('Exempt', 'seconds', (day) => day.exemptSeconds),
  column('Unobserved', 'seconds', (day) => day.unobservedSeconds),
  column('Coverage', 'text', (day) => day.coverage),
  column('Source', 'text', (day) => day.source),
  column('Venue quoted', 'seconds', (day) => day.venue?.quotedSeconds),
  column('Venue ratio', 'ratio', (day) => day.venue?.ratio),
  column('Weight', 'number', (day) => day.weight),
  column('Rulebook', 'text', (day) => day.rulebook),
];

export const EVERY_DAY_FIGURES: Column<EveryDayPeriod>[] = [
  column('Working days', 'count', (row) => row.workingDays),
  column('Days missed', 'count', (row) => row.daysMissed),
  column('Days undetermined', 'count', (row) => row.daysUndetermined),
  column('Verdict', 'text', (row) => row.verdict ?? 'no number set'),
  column('Partial', 'text', (row) => row.partial),
  column('Coverage', 'text', (row) => row.coverage),
];

/** The days of the schemes that the first release's columns do not hold. */
export function otherSchemeDays({ days, schemeDays }: Evaluation): SchemeDay[] {
  const held = new Set(days.map((day) => day.date + day.isin));
  return schemeDays.filter(
    (day) => !(Object.hasOwn(FIRST_SCHEMES, day.scheme) && held.has(day.date + day.isin)),
  );
}
