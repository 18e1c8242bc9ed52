// A past day of the practice market, sketched in a few rounds of quotes: far cheaper than running it.
// The venue's own scorekeeper writes its report, so that the log and the report agree as a real day's do.
import type { Body } from '../../shared/audit/firm-log/fact';
import { groupBy, sum } from '../../shared/base/collections';
import { toLogged } from '../../shared/compliance/imports/fill-in';
import { priceDirection, type BookSide } from '../../shared/market/quote';
import { HOUR_US, MINUTE_US, type EpochUs } from '../../shared/market/time';
import { formatMicros, type Micros } from '../../shared/market/units';
import { BookLog } from '../../shared/obligations/forecast/book-log';
import { packReading } from '../../shared/obligations/forecast/book-reading';
import { obligationsOf, type Obligation } from '../../shared/obligations/obligation';
import { BOOK_DEPTH, type BookUpdate, type Levels } from '../../shared/protocol/market-data';
import type { DayRules } from '../../shared/rulebook/day-rules';
import { listingsOn, type Listing } from '../../shared/rulebook/listing';
import { Random } from '../random';
import { Scorekeeper } from '../scorekeeper';
import { COLLEAGUE, widestUnderFixedCap } from './colleague';
import { Curve } from './curve';
import { habitsIn, habitsOn, type Habit } from './habits';
import { makersOf, quoteOf } from './makers';
import { onSizeStep, pricesAround, type Pitch } from './pitch';
import { openingWidening, pitchOf, regimeWidth } from './simulation';

const FIRM = 'FIRM';
/** Short while the opening's spreads settle. The last length repeats. */
const ROUND_MINUTES = { withBooks: [10, 20, 30, 60], without: [120] };
/** The shares of instruments and days on which the firm quotes too wide, and starts late. */
const TOO_WIDE = { chance: 0.04, width: 1.45 };
const LATE = { chance: 0.03, hours: 6 };

type Sides = Record<BookSide, { price: Micros; size: Micros; hiddenSize?: Micros }>;

/** Who quotes what from this instant on. */
interface Round {
  atUs: EpochUs;
  own: Sides | null;
  makers: Map<string, Sides | null>;
}

interface PastDay {
  log: Body<'quotes'>;
  report: Body<'venueReport'>;
}

function roundsOf(
  pitch: Pitch,
  fairValue: Micros,
  habits: Habit[],
  minutes: number[],
  random: Random,
): Round[] {
  const { listing } = pitch;
  const openUs = listing.instantOf(listing.rulebook.phases.offer);
  const closeUs = listing.instantOf(listing.rulebook.phases.closed);
  const makers = makersOf(pitch, habitsIn(listing, habits), random);
  const ownWidth = pitch.width * (random.chance(TOO_WIDE.chance) ? TOO_WIDE.width : random.between(0.88, 1));
  const ownFromUs = openUs + (random.chance(LATE.chance) ? LATE.hours * HOUR_US : 0);
  const size = onSizeStep(listing, pitch.size);
  const rounds: Round[] = [];
  for (let atUs = openUs, lengthUs: number; atUs < closeUs; atUs += lengthUs) {
    lengthUs = (minutes[rounds.length] ?? minutes.at(-1) ?? Infinity) * MINUTE_US;
    const middleUs = (atUs + Math.min(atUs + lengthUs, closeUs)) / 2;
    const widening = openingWidening(middleUs - openUs);
    const { bid, ask } = pricesAround(
      listing,
      fairValue,
      Math.min(ownWidth * widening, widestUnderFixedCap(pitch)),
    );
    const quotes = makers.map((maker) => {
      const { participant, spans } = maker.habit;
      const working = spans.some(({ fromUs, toUs }) => fromUs <= middleUs && middleUs < toUs);
      const sides = working
        ? quoteOf(pitch, { ...maker, mood: random.normal() }, fairValue, widening, random)
        : null;
      return [participant, sides] as const;
    });
    const own = atUs < ownFromUs ? null : { bid: { price: bid, size }, ask: { price: ask, size } };
    rounds.push({ atUs, own, makers: new Map(quotes) });
  }
  return [...rounds, { atUs: closeUs, own: null, makers: new Map() }];
}

function bookOf(listing: Listing, { atUs, own, makers }: Round): BookUpdate {
  const quotes = [own, ...makers.values()].flatMap((sides) => sides ?? []);
  const levels = (side: BookSide): Levels => {
    const worse = priceDirection(listing.quotedIn) * (side === 'bid' ? -1 : 1);
    return [...groupBy(quotes, (quote) => quote[side].price)]
      .sort(([a], [b]) => (a - b) * worse)
      .slice(0, BOOK_DEPTH)
      .map(([price, own]) => [formatMicros(price), formatMicros(sum(own, (quote) => quote[side].size))]);
  };
  return { kind: 'book', isin: listing.isin, venueUs: atUs, bids: levels('bid'), asks: levels('ask') };
}

function changeOf(atUs: EpochUs, sides: Sides | null): Parameters<typeof toLogged>[0] {
  return { atUs, quoteId: COLLEAGUE.quoteId, marketMaking: true, bid: null, ask: null, ...sides };
}

function bookCapsOf(
  listing: Listing,
  obligations: Obligation[],
  rounds: readonly Round[],
): NonNullable<PastDay['report']['bookCaps']> {
  const log = new BookLog(
    obligations,
    rounds.map(({ atUs, own }) => changeOf(atUs, own)),
  );
  for (const round of rounds) log.add(bookOf(listing, round));
  return log
    .finish()
    .map(({ sample: { isin, scheme, readings } }) => ({ isin, scheme, readings: readings.map(packReading) }));
}

/** `withBooks` adds what the books suggested of each cap, which only the days that calibrate the estimate need. */
export function pastDay(seed: number, rules: DayRules, withBooks: boolean): PastDay {
  const random = (name: string): Random => new Random(seed, rules.date, name);
  const curve = new Curve(random('curve'), undefined, true);
  const habits = habitsOn(rules.date, random('habits'), {});
  const scores = new Scorekeeper();
  const log: PastDay['log'] = { untilUs: 0, quotes: {} };
  const bookCaps = listingsOn(rules).flatMap((listing) => {
    const { isin, instrument } = listing;
    const obligations = obligationsOf(listing);
    if (obligations.length === 0) return [];
    const own = random(`makers ${isin}`);
    const fairValue = curve.fairValue(listing);
    const pitch = pitchOf(listing, fairValue, seed, regimeWidth(random(`regime ${instrument.segment}`)), own);
    const rounds = roundsOf(
      pitch,
      fairValue,
      habits,
      ROUND_MINUTES[withBooks ? 'withBooks' : 'without'],
      own,
    );
    scores.list(listing);
    for (const { atUs, own, makers } of rounds) {
      for (const [participant, sides] of [[FIRM, own] as const, ...makers]) {
        const quote = { ...COLLEAGUE, isin, participant, state: 'live', marketMaking: true } as const;
        scores.quoteChanged({ ...quote, bid: sides?.bid ?? null, ask: sides?.ask ?? null }, atUs);
      }
      log.untilUs = Math.max(log.untilUs, atUs);
    }
    log.quotes[isin] = rounds.map((round) => toLogged(changeOf(round.atUs, round.own)));
    return withBooks ? bookCapsOf(listing, obligations, rounds) : [];
  });
  return { log, report: { rows: scores.reportFor(FIRM), ...(withBooks && { bookCaps }) } };
}
