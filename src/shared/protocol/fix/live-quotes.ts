// The quotes that the venue has accepted, one for each owner and instrument, and each change to them.
import { getOrCreate } from '../../base/collections';
import type { QuoteChange, QuoteSides } from '../../market/quote';
import { terminalDayNumber, type EpochUs } from '../../market/time';
import type { Finding } from './findings';
import { NO_SIDES, type QuoteTerms } from './quote-entries';
import type { Withdrawal } from './quote-status';

export type ChangeCause = Withdrawal | 'entered' | 'filled' | 'restated';

/** The whole state of a quote. `quoteId` names its owner, since an owner has one quote on an instrument. */
export interface TrackedQuote extends QuoteChange, QuoteTerms {
  isin: string;
  /** What later messages may call it, its QuoteID (117) first. */
  names: string[];
  trader: string | null;
  algorithm: string | null;
}

export interface TrackedChange extends TrackedQuote {
  cause: ChangeCause;
}

export interface LiveQuote {
  /** Null for a restored quote, which any session may speak of. */
  session: string | null;
  enteredUs: EpochUs;
  state: TrackedQuote;
  /** Its sides when it was accepted. Null where only the venue's reports of it were seen. */
  sent: QuoteSides | null;
  /** The venue stated its sizes at this time, so they allow for every fill until then. */
  statedUs?: EpochUs;
  /** The quote whose place it took. */
  replaced?: LiveQuote | undefined;
  /** Set where it was refused after all: what stood instead. */
  undoneTo?: LiveQuote | null;
}

function isGone({ bid, ask, doubt }: TrackedQuote): boolean {
  return !bid && !ask && !doubt;
}

export class LiveQuotes {
  /** By ISIN, then by owner. */
  private readonly quotes = new Map<string, Map<string, LiveQuote>>();
  private changes: TrackedChange[] = [];
  /** Quotes that outlast a change to an earlier one, and are given out again so that the last word is theirs. */
  private readonly outlasting = new Set<LiveQuote>();
  private nextExpiryUs = Infinity;

  /** The changes since the last call. Of two at the same time the later one holds. */
  drain(): TrackedChange[] {
    const { changes } = this;
    for (const quote of this.outlasting)
      if (this.isCurrent(quote)) changes.push({ ...quote.state, cause: 'restated' });
    this.changes = [];
    this.outlasting.clear();
    return changes;
  }

  /** The session's quotes of that day on these instruments, or on all where none is named. */
  at(session: string, atUs: EpochUs, isins: readonly string[]): LiveQuote[] {
    const day = terminalDayNumber(atUs);
    const found = (isins.length > 0 ? isins : [...this.quotes.keys()])
      .flatMap((isin) => [...(this.quotes.get(isin)?.values() ?? [])])
      .filter((it) => (it.session ?? session) === session && terminalDayNumber(it.enteredUs) === day);
    // A fill in a quote's last instant must still find it.
    for (const quote of found) this.expireBy(quote, atUs - 1);
    return found.filter(({ state }) => !isGone(state));
  }

  isCurrent(quote: LiveQuote): boolean {
    return this.quotes.get(quote.state.isin)?.get(quote.state.quoteId) === quote;
  }

  /** Without a change, for a quote that the caller knows of already. */
  put(quote: LiveQuote): void {
    const { isin, quoteId, validUntilUs = Infinity } = quote.state;
    getOrCreate(this.quotes, isin, () => new Map<string, LiveQuote>()).set(quoteId, quote);
    this.nextExpiryUs = Math.min(this.nextExpiryUs, validUntilUs);
  }

  enter(session: string, entered: TrackedQuote, sent: QuoteSides | null): LiveQuote {
    const { atUs, validUntilUs = Infinity } = entered;
    const state = validUntilUs > atUs ? entered : { ...entered, ...NO_SIDES, doubt: undefined };
    const before = this.quotes.get(state.isin)?.get(state.quoteId);
    const quote: LiveQuote = { session, enteredUs: atUs, state, sent };
    if (before) this.expireBy(before, atUs - 1);
    // An acknowledgement that fills a gap may be older than the quote that is live.
    if (atUs >= (before?.enteredUs ?? 0)) {
      if (before && terminalDayNumber(before.enteredUs) === terminalDayNumber(atUs)) quote.replaced = before;
      if (before) before.replaced = undefined;
      this.put(quote);
    }
    this.emit({ ...state, cause: 'entered' });
    return quote;
  }

  change(quote: LiveQuote, to: Partial<TrackedQuote>, atUs: EpochUs, cause: ChangeCause): void {
    const next = { ...quote.state, ...to };
    const lastUs = quote.state.atUs;
    if (atUs < quote.enteredUs) return this.emit({ ...next, atUs, cause });
    this.changes.push({ ...next, atUs, cause });
    quote.state = { ...next, atUs: Math.max(atUs, lastUs) };
    this.nextExpiryUs = Math.min(this.nextExpiryUs, next.validUntilUs ?? Infinity);
    // A late report also corrects the change that was given out after its time.
    if (atUs < lastUs) this.changes.push({ ...quote.state, cause });
  }

  withdraw(quote: LiveQuote, atUs: EpochUs, cause: Withdrawal): void {
    this.change(quote, { ...NO_SIDES, doubt: undefined }, atUs, cause);
  }

  /** Until the quote is replaced, withdrawn or stated again. */
  doubt(quote: LiveQuote, fromUs: EpochUs, doubt: Finding): void {
    if (!quote.state.doubt) this.change(quote, { doubt }, Math.max(fromUs, quote.enteredUs), 'restated');
  }

  /** Puts back a state from the moment when it was wrongly taken to have ended. */
  reinstate(state: TrackedQuote, atUs: EpochUs): void {
    this.emit({ ...state, atUs, cause: isGone(state) ? 'removed' : 'entered' });
  }

  /** For a quote that was counted from sending, and then refused. */
  undo(quote: LiveQuote, replaced: LiveQuote | undefined): void {
    let before = replaced ?? null;
    while (before?.undoneTo !== undefined) before = before.undoneTo;
    quote.undoneTo = before;
    const nothing = { ...quote.state, ...NO_SIDES, doubt: undefined };
    if (before && this.isCurrent(quote) && !isGone(quote.state)) this.put(before);
    else quote.state = nothing;
    this.reinstate(before?.state ?? nothing, quote.enteredUs);
  }

  /** Ends the quotes whose time has run out by `untilUs`. */
  expire(untilUs: EpochUs): void {
    if (untilUs < this.nextExpiryUs) return;
    this.nextExpiryUs = Infinity;
    for (const quotes of this.quotes.values()) {
      for (const quote of quotes.values()) {
        this.expireBy(quote, untilUs);
        const { validUntilUs = 0 } = quote.state;
        if (validUntilUs > untilUs) this.nextExpiryUs = Math.min(this.nextExpiryUs, validUntilUs);
      }
    }
  }

  private emit(change: TrackedChange): void {
    const current = this.quotes.get(change.isin)?.get(change.quoteId);
    const isLater = current && current.state.atUs >= change.atUs;
    if (isLater && current.state.names !== change.names) this.outlasting.add(current);
    this.changes.push(change);
  }

  private expireBy(quote: LiveQuote, untilUs: EpochUs): void {
    const { validUntilUs } = quote.state;
    if (validUntilUs === undefined || validUntilUs > untilUs || isGone(quote.state)) return;
    // Every quote ends with its day, and a change on a later one would lengthen a log's period.
    if (terminalDayNumber(validUntilUs) === terminalDayNumber(quote.enteredUs))
      this.withdraw(quote, validUntilUs, 'expired');
  }
}
