// A seeded, simulated market that writes the venue's frames directly. It matches nothing, so it is cheap enough
// to make a usual day in seconds.
import { terminalInstant } from '../../src/shared/market/time';
import { formatMicros } from '../../src/shared/market/units';
import { obligationsOn, type Obligation } from '../../src/shared/obligations/obligation';
import type { QuoteState } from '../../src/shared/protocol/reports';
import { BUILT_IN_RULES, rulesOn, type RuleLibrary } from '../../src/shared/rulebook/day-rules';
import { Random } from '../../src/venue/random';
import { practiceMarkets } from '../../src/venue/simulation/practice-rules';
import { FIRST_DAY } from './quote-logs';

export const at = (time: string) => terminalInstant(FIRST_DAY, time);

const DEPTH = 5;
/** The mid wanders at most this many price steps from where it opened. */
const REACH = 40;
const MID_MOVES = 0.1;
const FILLS_AN_UPDATE = 1 / 2000;
const AUTHOR = { marketMaking: true, trader: 'DESK', algorithm: 'ENGINE' };

const INSTRUMENTS_A_MARKET = 100;

/** The built-in market and four with simulated caps. Each lists copies of the built-in bonds and bills. */
function fiveMarkets(): RuleLibrary {
  const builtIn = rulesOn(BUILT_IN_RULES, FIRST_DAY).instruments;
  const inEuros = builtIn.filter((it) => ['OLO', 'BTC', 'RFG'].includes(it.class));
  const others = practiceMarkets(FIRST_DAY, ['mts-france', 'mts-germany', 'mts-italy', 'mts-spain']);
  const lists = others.map(({ market, classes }) => {
    const [bonds, bills] = Object.keys(classes);
    return inEuros.map((it) => ({ ...it, segment: market, class: it.class === 'BTC' ? bills : bonds }));
  });
  const instruments = [builtIn, ...lists].flatMap((list) =>
    Array.from({ length: INSTRUMENTS_A_MARKET }, (_, index) => {
      const model = list[index % list.length];
      return { ...model, isin: `${model.segment}${String(index).padStart(10, '0')}` };
    }),
  );
  return {
    ...BUILT_IN_RULES,
    rulebooks: [...BUILT_IN_RULES.rulebooks, ...others],
    lists: [{ validFrom: FIRST_DAY, source: 'simulated', instruments }],
  };
}

/** The desk of every row that has a terminal. */
export const LIBRARY = fiveMarkets();

class Instrument {
  readonly isin: string;
  /** The venue reports the caps that follow from the other makers' spreads. */
  readonly hasReportedCaps: boolean;
  /** In steps from the opening mid. */
  mid = 0;
  readonly sizes: string[];
  private readonly levels = Array.from({ length: 2 * DEPTH }, (_, level) => level % 4);
  private readonly prices = new Map<number, string>();

  constructor(
    private readonly obligation: Obligation,
    private readonly openingSteps: number,
  ) {
    this.isin = obligation.listing.isin;
    this.hasReportedCaps = obligation.scheme.cap.formula !== 'fixed';
    const { sizeStep } = obligation.listing.lots;
    const step = Math.ceil(obligation.minSize / 4 / sizeStep) * sizeStep;
    this.sizes = Array.from({ length: 8 }, (_, more) => formatMicros(obligation.minSize + more * step));
  }

  /** So many steps dearer than the mid. */
  price(away: number) {
    const steps = this.openingSteps + this.mid + away;
    if (!this.prices.has(steps)) {
      const { listing } = this.obligation;
      const level = listing.quotedIn === 'price' ? 100e6 + steps * 10_000 : -500_000 - steps * 1000;
      this.prices.set(steps, listing.formatPrice(level));
    }
    return this.prices.get(steps);
  }

  /** One level changes its size, and now and then the whole book moves. */
  nextBook(random: Random, venueUs: number) {
    const { levels, sizes } = this;
    levels[random.integer(0, levels.length - 1)] = random.integer(0, sizes.length - 1);
    if (random.chance(MID_MOVES)) this.mid += random.chance(0.5 - this.mid / (2 * REACH)) ? 1 : -1;
    let [bids, asks] = ['', ''];
    for (let level = 0; level < DEPTH; level++) {
      bids += `${bids && ','}["${this.price(-3 - level)}","${sizes[levels[level]]}"]`;
      asks += `${asks && ','}["${this.price(3 + level)}","${sizes[levels[DEPTH + level]]}"]`;
    }
    return `{"kind":"book","venueUs":${venueUs},"isin":"${this.isin}","bids":[${bids}],"asks":[${asks}]}`;
  }

