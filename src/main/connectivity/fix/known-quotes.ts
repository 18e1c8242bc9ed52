// The quotes that one session believes to be live, kept in step with the tracker that reads the venue's messages.
import type { Desk } from '../../../shared/desk/desk';
import { InputError } from '../../../shared/base/errors';
import { FixMessage } from '../../../shared/protocol/fix/message';
import { quoteEntries } from '../../../shared/protocol/fix/quote-entries';
import { QuoteTracker, type TrackedChange } from '../../../shared/protocol/fix/quote-tracker';
import type { TagMap } from '../../../shared/protocol/profile';
import { linksSlice, quoteKey } from '../../../shared/trading/links/slice';
import { widthOf, type QuotedIn } from '../../../shared/market/quote';
import type { EpochUs } from '../../../shared/market/time';
import { fromWireSide, toWireSide } from '../../../shared/protocol/fields';
import { checked } from '../../../shared/protocol/parse';
import { quoteStateSchema, type QuoteState, type ReportOf } from '../../../shared/protocol/reports';
import { quoteTagsOf, UNKNOWN_TRADER } from './fields';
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

/** A quote from a drop copy is called SYSTEM/TRADER. */
export function isCopied(quoteId: string): boolean {
  return quoteId.includes('/');
}

export function quoteDraft(quote: KnownQuote, cause: ReportOf<'quote'>['cause'], requestId?: string): Draft {
  const name = quote.state.state === 'live' ? quote.names.join(NAME_SEPARATOR) : undefined;
  return { kind: 'quote', venueUs: quote.sinceUs, ...quote.state, cause, requestId, name };
}

export function removed(quote: KnownQuote, atUs: EpochUs): KnownQuote {
  const state: QuoteState = { ...quote.state, state: 'removed', bid: null, ask: null };
  return { ...quote, sinceUs: Math.max(atUs, quote.sinceUs), state };
}

export class KnownQuotes {
  private readonly quotes = new Map<string, KnownQuote>();
  private readonly tracker: QuoteTracker;

  /** `owner` is set for a trading session, all of whose quotes are its own. */
  constructor(
    private readonly day: TradingDay,
    private readonly tags: TagMap,
    private readonly owner: string | null,
  ) {
    this.tracker = new QuoteTracker({
      quotedIn: this.quotedIn,
      tags: quoteTagsOf(tags),
      quotePerTrader: !owner,
    });
  }

  all(): KnownQuote[] {
    return [...this.quotes.values()];
  }

  get(isin: string, owner = this.owner ?? ''): KnownQuote | undefined {
    return this.quotes.get(`${isin} ${owner}`);
  }

  named(isin: string, name: string | undefined): KnownQuote | undefined {
    return this.all().find(({ state, names }) => state.isin === isin && names.includes(name ?? ''));
  }

  restore(desk: Desk): void {
    const { names } = desk.slice(linksSlice);
    for (const [isin, { quotes }] of desk.state.instruments) {
      for (const { sinceUs, cause, bid, ask, ...rest } of quotes.values()) {
        if (rest.state === 'removed' || isCopied(rest.quoteId) === (this.owner !== null)) continue;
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
    if (quote.state.state === 'removed') this.quotes.delete(key);
    else if (this.quotes.size < MAX_QUOTES) this.quotes.set(key, quote);
    else throw new InputError(`there are over ${MAX_QUOTES} live quotes`);
  }

  /** Takes a change that the tracker knows nothing of. */
  overrule(quote: KnownQuote): void {
    const { owner, names, sinceUs, state } = quote;
    const [bid = null, ask = null] = state.state === 'live' ? [state.bid, state.ask].map(fromWireSide) : [];
    this.keep(quote);
    this.tracker.restore({ ...state, quoteId: owner, names, atUs: sinceUs, bid, ask });
  }

  /** What the message does to quotes on the day's instruments. None of it is kept yet. */
  read(message: FixMessage): { quote: KnownQuote; cause: TrackedChange['cause'] }[] {
    return this.changesOf(message)
      .filter(({ isin }) => this.day.listings.has(isin))
      .map((change) => ({ quote: this.known(change), cause: change.cause }));
  }

  /** The quote that a status report spells out. */
  stated(report: FixMessage, atUs: EpochUs): KnownQuote | null {
    const [entry] = quoteEntries(report, quoteTagsOf(this.tags), this.quotedIn);
    if (!entry || !this.day.listings.has(entry.isin)) return null;
    if (entry.fault) throw new InputError(entry.fault);
    const owner = this.owner ?? [report.get(115), entry.trader].filter(Boolean).join('/');
    return this.known({ ...entry, quoteId: owner, atUs });
  }

  private readonly quotedIn = (isin: string): QuotedIn | undefined => this.day.listings.get(isin)?.quotedIn;

  private changesOf(message: FixMessage): TrackedChange[] {
    const { tracker } = this;
    const unmatched = tracker.counts.unmatchedAcknowledgements;
    const changes = tracker.take(message);
    if (tracker.counts.unmatchedAcknowledgements === unmatched) return changes;

    // Many drop copies carry no Quote, only a status report that repeats it.
    const isin = message.type === 'AI' ? message.get(48) : undefined;
    if (isin && !this.day.listings.has(isin)) return [];
    if (!isin || !(message.get(134) ?? message.get(135))) {
      throw new InputError(`it accepts quote ${message.get(117)}, which was never seen`);
    }
    const fields = message.fields.filter(([tag]) => tag !== 34 && tag !== 43);
    tracker.take(new FixMessage([[35, 'S'], ...fields]));
    return tracker.take(new FixMessage(fields));
  }

  private known({ quoteId: owner, names, atUs, ...change }: Omit<TrackedChange, 'cause'>): KnownQuote {
    const { isin, bid, ask, marketMaking, algorithm } = change;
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
    });
    return { owner, names, sinceUs: atUs, state };
  }
}
