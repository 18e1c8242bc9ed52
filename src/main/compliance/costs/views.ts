// Past days come from a worker and today from the desk, in steps, so that no quote waits for this screen.
import { feeTermsIn } from '../../../shared/audit/firm-log/fee-terms';
import { groupBy } from '../../../shared/base/collections';
import type { Steps } from '../../../shared/base/steps';
import * as api from '../../../shared/compliance/costs/api';
import { costRows, type QuarterCosts } from '../../../shared/compliance/costs/statement';
import { worthOfToday } from '../../../shared/compliance/costs/worth';
import { schemesToDate } from '../../../shared/compliance/standings/to-date';
import { addDays, monthOf, quarterOf, type IsoDate, type Period } from '../../../shared/market/dates';
import type { Obligation } from '../../../shared/obligations/obligation';
import { markedFills, quotedByGroup } from '../../../shared/trading/costs/mark-outs';
import type { HorizonMinutes } from '../../../shared/trading/costs/slice';
import {
  addDay,
  breakdownOf,
  MOST_FILLS_LISTED,
  newFillBook,
  NO_TOTALS,
  plus,
  type FillBook,
} from '../../../shared/trading/costs/totals';
import type { Station } from '../../core/station';
import { asOfEachWindow, type AsOf } from '../history/as-of';
import type { FillBooks } from '../history/fill-books';
import type { History } from '../history/history';
import { groupRebates, monthsBetween, quarterToDate, type QuarterToDate } from '../standings/to-date';
import { feesView } from './fees';

const QUARTERS_SHOWN = 8;

type Books = Pick<FillBooks, 'warnings'> & { books: { month: string; book: FillBook }[] };

/** Oldest first. Today has a book of its own, since the others are kept and must not change. */
async function booksOf(asOf: AsOf, { first, last }: Pick<Period, 'first' | 'last'>): Promise<Books> {
  const { history, desk } = asOf;
  const date = history.requireDate();
  const terms = feeTermsIn(asOf.facts);
  const live = desk?.date === date && first <= date && date <= last ? desk : null;
  const through = live ? addDays(date, -1) : last;
  const past =
    through < first ? null : await history.kept('fillBooks', { first, last: through, terms }, through);
  const books = Array.from(past?.byMonth ?? [], ([month, book]) => ({ month, book }));
  if (live) {
    const book = newFillBook();
    await asOf.station.turns.run(live.tallySteps());
    await asOf.station.turns.run(
      addDay(book, { date, fills: markedFills(live), groups: quotedByGroup(live) }, terms),
    );
    books.push({ month: monthOf(date).name, book });
  }
  return { books, warnings: past?.warnings ?? [] };
}

function datesIn(days: Iterable<{ date: IsoDate }>, { first, last }: Period): IsoDate[] {
  return [...new Set(Array.from(days, ({ date }) => date))]
    .filter((date) => first <= date && date <= last)
    .sort();
}

async function markOutsOf(
  asOf: AsOf,
  { month, over, by }: ReturnType<typeof api.markOuts.params.parse>,
): Promise<api.MarkOutsView> {
  const quarter = await booksOf(asOf, quarterOf(`${month}-01`));
  const { books: dated, warnings } =
    over === 'month' || over === 'quarter' ? quarter : await booksOf(asOf, { first: over, last: over });
  const books = dated.flatMap((it) => (over !== 'month' || it.month === month ? it.book : []));
  const byCurrency = groupBy(breakdownOf(books, 'group'), ({ currency }) => currency);
  const fills = by ? [] : books.flatMap(({ latest }) => latest).sort((a, b) => a.atUs - b.atUs);
  return {
    rows: by ? breakdownOf(books, by) : [],
    currencies: Array.from(byCurrency, ([currency, rows]) => ({
      currency,
      totals: rows.map(({ totals }) => totals).reduce(plus, NO_TOTALS),
    })),
    fills: fills.slice(-MOST_FILLS_LISTED).reverse(),
    dates: datesIn(
      quarter.books.flatMap(({ book }) => [...book.days.values()]),
      monthOf(`${month}-01`),
    ).reverse(),
    warnings,
  };
}

