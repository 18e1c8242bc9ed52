// The quarter's book with today's live figures added.
import { groupBy } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import { worstOf, type OutlookState } from '../../obligations/forecast/types';
import type { IsoDate } from '../../market/dates';
import type { DayResult } from '../../obligations/results';
import { groupCell, instrumentCell, type Cell } from './cells';
import type { GroupBook, InstrumentBook, QuarterBook } from './quarter-book';
import { monthStanding, quarterStanding, type MonthStanding, type QuarterStanding } from './standings';
import { dayEvidenceOf } from '../../desk/evidence';
import { figuresOf } from '../../obligations/evidence';
import { added, hoursOf, meanOf, ratiosOf, type Bounds } from '../../obligations/sums';

/** `open` while some of the instrument's window is still to come. */
export type LiveDay = DayResult & { open: boolean };

export type DatedCells = Record<IsoDate, Cell & { open?: boolean }>;

export interface InstrumentToDate extends Pick<InstrumentBook, 'isin' | 'description' | 'group'> {
  /** Null where it has no Strategy to meet in the month. */
  month: MonthStanding | null;
  /** The mean of its daily Commitments ratios in the quarter. */
  ratio: Bounds | null;
  /** The month's. */
  cells: DatedCells;
}

export interface GroupToDate {
  group: string;
  quarter: QuarterStanding;
  cells: DatedCells;
}

export function liveDays(desk: Desk): LiveDay[] {
  return dayEvidenceOf(desk).instruments.map((evidence) => ({
    ...figuresOf(evidence),
    open: evidence.quoting.untilUs < evidence.obligation.window.toUs,
  }));
}

function withToday(cells: DatedCells, today: LiveDay | undefined): DatedCells {
  return today ? { ...cells, [today.date]: { ...instrumentCell(today), open: today.open } } : cells;
}

export function quarterCells(book: QuarterBook, today: readonly LiveDay[], isin: string): DatedCells {
  const months = Object.values(book.instruments.find((it) => it.isin === isin)?.months ?? {});
  const cells = Object.fromEntries(months.flatMap((month) => Object.entries(month.cells)));
  return withToday(
    cells,
    today.find((day) => day.isin === isin),
  );
}

function instrumentToDate(book: InstrumentBook, today: LiveDay | undefined, month: string): InstrumentToDate {
  const { isin, description, group } = book;
  const { past, later, cells } = book.months[month] ?? { past: hoursOf([]), later: hoursOf([]), cells: {} };
  const inMonth = today?.date.startsWith(month) ? [today] : [];
  const over = hoursOf(inMonth.filter((day) => !day.open));
  const standing = monthStanding(added(past, over), hoursOf(inMonth.filter((day) => day.open)), later);
  const { range } = meanOf(added(book.quarter, ratiosOf(today && !today.open ? [today] : [])));
  return {
    isin,
    description,
    group,
    month: standing.requiredSeconds > 0 ? standing : null,
    ratio: range,
    cells: withToday(cells, inMonth[0]),
  };
}

/** By group. One that is obligated today alone is in no book. */
export function instrumentsToDate(
  book: QuarterBook,
  today: readonly LiveDay[],
  month: string,
): InstrumentToDate[] {
  const live = new Map(today.map((day) => [day.isin, day]));
  const booked = new Set(book.instruments.map(({ isin }) => isin));
  const fresh = today
    .filter(({ isin }) => !booked.has(isin))
    .map(({ isin, description, group }) => ({
      isin,
      description,
      group,
      months: {},
      quarter: ratiosOf([]),
    }));
  const rows = [...book.instruments, ...fresh].map((it) => instrumentToDate(it, live.get(it.isin), month));
  return [...groupBy(rows, (row) => row.group).values()].flat();
}

function groupToDate(book: GroupBook, today: readonly [LiveDay, ...LiveDay[]] | undefined): GroupToDate {
  const { group, past, laterDays, passMark, cells } = book;
  if (!today) return { group, cells, quarter: quarterStanding(past, ratiosOf([]), laterDays, passMark) };
  const open = today.some((day) => day.open);
  const [over, inProgress] = open ? [[], today] : [today, []];
  // The quarter goes by the pass mark of its last day.
  const mark = laterDays > 0 ? passMark : today[0].passMark;
  return {
    group,
    quarter: quarterStanding(added(past, ratiosOf(over)), ratiosOf(inProgress), laterDays, mark),
    cells: { ...cells, [today[0].date]: { ...groupCell(today), open } },
  };
}

export function groupsToDate(book: QuarterBook, today: readonly LiveDay[]): GroupToDate[] {
  const live = groupBy(today, (day) => day.group);
  const fresh = [...live.keys()]
    .filter((group) => !book.groups.some((it) => it.group === group))
    .map((group) => ({ group, passMark: null, past: ratiosOf([]), laterDays: 0, cells: {} }));
  return [...book.groups, ...fresh].map((it) => groupToDate(it, live.get(it.group)));
}

/** The firm's Strategy for one month, and the instruments that are in that state. */
export interface FirmMonth {
  month: string;
  state: OutlookState;
  instruments: string[];
}

export function firmMonth(book: QuarterBook, rows: readonly InstrumentToDate[], month: string): FirmMonth {
  const byClass = book.classVerdicts[month];
  if (byClass) {
    const going = rows.some((row) => row.month?.daysLeft);
    const states = { met: going ? 'onCourse' : 'met', missed: 'lost', undetermined: 'undetermined' } as const;
    return {
      month,
      state: worstOf(rows.flatMap(({ group }) => (byClass[group] ? states[byClass[group]] : []))),
      instruments: [],
    };
  }
  const state = worstOf(rows.flatMap((row) => row.month?.state ?? []));
  const instruments = rows.filter((row) => row.month?.state === state).map((row) => row.description);
  return { month, state, instruments };
}
