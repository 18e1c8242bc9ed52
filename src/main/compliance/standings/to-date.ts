// The figures that join the quarter's past with the live desk.
import type { EditsView, EscalationView } from '../../../shared/compliance/standings/api';
import type { Desk } from '../../../shared/desk/desk';
import { worstOf, type OutlookState } from '../../../shared/obligations/forecast/types';
import { addDays, monthOf, quarterOf, type IsoDate } from '../../../shared/market/dates';
import type { ObligationVerdict } from '../../../shared/obligations/results';
import { escalation } from '../../../shared/compliance/conduct/escalation';
import { activityOf, quarterEdits } from '../../../shared/compliance/conduct/quarter-edits';
import { rebateOf, type Rebate } from '../../../shared/compliance/standings/rebate';
import {
  liveDays,
  schemesToDate,
  type LiveDay,
  type SchemeToDate,
} from '../../../shared/compliance/standings/to-date';
import { rulebooksOn } from '../../../shared/rulebook/day-rules';
import type { Rulebook } from '../../../shared/rulebook/schema';
import type { PastQuarter } from '../history/readers';
import type { AsOf } from '../history/as-of';
import { groupBy } from '../../../shared/base/collections';
import { classesIn, groupOfClass } from '../../../shared/rulebook/classes';
import { countsForRebate } from '../../../shared/rulebook/rebate-schemes';
import type { Steps } from '../../../shared/base/steps';

/** As long as records must be kept. */
const LADDER_MONTHS = 60;

export interface QuarterToDate {
  past: PastQuarter;
  /** Null, and `today` empty, for another quarter than the desk's. */
  desk: Desk | null;
  today: LiveDay[];
  /** The quarter's last day so far. */
  date: IsoDate;
}

export function monthsBetween(from: IsoDate, to: IsoDate): string[] {
  const months: string[] = [];
  for (let month = monthOf(from); month.first <= to; month = monthOf(addDays(month.last, 1)))
    months.push(month.name);
  return months;
}

function rulebooksAt({ desk, facts }: AsOf, date: IsoDate): Rulebook[] {
  return desk?.date === date ? desk.state.rules.rulebooks : rulebooksOn(facts.library(date), date);
}

/** Conduct is judged for the firm as a whole, by the first market that has the rule. */
export function conductRule<Name extends 'escalation' | 'sustainableEdits' | 'orderCounts'>(
  asOf: AsOf,
  date: IsoDate,
  name: Name,
): Rulebook[Name] | undefined {
  return rulebooksAt(asOf, date).find((it) => it[name])?.[name];
}

export async function quarterToDate(asOf: AsOf, month: string): Promise<QuarterToDate> {
  const { history } = asOf;
  const { first, last } = quarterOf(`${month}-01`);
  const asked = history.requireDate();
  const past = await history.quarterWith(first);
  // A new day opened meanwhile, so the one before it is in neither part.
  if (history.date !== asked) return quarterToDate(asOf, month);
  const desk = first <= asked && asked <= last && asOf.desk?.date === asked ? asOf.desk : null;
  const today = desk ? await asOf.station.turns.run(liveDays(desk)) : [];
  return { past, desk, today, date: asked < last ? asked : last };
}

export function editsOf(asOf: AsOf, { past, desk, date }: QuarterToDate): EditsView {
  const quarter = quarterOf(date).name;
  const factor = conductRule(asOf, date, 'sustainableEdits')?.factor ?? null;
  const peers = asOf.facts.of('peerEdits').map(({ body }) => body.peers);
  const activity = [...past.activity, ...(desk ? activityOf(desk) : [])];
  return {
    quarter,
    factor,
    markets: factor ? quarterEdits(activity, quarter, peers, factor) : [],
    daysWithoutEdits: factor ? past.daysWithoutEdits : 0,
  };
}

/** Each scheme in each of its periods that have begun, oldest first. */
function* periodsSoFar({ past: { book }, today, date }: QuarterToDate): Steps<SchemeToDate[]> {
  const all: SchemeToDate[] = [];
  for (const month of monthsBetween(quarterOf(date).first, date))
    all.push(...(yield* schemesToDate(book, today, month, { withCells: false })));
  return Array.from(groupBy(all, ({ key, period }) => key + period).values(), ([first]) => first);
}

