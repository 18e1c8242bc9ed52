// Simulated markets that share nothing with the practice venue but its scorekeeper. The seed draws a market's whole
// nature: how many dealers, how alike and how steady they are, their sizes and hours, and the shape of its day.
import { groupBy, sum } from '../../src/shared/base/collections';
import type { IsoDate } from '../../src/shared/market/dates';
import { priceDirection, type BookSide, type QuoteSide } from '../../src/shared/market/quote';
import { MINUTE_US } from '../../src/shared/market/time';
import { formatMicros, MICROS } from '../../src/shared/market/units';
import { largestMinSize, obligationsOf, widestWindow } from '../../src/shared/obligations/obligation';
import { BOOK_DEPTH, type BookUpdate, type Levels } from '../../src/shared/protocol/market-data';
import type { VenueFigures } from '../../src/shared/protocol/reports';
import { rulesOn } from '../../src/shared/rulebook/day-rules';
import { listingsOn, type Listing } from '../../src/shared/rulebook/listing';
import { nextTradingDay } from '../../src/shared/rulebook/trading-days';
import { Random } from '../../src/venue/random';
import { Scorekeeper } from '../../src/venue/scorekeeper';
import { libraryOf } from '../support/library';

const LIBRARY = libraryOf([
  ...['FI4000507231', 'FI4000415153', 'FI4000369467', 'FI4000348727', 'FI4000278551', 'FI4000440557'],
  ...['BE0000352618', 'BE0000349580', 'BE0000347568', 'BE0000345547'],
]);

export interface SimulatedDay {
  date: IsoDate;
  books: BookUpdate[];
  report: VenueFigures[];
}

/** Deviations are of logarithms. */
function natureOf(seed: number) {
  const random = new Random(seed, 'nature');
  const unlike = random.between(0.1, 0.4);
  const sizes = random.pick([[1], [1, 1, 2], [1, 1, 1.5, 2, 3], [1, 2, 2, 4], [2]]);
  const partTime = random.between(0, 0.5);
  return {
    dealers: Array.from({ length: random.integer(5, 16) }, () => ({
      width: random.factor(unlike),
      size: random.pick(sizes),
      hoursShare: random.chance(partTime) ? random.between(0.5, 0.8) : 1,
    })),
    steps: random.between(6, 30),
    dayToDay: random.between(0.08, 0.25),
    dealersDay: random.between(0.02, 0.12),
    absent: random.between(0, 0.1),
    jitter: random.between(0.05, 0.35),
    jitterKept: random.between(0.5, 0.98),
    drift: random.between(0, 0.06),
    lean: random.between(0, 0.25),
    opening: { by: random.between(0, 0.9), minutes: random.between(20, 120) },
    lunch: random.between(0, 0.25),
    closing: random.between(-0.15, 0.35),
  };
}

type Nature = ReturnType<typeof natureOf>;
type Sides = Record<BookSide, QuoteSide>;

/** The market's width at each minute of a day, as a factor. */
function levelsOf({ opening, lunch, closing, drift }: Nature, minutes: number, random: Random): number[] {
  let walk = 0;
  return Array.from({ length: minutes }, (_, minute) => {
    walk += (drift / Math.sqrt(60)) * random.normal();
    const open = opening.by * Math.exp(-minute / opening.minutes);
    const noon = lunch * Math.exp(-(((minute - 280) / 50) ** 2));
    return Math.exp(walk) * (1 + open + noon + closing * (minute / minutes) ** 4);
  });
}

function bookOf(listing: Listing, venueUs: number, quotes: Sides[]): BookUpdate {
  const levels = (side: BookSide): Levels => {
    const worse = priceDirection(listing.quotedIn) * (side === 'bid' ? -1 : 1);
    return [...groupBy(quotes, (quote) => quote[side].price)]
      .sort(([a], [b]) => (a - b) * worse)
      .slice(0, BOOK_DEPTH)
      .map(([price, at]) => [formatMicros(price), formatMicros(sum(at, (quote) => quote[side].size))]);
  };
  return { kind: 'book', isin: listing.isin, venueUs, bids: levels('bid'), asks: levels('ask') };
}

function booksOf(nature: Nature, listing: Listing, widths: number[], scores: Scorekeeper, random: Random) {
  const obligations = obligationsOf(listing);
  const { fromUs } = widestWindow(obligations);
  const step = listing.lots.priceStep;
  const dealers = nature.dealers
    .map(({ width, size, hoursShare }, index) => {
      const from = random.between(0, 1 - hoursShare) * widths.length;
      return {
        participant: `D${index}`,
        width: width * random.factor(nature.dealersDay),
        size: size * largestMinSize(obligations),
        hours: [from, from + hoursShare * widths.length],
        mood: random.normal(),
      };
    })
    .filter(() => !random.chance(nature.absent));
  scores.list(listing);
  return [...widths, null].map((marketWidth, minute) => {
    const atUs = fromUs + minute * MINUTE_US;
    const mid = (100 * MICROS) / step + random.unit();
    const quotes = dealers.flatMap((dealer) => {
      const { participant, size, hours } = dealer;
      dealer.mood = nature.jitterKept * dealer.mood + Math.sqrt(1 - nature.jitterKept ** 2) * random.normal();
      const width = (marketWidth ?? 0) * dealer.width * Math.exp(nature.jitter * dealer.mood);
      const below = width * (0.5 + random.between(-nature.lean, nature.lean));
      const bid = { price: Math.min(Math.floor(mid), Math.round(mid - below)) * step, size };
      const ask = { price: Math.max(Math.ceil(mid), Math.round(mid - below + width)) * step, size };
      const live = marketWidth !== null && minute >= hours[0] && minute < hours[1];
      const quote = { isin: listing.isin, participant, quoteId: 'Q', trader: 'T', algorithm: null };
      scores.quoteChanged({ ...quote, state: live ? 'live' : 'removed', marketMaking: true, bid, ask }, atUs);
      return live ? { bid, ask } : [];
    });
    return bookOf(listing, atUs, quotes);
  });
}

export function* otherMarket(seed: number, days: number): Generator<SimulatedDay> {
  const nature = natureOf(seed);
  const random = new Random(seed, 'days');
  let [date, regime] = ['2022-02-28', 0];
  for (let day = 0; day < days; day++) {
    date = nextTradingDay(date);
    regime = 0.6 * regime + nature.dayToDay * random.normal();
    const scores = new Scorekeeper();
    const levels = levelsOf(nature, 570, random);
    const books = listingsOn(rulesOn(LIBRARY, date)).flatMap((listing) => {
      const usual = nature.steps * new Random(seed, listing.isin).factor(0.3);
      const today = usual * Math.exp(regime) * random.factor(0.06);
      const widths = levels.map((level) => level * today);
      return booksOf(nature, listing, widths, scores, random);
    });
    yield { date, books, report: scores.reportFor('FIRM') };
  }
}
