// The quarter's book with today's live figures added.
import { groupBy } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import { worstOf, type OutlookState } from '../../obligations/forecast/types';
import type { IsoDate, Period } from '../../market/dates';
import { groupCell, instrumentCell, type Cell } from './cells';
import { periodBook, type QuarterBook, type SubjectBook, type SchemeBook } from './quarter-book';
import { evidenceOf } from '../../desk/evidence';
import { figuresOf } from '../../obligations/evidence';
import { added, hoursOf, ratiosOf, passesOf, type Passes } from '../../obligations/sums';
import type { SchemeDay, SchemeTerms } from '../../obligations/results';
import {
  ratioStanding,
  timeStanding,
  everyDayState,
  type TimeStanding,
  type RatioStanding,
} from './standings';
import { schemeKey, termsOf, periodOf, labelOf } from '../../obligations/periods';
import type { Steps } from '../../base/steps';

/** `open` while some of the scheme's window is still to come. */
export type LiveDay = SchemeDay & { open: boolean };

export type DatedCells = Record<IsoDate, Cell & { open?: boolean }>;

/** An instrument or a group under one scheme, in the period that holds the month asked for. */
export interface SubjectToDate extends Pick<SubjectBook, 'subject' | 'description' | 'group'> {
  /** Null where the scheme does not judge it, or has nothing to judge it against. */
  state: OutlookState | null;
  /** Only for an instrument that is judged by its total time. */
  time: TimeStanding | null;
  ratio: RatioStanding;
  /** Of the days that are over. */
  passes: Passes;
  /** The whole quarter's. None where only the standings were asked for. */
  cells: DatedCells;
}

export interface SchemeToDate extends SchemeTerms {
  key: string;
  label: string;
  period: string;
  /** The worst of its subjects'. */
  state: OutlookState | null;
  /** By group. */
  instruments: SubjectToDate[];
  groups: SubjectToDate[];
}

export function* liveDays(desk: Desk): Steps<LiveDay[]> {
  const days: LiveDay[] = [];
  for (const isin of desk.terms.keys()) {
    for (const evidence of evidenceOf(desk, isin))
      days.push({ ...figuresOf(evidence), open: evidence.quoting.untilUs < evidence.obligation.window.toUs });
    yield;
  }
  return days;
}

function worstKnown(rows: readonly { state: OutlookState | null }[]): OutlookState | null {
  const states = rows.flatMap(({ state }) => state ?? []);
  const worst = states.length > 0 ? worstOf(states) : null;
  // What is not judged may yet be missed.
  return states.length < rows.length && worst !== 'lost' && worst !== 'atRisk' ? null : worst;
}

function* subjectsToDate(
  scheme: SchemeBook,
  today: readonly LiveDay[],
  period: Period,
  of: 'instruments' | 'groups',
  withCells: boolean,
): Steps<SubjectToDate[]> {
  const isGroup = of === 'groups';
  const live = groupBy(today, (day) => (isGroup ? day.group : day.isin));
  const booked = new Set(scheme[of].map(({ subject }) => subject));
  // One that is obligated today alone is in no book.
  const fresh = [...live]
    .filter(([subject]) => !booked.has(subject))
    .map(([subject, [{ description, group }]]): SubjectBook => ({
      subject,
      description: isGroup ? group : description,
      group,
      periods: {},
      cells: {},
    }));

  const subjects: SubjectToDate[] = [];
  for (const { periods, cells, ...about } of [...scheme[of], ...fresh]) {
    yield;
    const days = live.get(about.subject);
    const inPeriod = days?.filter(({ date }) => period.first <= date && date <= period.last) ?? [];
    if (!periods[period.name] && inPeriod.length === 0) continue;
    const book = periods[period.name] ?? periodBook([], []);
    const open = days?.some((day) => day.open) ?? false;
    const [over, inProgress] = open ? [[], inPeriod] : [inPeriod, []];
    // A period goes by the pass mark of its last day.
    const mark = book.laterDays === 0 && inPeriod[0] ? inPeriod[0].passMark : book.passMark;
    const ratio = ratioStanding(
      added(book.ratios, ratiosOf(over)),
      ratiosOf(inProgress),
      book.laterDays,
      isGroup ? mark : null,
    );
    const passes = added(book.passes, passesOf(over));
    const timed = scheme.judgedBy === 'totalTime' && !isGroup;
    const time = timed
      ? timeStanding(added(book.hours, hoursOf(over)), hoursOf(inProgress), book.laterHours)
      : null;
    const daily = scheme.judgedBy === 'everyDay' && isGroup;
    const state = daily ? everyDayState(passes, passesOf(inProgress), book.laterDays) : (time ?? ratio).state;
    const todays = withCells &&
      days && { [days[0].date]: { ...(isGroup ? groupCell : instrumentCell)(days), open } };
    subjects.push({ ...about, state, time, ratio, passes, cells: withCells ? { ...cells, ...todays } : {} });
  }
  return subjects;
}

/** By period and kind of subject. `today` is null for a period that does not hold it. */
type KeptSubjects = Map<string, { today: readonly LiveDay[] | null; subjects: SubjectToDate[] }>;

// The rebate asks every few seconds about each month of the quarter, and only the last one moves.
const keptStandings = new WeakMap<SchemeBook, KeptSubjects>();

/** Each scheme, in its period that holds `month`. */
export function* schemesToDate(
  book: QuarterBook,
  today: readonly LiveDay[],
  month: string,
  { withCells = true } = {},
): Steps<SchemeToDate[]> {
  const live = groupBy(today, schemeKey);
  const fresh = [...live]
    .filter(([key]) => !book.schemes.some((it) => schemeKey(it) === key))
    .map(([, [day]]) => ({ ...termsOf(day), instruments: [], groups: [] }));
  const all = [...book.schemes, ...fresh];
  const schemes: SchemeToDate[] = [];
  for (const scheme of all) {
    const key = schemeKey(scheme);
    const period = periodOf(scheme.judgedOver, `${month}-01`);
    const days = live.get(key) ?? [];
    const basis = days.some(({ date }) => period.first <= date && date <= period.last) ? today : null;
    const subjects = function* (of: 'instruments' | 'groups'): Steps<SubjectToDate[]> {
      if (withCells) return yield* subjectsToDate(scheme, days, period, of, true);
      const kept: KeptSubjects = keptStandings.get(scheme) ?? new Map();
      keptStandings.set(scheme, kept);
      const known = kept.get(period.name + of);
      if (known?.today === basis) return known.subjects;
      const found = yield* subjectsToDate(scheme, days, period, of, false);
      kept.set(period.name + of, { today: basis, subjects: found });
      return found;
    };
    const members = groupBy(yield* subjects('instruments'), (row) => row.group);
    const groups = (yield* subjects('groups')).map((row) =>
      scheme.judgedBy === 'totalTime' ? { ...row, state: worstKnown(members.get(row.group) ?? []) } : row,
    );
    if (groups.length === 0) continue;
    const instruments = [...members.values()].flat();
    schemes.push({
      ...termsOf(scheme),
      key,
      label: labelOf(scheme, all),
      period: period.name,
      state: worstKnown(groups),
      instruments,
      groups,
    });
  }
  return schemes;
}
