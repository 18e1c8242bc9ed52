// A quarter's scored days, summed once, so that adding today's live figures costs little.
import { groupBy } from '../../base/collections';
import { monthOf, type IsoDate } from '../../market/dates';
import type { ObligationVerdict, SchemeTerms, SchemeDay } from '../../obligations/results';
import { groupCell, instrumentCell, type Cell } from './cells';
import {
  hoursOf,
  ratiosOf,
  passesOf,
  byDay,
  type Hours,
  type Ratios,
  type Passes,
  type Days,
} from '../../obligations/sums';
import { periodsOf, periodOf, termsOf, schemeKey } from '../../obligations/periods';

export interface PeriodBook {
  hours: Hours;
  laterHours: Hours;
  ratios: Ratios;
  passes: Passes;
  laterDays: number;
  /** Of its last day. */
  passMark: number | null;
}

/** An instrument or a group, under one scheme. */
export interface SubjectBook {
  subject: string;
  description: string;
  group: string;
  /** By the name of the month or the quarter. */
  periods: Record<string, PeriodBook>;
  cells: Record<IsoDate, Cell>;
}

export interface SchemeBook extends SchemeTerms {
  instruments: SubjectBook[];
  groups: SubjectBook[];
}

export interface QuarterBook {
  schemes: SchemeBook[];
  /** Past days of which nothing is known. */
  blankDates: IsoDate[];
  laterDates: IsoDate[];
}

/** The firm misses a month when any instrument or group does, under a scheme that is judged by the month. */
export function firmVerdict(days: readonly SchemeDay[]): ObligationVerdict {
  const { first, last } = monthOf(days[0]?.date ?? '2000-01-01');
  const periods = periodsOf(
    days.filter((day) => day.judgedOver === 'month'),
    { from: first, to: last },
  );
  const verdicts = periods.map(({ verdict }) => verdict ?? 'undetermined');
  return (['missed', 'undetermined', 'met'] as const).find((it) => verdicts.includes(it)) ?? 'undetermined';
}

export function periodBook(past: readonly SchemeDay[], later: readonly SchemeDay[]): PeriodBook {
  return {
    hours: hoursOf(past),
    laterHours: hoursOf(later),
    ratios: ratiosOf(past),
    passes: passesOf(past),
    laterDays: byDay(later).length,
    passMark: (later.at(-1) ?? past.at(-1))?.passMark ?? null,
  };
}

/** `days` are in date order; those after `through` are still to come. */
export function quarterBook(days: readonly SchemeDay[], through: IsoDate): QuarterBook {
  const past = (rows: readonly SchemeDay[]): SchemeDay[] => rows.filter((day) => day.date <= through);
  const later = (rows: readonly SchemeDay[]): SchemeDay[] => rows.filter((day) => day.date > through);

  const subjectBook = (
    rows: Days,
    subject: string,
    description: string,
    cellOf: (days: Days) => Cell,
  ): SubjectBook => {
    const [{ group, judgedOver }] = rows;
    const periods = judgedOver === 'quarter' ? [rows] : groupBy(rows, (day) => day.date.slice(0, 7)).values();
    return {
      subject,
      description,
      group,
      periods: Object.fromEntries(
        Array.from(periods, (own) => [
          periodOf(judgedOver, own[0].date).name,
          periodBook(past(own), later(own)),
        ]),
      ),
      cells: Object.fromEntries(byDay(past(rows)).map((own) => [own[0].date, cellOf(own)])),
    };
  };
  const schemeBook = (rows: Days): SchemeBook => ({
    ...termsOf(rows.at(-1) ?? rows[0]),
    instruments: Array.from(
      groupBy(rows, (day) => day.isin),
      ([isin, own]) => subjectBook(own, isin, own[0].description, instrumentCell),
    ),
    groups: Array.from(
      groupBy(rows, (day) => day.group),
      ([group, own]) => subjectBook(own, group, group, groupCell),
    ),
  });

  const blank = byDay(past(days)).filter((rows) => rows.every((day) => day.source === 'none'));
  return {
    schemes: Array.from(groupBy(days, schemeKey).values(), schemeBook),
    blankDates: blank.map(([{ date }]) => date),
    laterDates: byDay(later(days)).map(([{ date }]) => date),
  };
}
