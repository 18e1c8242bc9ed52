// The quotes that one session believes to be live, kept in step with the tracker that reads the venue's messages.
import { InputError } from '../../../shared/base/errors';
import type { Desk } from '../../../shared/desk/desk';
import { widthOf, type QuotedIn } from '../../../shared/market/quote';
import type { EpochUs } from '../../../shared/market/time';
import { fromWireSide, toWireSide } from '../../../shared/protocol/fields';
import type { TagMap } from '../../../shared/protocol/fix/dialect';
import type { Reading } from '../../../shared/protocol/fix/fields';
import { isFinding } from '../../../shared/protocol/fix/findings';
import type { ChangeCause, TrackedChange, TrackedQuote } from '../../../shared/protocol/fix/live-quotes';
import type { FixMessage } from '../../../shared/protocol/fix/message';
import { QuoteTracker } from '../../../shared/protocol/fix/quote-tracker';
import { checked } from '../../../shared/protocol/parse';
import { quoteStateSchema, type QuoteState, type ReportOf } from '../../../shared/protocol/reports';
import { linksSlice, quoteKey } from '../../../shared/trading/links/slice';
import { codeId, UNKNOWN_TRADER } from './fields';
import type { Draft, TradingDay } from './trading-day';

const NAME_SEPARATOR = '|';
const MAX_QUOTES = 20_000;

export interface KnownQuote {
  /** FIX gives each owner one quote on an instrument. */
  owner: string;
  names: string[];
  sinceUs: EpochUs;
  state: QuoteState;
}

export interface KnownChange {
  quote: KnownQuote;
  cause: ChangeCause;
}

/** A quote from a drop copy is called SYSTEM/TRADER. */
export function isCopied(quoteId: string): boolean {
  return quoteId.includes('/');
}

export function mayRest({ state }: KnownQuote): boolean {
  return state.state === 'live' || state.doubt !== undefined;
}

export function quoteDraft(quote: KnownQuote, cause: ReportOf<'quote'>['cause'], requestId?: string): Draft {
  const name = mayRest(quote) ? quote.names.join(NAME_SEPARATOR) : undefined;
  return { kind: 'quote', venueUs: quote.sinceUs, ...quote.state, cause, requestId, name };
}

export function removed(quote: KnownQuote, atUs: EpochUs): KnownQuote {
  const { doubt, validUntilUs, ...rest } = quote.state;
  const state: QuoteState = { ...rest, state: 'removed', bid: null, ask: null };
  return { ...quote, sinceUs: Math.max(atUs, quote.sinceUs), state };
}

export class KnownQuotes {
  private readonly quotes = new Map<string, KnownQuote>();
  private readonly tracker: QuoteTracker;

  /** `owner` is set for a trading session, all of whose quotes are its own. */
  constructor(
    private readonly day: TradingDay,
    tags: TagMap,
    private readonly owner: string | null,
    found: Reading['found'],
  ) {
    this.tracker = new QuoteTracker({
      quotedIn: this.quotedIn,
      tags,
      found: (finding, isin) => (!isin || day.listings.has(isin)) && found(finding, isin),
      systemOf: (message) => owner ?? codeId(message.get(115) ?? message.get(128) ?? 'firm'),
      idOf: codeId,
      quotePerTrader: !owner,
    });
  }

  all(): KnownQuote[] {
    return [...this.quotes.values()];
  }

  get(isin: string, owner = this.owner ?? ''): KnownQuote | undefined {
    return this.quotes.get(`${isin} ${owner}`);
  }

  /** The quote that a fill or a report names. */
  named(isin: string, names: readonly string[]): KnownQuote | undefined {
    const quotes = this.all().filter(({ state }) => state.isin === isin);
    return names.flatMap((name) => quotes.find((quote) => quote.names.includes(name)) ?? [])[0];
  }

  restore(desk: Desk): void {
    const { names } = desk.slice(linksSlice);
    for (const [isin, { quotes }] of desk.state.instruments) {
      for (const { sinceUs, cause, bid, ask, ...rest } of quotes.values()) {
        if ((rest.state === 'removed' && !rest.doubt) || isCopied(rest.quoteId) === (this.owner !== null))
          continue;
        const state = { ...rest, isin, bid: toWireSide(bid), ask: toWireSide(ask) };
        const known = names.get(quoteKey(state))?.split(NAME_SEPARATOR) ?? [];
        const owner = this.owner ?? rest.quoteId.replace(`/${UNKNOWN_TRADER}`, '');
        this.overrule({ owner, names: known, sinceUs, state });
      }
    }
  }

  /** Takes a change that the tracker gave. */
  keep(quote: KnownQuote): void {
    const key = `${quote.state.isin} ${quote.owner}`;
    if (quote.state.state === 'removed' && !mayRest(quote)) this.quotes.delete(key);
    else if (this.quotes.size < MAX_QUOTES) this.quotes.set(key, quote);
    else throw new InputError(`there are over ${MAX_QUOTES} live quotes`);
  }

  /** Takes a change that the tracker knows nothing of. */
  overrule(quote: KnownQuote): void {
    const { owner, names, sinceUs, state } = quote;
    const [bid = null, ask = null] = state.state === 'live' ? [state.bid, state.ask].map(fromWireSide) : [];
    this.keep(quote);
    const doubt = isFinding(state.doubt) ? state.doubt : undefined;
    this.tracker.restore(
      { ...state, quoteId: owner, names, atUs: sinceUs, bid, ask, doubt },
      this.owner !== null,
    );
  }

  /** What the message does to quotes on the day's instruments. None of it is kept yet. */
  read(message: FixMessage): KnownChange[] {
    return this.changesOf(this.tracker.take(message, true));
  }

  /** The quotes whose own time has run out. None of it is kept yet. */
  expire(untilUs: EpochUs): KnownChange[] {
    return this.changesOf(this.tracker.expire(untilUs));
  }

  /** The quotes that an answer to a request for the list spells out. */
  listed(report: FixMessage, atUs: EpochUs): KnownQuote[] {
    const listed = this.tracker.listed(report, atUs);
    return listed.filter(({ isin }) => this.day.listings.has(isin)).map((quote) => this.known(quote));
  }

  private readonly quotedIn = (isin: string): QuotedIn | undefined => this.day.listings.get(isin)?.quotedIn;

  private changesOf(changes: TrackedChange[]): KnownChange[] {
    return changes
      .filter(({ isin }) => this.day.listings.has(isin))
      .map((change) => ({ quote: this.known(change), cause: change.cause }));
  }

  private known({ quoteId: owner, names, atUs, ...change }: TrackedQuote): KnownQuote {
    const { isin, bid, ask, marketMaking, algorithm, doubt, validUntilUs } = change;
    const quotedIn = this.quotedIn(isin) ?? 'price';
    if (bid && ask && widthOf(quotedIn, bid.price, ask.price) <= 0)
      throw new InputError('the quote is crossed or locked');
    if (quotedIn === 'price' && [bid, ask].some((side) => side && side.price <= 0)) {
      throw new InputError('the quote has a price that is not above zero');
    }
    const state = checked(quoteStateSchema, {
      isin,
      quoteId: this.owner || isCopied(owner) ? owner : `${owner}/${UNKNOWN_TRADER}`,
      state: bid || ask ? 'live' : 'removed',
      bid: toWireSide(bid),
      ask: toWireSide(ask),
      marketMaking,
      trader: change.trader ?? UNKNOWN_TRADER,
      algorithm,
      ...(doubt && { doubt }),
      ...(validUntilUs !== undefined && (bid || ask) && { validUntilUs }),
    });
    return { owner, names, sinceUs: atUs, state };
  }
}