/** A market that judges edits pays a rebate, which another market's schemes cannot lose. */
function payingMarkets(asOf: AsOf, date: IsoDate): string[] {
  return rulebooksAt(asOf, date).flatMap((it) => (it.sustainableEdits ? it.market : []));
}

async function rebatePeriods(asOf: AsOf, toDate: QuarterToDate): Promise<SchemeToDate[]> {
  const rulebooks = rulebooksAt(asOf, toDate.date);
  const periods = await asOf.station.turns.run(periodsSoFar(toDate));
  return periods.filter(({ market, scheme }) =>
    rulebooks.every((it) => it.market !== market || countsForRebate(it, scheme)),
  );
}

function* firmMonths(toDate: QuarterToDate): Steps<{ month: string; state: OutlookState }[]> {
  const periods = yield* periodsSoFar(toDate);
  return monthsBetween(quarterOf(toDate.date).first, toDate.date).map((month) => ({
    month,
    state: worstOf(
      periods.filter(({ period }) => period === month).map(({ state }) => state ?? 'undetermined'),
    ),
  }));
}

function rebateBy(periods: SchemeToDate[], toDate: QuarterToDate, edits: EditsView | null): Rebate {
  const { book } = toDate.past;
  return rebateOf({
    quarter: quarterOf(toDate.date).name,
    periods,
    over: book.laterDates.length === 0 && toDate.today.every(({ open }) => !open),
    edits: edits?.markets ?? [],
    blankDays: book.blankDates.length,
    daysWithoutEdits: edits?.daysWithoutEdits ?? 0,
  });
}

/** Where no market judges edits, all stand in. */
export async function rebateToDate(asOf: AsOf, toDate: QuarterToDate): Promise<Rebate> {
  const all = await rebatePeriods(asOf, toDate);
  const paying = payingMarkets(asOf, toDate.date);
  const own = all.filter(({ market }) => paying.includes(market));
  return rebateBy(own.length > 0 ? own : all, toDate, editsOf(asOf, toDate));
}

/** By group. A market that does not judge edits goes by its own schemes alone. */
export async function groupRebates(asOf: AsOf, toDate: QuarterToDate): Promise<Map<string, Rebate>> {
  const paying = payingMarkets(asOf, toDate.date);
  const classes = classesIn(rulebooksAt(asOf, toDate.date));
  const rebates = new Map<string, Rebate>();
  const together = groupBy(await rebatePeriods(asOf, toDate), ({ market }) =>
    paying.includes(market) ? null : market,
  );
  for (const [alone, periods] of together) {
    const rebate = rebateBy(periods, toDate, alone === null ? editsOf(asOf, toDate) : null);
    const own = classes.filter(({ rulebook }) => periods.some(({ market }) => market === rulebook.market));
    for (const group of own.map(groupOfClass)) rebates.set(group, rebate);
  }
  return rebates;
}

const VERDICTS: Partial<Record<OutlookState, ObligationVerdict>> = {
  met: 'met',
  secured: 'met',
  lost: 'missed',
};

export async function escalationOf(asOf: AsOf): Promise<EscalationView> {
  const { history } = asOf;
  const date = history.requireDate();
  const first = history.firstDate ?? date;
  const beforeQuarter = addDays(quarterOf(date).first, -1);
  const earlier = monthsBetween(first, beforeQuarter).slice(-LADDER_MONTHS);
  const [before, toDate] = await Promise.all([
    earlier.length > 0 ? history.kept('monthVerdicts', earlier, beforeQuarter) : [],
    quarterToDate(asOf, monthOf(date).name),
  ]);
  const running = (month: string): boolean =>
    toDate.past.book.laterDates.some((later) => later.startsWith(month)) ||
    toDate.today.some((day) => day.open && day.date.startsWith(month));
  const within = (await asOf.station.turns.run(firmMonths(toDate)))
    .filter(({ month, state }) => month >= monthOf(first).name && (state === 'lost' || !running(month)))
    .map(({ month, state }) => ({ month, verdict: VERDICTS[state] ?? 'undetermined' }));
  const months = [...before, ...within];
  const rules = conductRule(asOf, date, 'escalation') ?? null;
  return {
    rules,
    months,
    ladder:
      rules &&
      escalation(
        months.map(({ verdict }) => verdict),
        rules,
      ),
  };
}
