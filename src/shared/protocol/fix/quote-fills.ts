// What trades and other ExecutionReports do to the quotes that they name.
import type { BookSide, QuoteSides } from '../../market/quote';
import type { EpochUs } from '../../market/time';
import type { Micros } from '../../market/units';
import { bookSideOf } from '../fields';
import {
  instrumentOf,
  readLevel,
  readSide,
  readSize,
  sessionOf,
  valuesOf,
  venueTimeOf,
  type Reading,
} from './fields';
import type { Finding } from './findings';
import type { LiveQuote, LiveQuotes } from './live-quotes';
import type { FixMessage } from './message';
import { fixPrice, fixSize } from './numbers';
import type { Withdrawal } from './quote-status';
import { keepNewest } from './resends';
import { MAX_UNANSWERED, type SentRequests } from './sent-requests';
import { QUOTE_NAME_TAGS, TradeRegister, type TradeReport } from './trade-reports';

/** By ExecType (150): done for the day, cancelled, rejected, suspended, expired. */
const ENDINGS: Record<string, Withdrawal | undefined> = {
  3: 'expired',
  4: 'cancelled',
  8: 'removed',
  9: 'removed',
  C: 'expired',
};
const RESTATEMENTS = new Set(['5', 'D']);
/** LastLiquidityInd (851). */
const [ADDED, REMOVED] = ['1', '2'];
const PARTLY_FILLED = '1';

interface Fill {
  quote?: LiveQuote | undefined;
  side: BookSide;
  size: Micros;
}

export function withSize(quote: QuoteSides, name: BookSide, size: Micros): Partial<QuoteSides> {
  const side = quote[name];
  return { [name]: side && size > 0 ? { ...side, size } : null };
}

/** Those that bear the most exact name that any of them bears. */
function namedBy<Quote>(
  fields: FixMessage,
  quotes: Quote[],
  namesOf: (quote: Quote) => readonly string[],
): Quote[] {
  return valuesOf(fields, QUOTE_NAME_TAGS).reduce<Quote[]>((found, name) => {
    const named = (found.length > 0 ? found : quotes).filter((quote) => namesOf(quote).includes(name));
    return named.length > 0 ? named : found;
  }, []);
}

export class QuoteFills {
  private readonly fills = new TradeRegister<Fill>();
  private readonly orders = new Set<string>();

  constructor(
    private readonly live: LiveQuotes,
    private readonly requests: SentRequests,
    private readonly reading: Reading,
  ) {}

  /** The fills of an order reduce no quote, whatever else they name. */
  order(message: FixMessage): void {
    keepNewest(this.orders.add([sessionOf(message), message.get(11)].join(' ')), MAX_UNANSWERED);
  }

  trade(report: TradeReport): void {
    const { fields, isin, ids, action } = report;
    if (this.isOrder(fields)) return;
    const atUs = venueTimeOf(fields);
    const quotes = this.live.at(sessionOf(fields), atUs, isin ? [isin] : []);
    if (action !== 'new') return this.amend(report, quotes, atUs);
    const named = namedBy(fields, quotes, ({ state }) => state.names);
    const sent = this.requests.find(fields, valuesOf(fields, QUOTE_NAME_TAGS));
    const waiting = sent?.quotes.filter((it) => !it.presumed && (!isin || it.isin === isin)) ?? [];
    if (quotes.length + waiting.length === 0) return this.reading.found('orderFill', isin);

    const fill: Fill = { side: bookSideOf(readSide(fields)), size: readSize(fields, 32, this.reading.tags) };
    const terms = [isin, fill.side, fill.size, Number(fields.get(31))].join(' ');
    const scope = `${sessionOf(fields)} ${fill.side}`;
    if (this.fills.add(scope, { ids, type: fields.type, terms, atUs }, fill)) return;
    const atItsPrice = (among: LiveQuote[]): LiveQuote[] =>
      among.filter((it) => this.isAt(fields, it, fill.side));
    const [quote, other] = named.length > 1 ? atItsPrice(named) : named;
    if (quote && !other) return this.reduce(quote, fill, fields, atUs);
    if (named.length > 0) return this.doubt(quote ? atItsPrice(named) : named, atUs, 'vagueFill');

    const [early] = namedBy(fields, waiting, ({ names }) => names);
    if (early) {
      early.filled = { ...early.filled, [fill.side]: (early.filled?.[fill.side] ?? 0) + fill.size };
      return;
    }
    const [replaced] = namedBy(
      fields,
      quotes.flatMap((it) => it.replaced ?? []),
      ({ state }) => state.names,
    );
    // It stands again if the quote that took its place is refused.
    if (replaced) {
      const left = (replaced.state[fill.side]?.size ?? 0) - fill.size;
      replaced.state = { ...replaced.state, ...withSize(replaced.state, fill.side, left) };
    }
    if (replaced || sent) return;
    const liquidity = fields.get(851);
    const mayBeQuote = liquidity === ADDED || (liquidity !== REMOVED && fields.get(11) === undefined);
    const suspects = mayBeQuote ? atItsPrice(quotes) : [];
    if (suspects.length > 0) this.doubt(suspects, atUs, 'vagueFill');
    else this.reading.found('orderFill', isin);
  }

