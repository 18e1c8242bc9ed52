import type { GroupRow, PeriodsView } from './api';
import { sum } from '../../base/collections';
import { quarterOf } from '../../market/dates';
import type { QuarterBook } from './quarter-book';
import {
  firmMonth,
  groupsToDate,
  instrumentsToDate,
  quarterCells,
  type InstrumentToDate,
  type LiveDay,
} from './to-date';

function owedSeconds(rows: readonly InstrumentToDate[]): GroupRow['owedSeconds'] {
  return {
    certain: sum(rows, (row) => Math.max(0, -(row.month?.bankedSeconds.atBest ?? 0))),
    atWorst: sum(rows, (row) => Math.max(0, -(row.month?.bankedSeconds.certain ?? 0))),
  };
}

function calendarOf(
  book: QuarterBook,
  today: readonly LiveDay[],
  shown: InstrumentToDate | GroupRow,
): PeriodsView['calendar'] {
  const { laterDates } = book;
  if (!('isin' in shown))
    return { scope: shown.group, title: shown.group, isin: null, cells: shown.cells, laterDates };
  const { isin, description } = shown;
  return { scope: isin, title: description, isin, cells: quarterCells(book, today, isin), laterDates };
}

export function periodsView(
  book: QuarterBook,
  today: readonly LiveDay[],
  month: string,
  scope?: string,
): Omit<PeriodsView, 'warnings'> {
  const instruments = instrumentsToDate(book, today, month);
  const groups = groupsToDate(book, today).map((row) => {
    const members = instruments.filter((it) => it.group === row.group && it.month);
    const standing = members.length > 0 ? firmMonth(book, members, month) : null;
    return { ...row, month: standing, owedSeconds: owedSeconds(members) };
  });
  const inMonth = (date: string): boolean => date.startsWith(month);
  const shown =
    instruments.find(({ isin }) => isin === scope) ??
    groups.find(({ group }) => group === scope) ??
    groups[0];
  return {
    month,
    quarter: quarterOf(`${month}-01`).name,
    dates: [...new Set([...groups.flatMap(({ cells }) => Object.keys(cells)), ...book.laterDates])]
      .filter(inMonth)
      .sort(),
    groups,
    instruments: instruments.filter((row) => row.month ?? Object.keys(row.cells).length > 0),
    calendar: shown ? calendarOf(book, today, shown) : null,
    blankDates: book.blankDates,
  };
}