interface Quarter {
  costs: QuarterCosts;
  toDate: QuarterToDate;
  warnings: string[];
}

async function quarterWith(asOf: AsOf, month: string): Promise<Quarter> {
  const { books, warnings } = await booksOf(asOf, quarterOf(`${month}-01`));
  const toDate = await quarterToDate(asOf, month);
  const rebates = await groupRebates(asOf, toDate);
  const days = books.flatMap(({ book }) => [...book.days.values()]);
  const costs = { date: toDate.date, days, terms: feeTermsIn(asOf.facts) };
  return { costs: { ...costs, rebateOf: (group) => rebates.get(group) }, toDate, warnings };
}

function costsView(
  { costs, toDate, warnings }: Quarter,
  period: Period,
  minutes: HorizonMinutes,
): api.CostsView {
  const groups = toDate.past.book.schemes.flatMap((scheme) => scheme.groups);
  const scored = groups.flatMap(({ cells }) => Object.keys(cells).map((date) => ({ date })));
  return {
    period: period.name,
    quarter: quarterOf(period.first).name,
    rows: costRows(costs, period, minutes),
    workingDays: datesIn([...scored, ...costs.days], period).length,
    recordedDays: datesIn(costs.days, period).length,
    warnings,
  };
}

/** One after another, since each may take two threads. */
async function quartersOf(asOf: AsOf, minutes: HorizonMinutes): Promise<api.CostsView[]> {
  const date = asOf.history.requireDate();
  const months = monthsBetween(asOf.history.firstDate ?? date, date);
  const quarters = groupBy(months, (month) => quarterOf(`${month}-01`).name).values();
  const views: api.CostsView[] = [];
  for (const [month] of [...quarters].slice(-QUARTERS_SHOWN)) {
    views.push(costsView(await quarterWith(asOf, month), quarterOf(`${month}-01`), minutes));
  }
  return views;
}

function* securedIn({ past, today, date }: QuarterToDate): Steps<(obligation: Obligation) => boolean> {
  const secured = new Set<string>();
  const schemes = yield* schemesToDate(past.book, today, monthOf(date).name, { withCells: false });
  for (const { market, scheme, groups, instruments } of schemes) {
    for (const { subject, state } of [...groups, ...instruments])
      if (state === 'secured') secured.add([market, scheme, subject].join());
  }
  return ({ listing, scheme }) =>
    [scheme.group, listing.isin].some((subject) => secured.has([listing.market, scheme.id, subject].join()));
}

/** Mark-outs, costs and fees: live, in a replay or in a review of the records. */
export function costViewsFeature(station: Station, { history }: { history: History }): void {
  const { registry, turns } = station;
  const asOfWindow = asOfEachWindow(station, history);

  registry.serve(api.markOuts, (query, { client }) => markOutsOf(asOfWindow(client), query));
  registry.serve(api.monthCosts, async ({ month, minutes }, { client }) =>
    costsView(await quarterWith(asOfWindow(client), month), monthOf(`${month}-01`), minutes),
  );
  registry.serve(api.quarterCosts, ({ minutes }, { client }) => quartersOf(asOfWindow(client), minutes));
  registry.serve(api.worthToday, async ({ minutes }, { client }) => {
    const asOf = asOfWindow(client);
    const { costs, toDate } = await quarterWith(asOf, monthOf(asOf.history.requireDate()).name);
    const secured = await turns.run(securedIn(toDate));
    return toDate.desk && turns.run(worthOfToday(toDate.desk, costs, minutes, secured));
  });
  registry.serve(api.feesOnRecord, (_, { client }) => feesView(asOfWindow(client)));
}