  nextQuote(random: Random, quoteId: string): QuoteState {
    const side = (away: number) => ({ price: this.price(away), size: this.sizes[random.integer(0, 2)] });
    const [bid, ask] = [side(-random.integer(3, 7)), side(random.integer(3, 7))];
    return { isin: this.isin, quoteId, state: 'live', bid, ask, ...AUTHOR };
  }
}

/** All that a venue must know to take a terminal back. */
export interface MarketState {
  nowUs: number;
  lastSeq: number;
  quotes: QuoteState[];
}

export class Market {
  readonly instruments: Instrument[];
  readonly quotes = new Map<string, QuoteState>();
  readonly random = new Random('bench');
  nowUs: number;
  private lastSeq: number;
  private frames = 0;
  private reports: string[] = [];
  private books: string[] = [];

  constructor(from: MarketState = { nowUs: at('08:00'), lastSeq: 0, quotes: [] }) {
    const obligations = obligationsOn(rulesOn(LIBRARY, FIRST_DAY)).filter(
      ({ listing, scheme }) => scheme === listing.schemes[0],
    );
    this.instruments = obligations.map((it) => new Instrument(it, this.random.integer(-300, 300)));
    this.nowUs = from.nowUs;
    this.lastSeq = from.lastSeq;
    for (const quote of from.quotes) this.quotes.set(quote.isin + quote.quoteId, quote);
  }

  get state(): MarketState {
    return { nowUs: this.nowUs, lastSeq: this.lastSeq, quotes: [...this.quotes.values()] };
  }

  report(kind: string, body: object) {
    this.reports.push(JSON.stringify({ kind, seq: ++this.lastSeq, venueUs: this.nowUs, ...body }));
  }

  setQuote(quote: QuoteState, cause?: string, requestId?: string) {
    const key = quote.isin + quote.quoteId;
    cause ??= this.quotes.has(key) ? 'amended' : 'entered';
    if (quote.state === 'removed') this.quotes.delete(key);
    else this.quotes.set(key, quote);
    this.report('quote', { ...quote, cause, requestId });
  }

  removeAll(cause: string, requestId?: string) {
    for (const quote of [...this.quotes.values()])
      this.setQuote({ ...quote, state: 'removed', bid: null, ask: null }, cause, requestId);
  }

  /** Adds so many updates, at random moments up to `untilUs`. A share of them are of the firm's quotes. */
  advance(untilUs: number, updates: number, ownShare: number) {
    const { random } = this;
    const [fromUs, stepUs] = [this.nowUs, (untilUs - this.nowUs) / updates];
    for (let update = 0; update < updates; update++) {
      this.nowUs = Math.floor(fromUs + (update + random.unit()) * stepUs);
      const instrument = random.pick(this.instruments);
      const own = Math.floor((update + 1) * ownShare) > Math.floor(update * ownShare);
      if (own) this.requote(instrument);
      else this.books.push(instrument.nextBook(random, this.nowUs));
    }
    this.nowUs = untilUs;
  }

  /** What has happened since the last frame. */
  frame() {
    const head = `"type":"frame","frame":${++this.frames},"nowUs":${this.nowUs},"lastSeq":${this.lastSeq}`;
    return `{${head},"reports":[${this.reports.splice(0)}],"market":[${this.books.splice(0)}]}`;
  }

  private requote(instrument: Instrument) {
    const quote = instrument.nextQuote(this.random, 'Q1');
    if (this.random.chance(FILLS_AN_UPDATE)) {
      const { isin, quoteId } = quote;
      const deal = this.random.chance(0.5) ? { side: 'buy', ...quote.bid } : { side: 'sell', ...quote.ask };
      this.report('fill', { tradeId: `T${this.lastSeq}`, isin, quoteId, ...deal, passive: true, ...AUTHOR });
    }
    this.setQuote(quote);
  }
}
