// A quarter's scored days, summed once, so that adding today's live figures costs little.
import { groupBy } from '../../base/collections';
import { monthOf, type IsoDate } from '../../market/dates';
import { evaluationOf } from '../../obligations/periods';
import type { DayResult, ObligationVerdict } from '../../obligations/results';
import { groupCell, instrumentCell, type Cell, type Days } from './cells';
import { hoursOf, ratiosOf, type Hours, type Ratios } from '../../obligations/sums';

export interface InstrumentBook {
  isin: string;
  description: string;
  group: string;
  months: Record<string, { past: Hours; later: Hours; cells: Record<IsoDate, Cell> }>;
  quarter: Ratios;
}

export interface GroupBook {
  group: string;
  passMark: number | null;
  past: Ratios;
  laterDays: number;
  cells: Record<IsoDate, Cell>;
}

export interface QuarterBook {
  instruments: InstrumentBook[];
  groups: GroupBook[];
  /** Past days of which nothing is known. */
  blankDates: IsoDate[];
  laterDates: IsoDate[];
  /** The past days' verdict, by month and group, where the rulebook asks only for a number of instruments in each class. */
  classVerdicts: Record<string, Record<string, ObligationVerdict>>;
}

function byDate(days: readonly DayResult[]): Map<IsoDate, Days> {
  return groupBy(days, (day) => day.date);
}

/** The firm misses a month when any instrument does, or any class on a day where the rulebook counts by class. */
export function firmVerdict(days: DayResult[]): ObligationVerdict {
  const { first, last } = monthOf(days[0]?.date ?? '2000-01-01');
  const { classes, months } = evaluationOf(days, { from: first, to: last });
  const verdicts = (classes ?? months).map(({ verdict }) => verdict ?? 'undetermined');
  return (['missed', 'undetermined', 'met'] as const).find((it) => verdicts.includes(it)) ?? 'undetermined';
}

function recordOf<Value>(groups: Map<string, Days>, valueOf: (days: Days) => Value): Record<string, Value> {
  return Object.fromEntries(Array.from(groups, ([key, days]) => [key, valueOf(days)]));
}

function byMonth(days: readonly DayResult[]): Map<string, Days> {
  return groupBy(days, (day) => day.date.slice(0, 7));
}

/** `days` are in date order; those after `through` are still to come. */
export function quarterBook(days: readonly DayResult[], through: IsoDate): QuarterBook {
  const past = (rows: readonly DayResult[]): DayResult[] => rows.filter((day) => day.date <= through);
  const later = (rows: readonly DayResult[]): DayResult[] => rows.filter((day) => day.date > through);
  const instrumentBook = (rows: Days): InstrumentBook => ({
    isin: rows[0].isin,
    description: rows[0].description,
    group: rows[0].group,
    months: recordOf(byMonth(rows), (month) => ({
      past: hoursOf(past(month)),
      later: hoursOf(later(month)),
      cells: recordOf(byDate(past(month)), ([day]) => instrumentCell(day)),
    })),
    quarter: ratiosOf(past(rows)),
  });
  const groupBook = (rows: Days): GroupBook => ({
    group: rows[0].group,
    passMark: rows.at(-1)?.passMark ?? null,
    past: ratiosOf(past(rows)),
    laterDays: byDate(later(rows)).size,
    cells: recordOf(byDate(past(rows)), groupCell),
  });
  const blank = [...byDate(past(days))].filter(([, rows]) => rows.every((day) => day.source === 'none'));
  const byClass = past(days).filter((day) => day.strategy.minInstruments !== undefined);
  return {
    instruments: [...groupBy(days, (day) => day.isin).values()].map(instrumentBook),
    groups: [...groupBy(days, (day) => day.group).values()].map(groupBook),
    blankDates: blank.map(([date]) => date),
    laterDates: [...byDate(later(days)).keys()],
    classVerdicts: recordOf(byMonth(byClass), (month) =>
      recordOf(
        groupBy(month, (day) => day.group),
        (rows) => firmVerdict([...rows]),
      ),
    ),
  };
}