  /** Venues that hold each side of a quote as an order end or restate it in an ExecutionReport. */
  execution(message: FixMessage): void {
    const type = message.get(150) ?? '';
    const ending = ENDINGS[type];
    if ((!ending && !RESTATEMENTS.has(type)) || this.isOrder(message)) return;
    const [atUs, isin] = [venueTimeOf(message), instrumentOf(message, this.reading.tags)];
    const quotes = this.live.at(sessionOf(message), atUs, isin ? [isin] : []);
    const side = ['1', '2'].includes(message.get(54) ?? '') ? bookSideOf(readSide(message)) : undefined;
    for (const quote of namedBy(message, quotes, ({ state }) => state.names)) {
      if (atUs < quote.enteredUs) continue;
      if (ending && side) this.live.change(quote, { [side]: null }, atUs, 'restated');
      else if (ending) this.live.withdraw(quote, atUs, ending);
      else if (side) this.restate(quote, side, message, atUs);
    }
  }

  private isOrder(fields: FixMessage): boolean {
    return this.orders.size > 0 && this.orders.has(`${sessionOf(fields)} ${fields.get(11)}`);
  }

  /** True also where the fill gives no price to compare. */
  private isAt(fields: FixMessage, { state }: LiveQuote, side: BookSide): boolean {
    const price = this.reading.quotedIn(state.isin) === 'yield' ? undefined : fixPrice(fields, 31);
    return state[side] !== null && (price === undefined || price === state[side].price);
  }

  private doubt(quotes: LiveQuote[], atUs: EpochUs, finding: Finding): void {
    this.reading.found(finding, quotes[0]?.state.isin);
    for (const quote of quotes) this.live.doubt(quote, atUs, finding);
  }

  /** LeavesQty (151). Nothing left of a side that is partly filled is a placeholder. */
  private leftOf(fields: FixMessage): Micros | undefined {
    const left = fields.type === '8' ? fixSize(fields, 151, this.reading.tags) : undefined;
    return left === 0 && fields.get(39) === PARTLY_FILLED ? undefined : left;
  }

  private reduce(quote: LiveQuote, fill: Fill, fields: FixMessage, atUs: EpochUs): void {
    const { state } = quote;
    fill.quote = quote;
    if (atUs < quote.enteredUs || atUs <= (quote.statedUs ?? 0)) return;
    const computed = (state[fill.side]?.size ?? 0) - fill.size;
    const left = Math.min(computed, this.leftOf(fields) ?? Infinity);
    if (left < computed) this.reading.found('lessLeft', state.isin);
    const doubt = state.doubt === 'tradedUnknown' ? undefined : state.doubt;
    this.live.change(quote, { ...withSize(state, fill.side, left), doubt }, atUs, 'filled');
  }

  private restate(quote: LiveQuote, name: BookSide, fields: FixMessage, atUs: EpochUs): void {
    const { tags } = this.reading;
    const { isin, [name]: side } = quote.state;
    const quotedIn = this.reading.quotedIn(isin) ?? 'price';
    const size = fixSize(fields, 151, tags) ?? side?.size;
    const price =
      fields.get(44) === undefined
        ? side?.price
        : readLevel(fields, 44, { quotedIn, unstated: quotedIn }, tags);
    if (size === side?.size && price === side?.price) return;
    this.live.change(
      quote,
      { [name]: size && price !== undefined ? { price, size } : null },
      atUs,
      'restated',
    );
  }

  /** FIX does not say that a quote gets back the size of a cancelled trade, so it keeps the smaller size. */
  private amend({ action, fields, refIds }: TradeReport, quotes: LiveQuote[], atUs: EpochUs): void {
    const [fill] = ['bid', 'ask'].flatMap(
      (side) => this.fills.get(`${sessionOf(fields)} ${side}`, refIds) ?? [],
    );
    if (!fill?.quote) return;
    const { quote, side } = fill;
    const stands = quotes.includes(quote);
    const resized =
      action === 'correct' && (fixSize(fields, 32, this.reading.tags) ?? fill.size) !== fill.size;
    const grown = (this.leftOf(fields) ?? 0) > (quote.state[side]?.size ?? 0);
    if (stands && (resized || grown)) this.doubt([quote], atUs, 'corrected');
    else if (stands && action === 'cancel') this.reading.found('busted', quote.state.isin);
  }
}
