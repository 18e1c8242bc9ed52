import type { GroupRow, PeriodsView, SchemeSummary } from './api';
import { sum } from '../../base/collections';
import { quarterOf } from '../../market/dates';
import type { QuarterBook } from './quarter-book';
import { schemesToDate, type LiveDay, type SubjectToDate, type SchemeToDate } from './to-date';
import type { Steps } from '../../base/steps';

function owedSeconds(rows: readonly SubjectToDate[]): GroupRow['owedSeconds'] {
  return {
    certain: sum(rows, (row) => Math.max(0, -(row.time?.bankedSeconds.atBest ?? 0))),
    atWorst: sum(rows, (row) => Math.max(0, -(row.time?.bankedSeconds.certain ?? 0))),
  };
}

/** `asked` names a scheme by its key, and a group or an instrument of it. The first of each stands in. */
export function* periodsView(
  book: QuarterBook,
  today: readonly LiveDay[],
  month: string,
  asked: { scheme?: string; scope?: string } = {},
): Steps<Omit<PeriodsView, 'warnings'>> {
  const schemes = yield* schemesToDate(book, today, month);
  const shown = schemes.find(({ key }) => key === asked.scheme) ?? schemes[0];
  const { instruments = [], groups = [] } = shown ?? {};
  const instrument = instruments.find(({ subject }) => subject === asked.scope);
  const scope = instrument ?? groups.find(({ subject }) => subject === asked.scope) ?? groups[0];
  const { laterDates, blankDates } = book;
  const inMonth = (date: string): boolean => date.startsWith(month);
  const summary = ({ instruments: _, groups: __, ...rest }: SchemeToDate): SchemeSummary => rest;
  return {
    month,
    quarter: quarterOf(`${month}-01`).name,
    dates: [...new Set([...groups.flatMap(({ cells }) => Object.keys(cells)), ...laterDates])]
      .filter(inMonth)
      .sort(),
    schemes: schemes.map(summary),
    shown: shown ? summary(shown) : null,
    groups: groups.map((row) => ({
      ...row,
      owedSeconds: owedSeconds(instruments.filter(({ group }) => group === row.group)),
    })),
    instruments: instruments.map((row) => ({
      ...row,
      cells: Object.fromEntries(Object.entries(row.cells).filter(([date]) => inMonth(date))),
    })),
    calendar: scope
      ? {
          scope: scope.subject,
          title: scope.description,
          isin: instrument?.subject ?? null,
          cells: scope.cells,
          laterDates,
        }
      : null,
    blankDates,
  };
}
