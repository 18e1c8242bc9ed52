// How good the cap estimate is, on seeds that its constants were not tuned on. The estimates are `backtest`'s.
import { getOrCreate, groupBy } from '../../src/shared/base/collections';
import type { QuoteChange } from '../../src/shared/market/quote';
import { MINUTE_US } from '../../src/shared/market/time';
import {
  backtest,
  scoreOf,
  type PastEstimate,
  type StudiedDay,
} from '../../src/shared/obligations/forecast/backtest';
import { BookLog } from '../../src/shared/obligations/forecast/book-log';
import { SCORED_AT, withReport } from '../../src/shared/obligations/forecast/calibration-sample';
import { shareText } from '../../src/shared/obligations/forecast/score-words';
import { obligationsOn } from '../../src/shared/obligations/obligation';
import { fromWireSide } from '../../src/shared/protocol/fields';
import { BUILT_IN_RULES, rulesOn } from '../../src/shared/rulebook/day-rules';
import { Diary } from '../../src/venue/diary';
import { bookUpdateOf } from '../../src/venue/engine/publish';
import type { Scenario } from '../../src/venue/venue';
import { otherMarket, type SimulatedDay } from './other-markets';

const HISTORY_DAYS = 5;
const DAYS = HISTORY_DAYS + 10;
const FIRM = 'FIRM';

type Day = SimulatedDay & { own?: Map<string, QuoteChange[]> };

/** The practice venue alone, with the simulated colleague quoting for the firm. */
function* practiceMarket(seed: number, scenario: Scenario): Generator<Day> {
  const participants = [{ participant: FIRM, secret: '' }];
  const diary = new Diary({
    seed,
    date: '2022-03-01',
    library: BUILT_IN_RULES,
    participants,
    colleague: true,
    scenario,
  });
  for (let days = 0; days < DAYS; days++, diary.openNextDay()) {
    const { market } = diary.day;
    const day: Required<Day> = { date: market.rules.date, books: [], report: [], own: new Map() };
    for (let atUs = market.phaseStartUs('offer'); atUs <= market.endUs; atUs += MINUTE_US) {
      diary.day.runUntil(atUs);
      day.books.push(...market.visibleBooks().map((book) => bookUpdateOf(book, atUs)));
    }
    for (const report of market.feed.reportsOf(FIRM)) {
      if (report.kind === 'venueReport') day.report = report.rows;
      if (report.kind !== 'quote') continue;
      const [bid, ask] = [report.bid, report.ask].map((side) =>
        report.state === 'live' ? fromWireSide(side) : null,
      );
      getOrCreate(day.own, report.isin, () => []).push({ ...report, atUs: report.venueUs, bid, ask });
    }
    yield day;
  }
}

const seeds = (first: number, count: number) => Array.from({ length: count }, (_, at) => first + at);

const MARKETS: Record<string, Iterable<Day>[]> = {
  'Practice market': seeds(401, 3).map((seed) => practiceMarket(seed, {})),
  'Makers outside the best five': [practiceMarket(404, { wideOutsiders: true })],
  'Afternoon change of regime': [practiceMarket(405, { afternoonShift: true })],
  'Markets drawn at random': seeds(501, 12).map((seed) => otherMarket(seed, DAYS)),
};

function studied({ date, books, report, own }: Day): StudiedDay {
  const obligations = groupBy(obligationsOn(rulesOn(BUILT_IN_RULES, date)), (it) => it.listing.isin);
  const caps = [...groupBy(books, (book) => book.isin)].flatMap(([isin, updates]) => {
    const its = obligations.get(isin);
    if (!its) return [];
    const log = new BookLog(its, own?.get(isin) ?? [], its[0].listing.instantOf(SCORED_AT));
    for (const book of updates) log.add(book);
    const rows = report.filter((row) => row.isin === isin);
    return log.finish().map((it) => ({ ...it, sample: withReport(it.sample, rows) }));
  });
  return { date, caps };
}

function summaryOf(runs: PastEstimate[][]) {
  const { caps, inside, below, width, error, previousError, errorRatio } = scoreOf(runs.flat());
  const each = runs.map(scoreOf);
  const range = (values: number[], words: (value: number) => string) =>
    `${words(Math.min(...values))} to ${words(Math.max(...values))}`;
  return {
    caps,
    error: shareText(error, 1),
    "yesterday's": shareText(previousError, 1),
    'ratio (≤ 0.3)': errorRatio.toFixed(2),
    'in band (90%)': shareText(inside / caps, 1),
    below: shareText(below / caps, 1),
    'width (≤ 20%)': shareText(width, 1),
    'ratio by seed': range(
      each.map((it) => it.errorRatio),
      (it) => it.toFixed(2),
    ),
    'in band by seed': range(
      each.map((it) => it.inside / it.caps),
      (it) => shareText(it),
    ),
    'width by seed': range(
      each.map((it) => it.width),
      (it) => shareText(it),
    ),
  };
}

export function benchEstimate() {
  const rows = Object.entries(MARKETS).flatMap(([name, markets]) => {
    const runs = markets.map((market) => Array.from(market, studied));
    return [true, false].map((history) => [
      `${name}, ${history ? 'with' : 'no'} reports`,
      summaryOf(runs.map((days) => backtest(days, { history, from: days[HISTORY_DAYS].date }))),
    ]);
  });
  console.table(Object.fromEntries(rows));
}
