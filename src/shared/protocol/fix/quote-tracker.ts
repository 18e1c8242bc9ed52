// The meaning of FIX quotes, acknowledgements and fills, for logs and for a drop copy.
// A quote changes only when the venue says so, and at the venue's time. Changes may come out of time order.
import { getOrCreate } from '../../base/collections';
import { InputError } from '../../base/errors';
import type { QuotedIn, QuoteSides, QuoteChange } from '../../market/quote';
import { brusselsDayNumber, type EpochUs } from '../../market/time';
import type { FixMessage } from './message';
import { fixSize } from './numbers';
import { massEntries, quoteEntries, type QuoteEntry, type QuoteTags } from './quote-entries';
import { keepNewest, Resends } from './resends';

export type ChangeCause = 'entered' | 'filled' | 'cancelled' | 'removed' | 'expired';

/** The whole new state of a quote. `quoteId` names its owner, since an owner has one quote on an instrument. */
export interface TrackedChange extends QuoteChange, Omit<QuoteEntry, 'fault'> {
  cause: ChangeCause;
}

export interface TrackerOptions {
  /** Undefined for an instrument that is not known. */
  quotedIn(isin: string): QuotedIn | undefined;
  tags?: QuoteTags;
  /** Each trader of a sender has a quote of their own, rather than replacing a colleague's. */
  quotePerTrader?: boolean;
}

interface Request {
  sender: string;
  /** Null for a cancel. */
  entries: QuoteEntry[] | null;
  isins: string[];
  trader: string | undefined;
}

interface LiveQuote {
  /** Null for a restored quote, which any session may speak of. */
  session: string | null;
  enteredUs: EpochUs;
  state: Omit<TrackedChange, 'cause'>;
}

export const MAX_UNANSWERED = 10_000;
const NO_SIDES: QuoteSides = { bid: null, ask: null };
const [ACCEPTED, CANCELLED_ALL, REJECTED] = ['0', '4', '5'];
/** By QuoteStatus (297). */
const WITHDRAWALS = new Map<string, ChangeCause>([
  ...['1', '2', '3', CANCELLED_ALL, '17'].map((status) => [status, 'cancelled'] as const),
  ...['6', '14', '15'].map((status) => [status, 'removed'] as const),
  ['7', 'expired'],
]);

/** The same in both directions. */
function sessionOf(message: FixMessage): string {
  const [sender, target] = [message.get(49) ?? '', message.get(56) ?? ''];
  return sender < target ? `${sender} ${target}` : `${target} ${sender}`;
}

/** A resent message's SendingTime (52) is that of the resend; OrigSendingTime (122) keeps the first. */
export function venueTimeOf(message: FixMessage): EpochUs {
  const atUs = message.time(60) ?? message.time(122) ?? message.time(52);
  if (atUs === undefined) throw new InputError('the message has no time: tags 60 and 52 are missing');
  return atUs;
}

function isinsOf(message: FixMessage): string[] {
  return message.fields.filter(([tag]) => tag === 48).map(([, isin]) => isin);
}

function reduced<Quote extends QuoteSides>(quote: Quote, fill: FixMessage): Quote {
  const side = fill.need(54);
  if (side !== '1' && side !== '2') throw new InputError('tag 54 of a fill must be 1 (buy) or 2 (sell)');
  const filled = fixSize(fill, 32);
  if (filled === undefined) throw new InputError('tag 32, the size of the fill, is missing');
  const name = side === '1' ? 'bid' : 'ask';
  const before = quote[name];
  return {
    ...quote,
    [name]: before && before.size > filled ? { ...before, size: before.size - filled } : null,
  };
}

export class QuoteTracker {
  /** What could not be matched, for the caller to report. */
  readonly counts = { repeats: 0, unmatchedAcknowledgements: 0, requests: 0, answers: 0 };
  private readonly resends = new Resends();
  private readonly requests = new Map<string, Request>();
  /** By ISIN, then by owner. */
  private readonly live = new Map<string, Map<string, LiveQuote>>();

  constructor(private readonly options: TrackerOptions) {}

  /** Takes every message of both directions, in the order in which they passed. */
  take(message: FixMessage): TrackedChange[] {
    if (this.resends.isRepeat(message)) {
      this.counts.repeats++;
      return [];
    }
    const { type } = message;
    if (type === 'S' || type === 'i' || type === 'Z') this.request(message);
    if (type === 'AI' || type === 'b') return this.answer(message);
    return type === '8' && message.get(150) === 'F' ? this.fill(message) : [];
  }

  /** After a restart: a quote that was live, as its last change gave it. */
  restore(state: Omit<TrackedChange, 'cause'>): void {
    this.quotesOn(state.isin).set(state.quoteId, { session: null, enteredUs: state.atUs, state });
  }

  private quotesOn(isin: string): Map<string, LiveQuote> {
    return getOrCreate(this.live, isin, () => new Map<string, LiveQuote>());
  }

  private request(message: FixMessage): void {
    const { tags = {}, quotedIn } = this.options;
    const key = [sessionOf(message), message.get(117)].join(' ');
    const isins = isinsOf(message);
    let entries = message.type === 'Z' ? null : quoteEntries(message, tags, quotedIn);
    if (message.type === 'S') {
      // Some systems use one QuoteID for all their instruments.
      const others = this.requests.get(key)?.entries?.filter((entry) => !isins.includes(entry.isin)) ?? [];
      entries = [...others.slice(-1000), ...(entries ?? [])];
    }
    const trader = tags.trader === undefined ? undefined : message.get(tags.trader);
    this.requests.set(key, { sender: message.get(115) ?? message.get(49) ?? '', entries, isins, trader });
    keepNewest(this.requests, MAX_UNANSWERED);
    this.counts.requests++;
  }

  private answer(message: FixMessage): TrackedChange[] {
    const status = message.get(297) ?? '';
    const key = [sessionOf(message), message.get(117)].join(' ');
    const request = this.requests.get(key);
    const withdrawal = WITHDRAWALS.get(status);
    if (!withdrawal && status !== ACCEPTED && status !== REJECTED) return [];
    this.counts.answers++;
    if (request && !request.entries) {
      this.requests.delete(key);
      return status === REJECTED ? [] : this.withdraw(message, withdrawal ?? 'cancelled', request);
    }
    if (withdrawal) return this.withdraw(message, withdrawal);
    if (!request?.entries) {
      if (status === ACCEPTED) this.counts.unmatchedAcknowledgements++;
      return [];
    }

    // A status report that names an instrument answers for that one alone.
    const isin = message.type === 'AI' ? message.get(48) : undefined;
    const isAnswered = (entry: QuoteEntry): boolean => !isin || !entry.isin || entry.isin === isin;
    const answered = request.entries.filter(isAnswered);
    request.entries = request.entries.filter((entry) => !isAnswered(entry));
    if (request.entries.length === 0) this.requests.delete(key);
    if (status === REJECTED) return [];
    const refused = massEntries(message).filter((entry) => entry.get(368) !== undefined);
    const isRefused = ({ names, isin }: QuoteEntry): boolean =>
      refused.some((it) => it.get(299) === names[1] && (it.get(48) ?? isin) === isin);
    return answered.filter((it) => !isRefused(it)).map((it) => this.enter(message, request.sender, it));
  }

  private enter(message: FixMessage, sender: string, entry: QuoteEntry): TrackedChange {
    const { isin, names, bid, ask, marketMaking, trader, algorithm, fault } = entry;
    if (fault) throw new InputError(`quote ${names[0]}, accepted here, cannot be read: ${fault}`);
    const quoteId = this.options.quotePerTrader && trader ? `${sender}/${trader}` : sender;
    const atUs = venueTimeOf(message);
    const state: TrackedChange = {
      isin,
      names,
      bid,
      ask,
      marketMaking,
      trader,
      algorithm,
      quoteId,
      atUs,
      cause: 'entered',
    };
    const quotes = this.quotesOn(isin);
    // An acknowledgement that fills a gap may be older than the quote that is live.
    if (atUs >= (quotes.get(quoteId)?.enteredUs ?? 0)) {
      quotes.set(quoteId, { session: sessionOf(message), enteredUs: atUs, state });
    }
    return state;
  }

  /** The session's quotes of the message's day on these instruments, or on all where none is named. */
  private quotesFor(message: FixMessage, isins: readonly string[]): LiveQuote[] {
    const session = sessionOf(message);
    const day = brusselsDayNumber(venueTimeOf(message));
    return (isins.length ? isins : [...this.live.keys()])
      .flatMap((isin) => [...(this.live.get(isin)?.values() ?? [])])
      .filter(
        (quote) => (quote.session ?? session) === session && brusselsDayNumber(quote.enteredUs) === day,
      );
  }

  private withdrawn(message: FixMessage, cancel: Request | undefined): LiveQuote[] {
    const status = message.get(297) ?? '';
    const stated = isinsOf(message);
    const isins = status === CANCELLED_ALL ? [] : stated.length ? stated : (cancel?.isins ?? []);
    const quotes = this.quotesFor(message, isins);
    const named = quotes.filter(({ state }) => state.names[0] === message.get(117));
    const concernsAll = ['2', '3', CANCELLED_ALL].includes(status);
    if (!concernsAll && isins.length === 0 && (named.length > 0 || !cancel)) return named;

    // Where several owners share the session, only the one concerned loses its quotes.
    const sender = message.get(128) ?? cancel?.sender;
    const { quotePerTrader, tags } = this.options;
    const trader = cancel?.trader ?? (tags?.trader === undefined ? undefined : message.get(tags.trader));
    if (quotePerTrader && trader) return quotes.filter(({ state }) => state.trader === trader);
    if (!concernsAll && isins.length === 1 && named.length > 0) return named;
    const own = quotes.filter(({ state }) => state.quoteId === sender);
    return own.length > 0 ? own : quotes;
  }

  private withdraw(message: FixMessage, cause: ChangeCause, cancel?: Request): TrackedChange[] {
    const atUs = venueTimeOf(message);
    return this.withdrawn(message, cancel).flatMap((quote) => {
      const changes = this.change(quote, { ...quote.state, ...NO_SIDES }, atUs, cause);
      if (atUs >= quote.enteredUs) this.live.get(quote.state.isin)?.delete(quote.state.quoteId);
      return changes;
    });
  }

  private fill(message: FixMessage): TrackedChange[] {
    const name = message.get(11) ?? '';
    const isin = message.get(48);
    const atUs = venueTimeOf(message);
    const quote = this.quotesFor(message, isin ? [isin] : []).find((it) => it.state.names.includes(name));
    if (quote) {
      return atUs < quote.enteredUs ? [] : this.change(quote, reduced(quote.state, message), atUs, 'filled');
    }
    // A quote that trades on arrival may be filled before it is acknowledged.
    const request = this.requests.get([sessionOf(message), name].join(' '));
    if (request?.entries) {
      request.entries = request.entries.map((it) => (it.isin === isin ? reduced(it, message) : it));
    }
    return [];
  }

  private change(
    quote: LiveQuote,
    next: LiveQuote['state'],
    atUs: EpochUs,
    cause: ChangeCause,
  ): TrackedChange[] {
    if (atUs < quote.enteredUs) return [{ ...next, atUs, cause }];
    const lastUs = quote.state.atUs;
    quote.state = { ...next, atUs: Math.max(atUs, lastUs) };
    // A late report also corrects the change that was given out after its time.
    return (atUs < lastUs ? [atUs, lastUs] : [atUs]).map((at) => ({ ...next, atUs: at, cause }));
  }
}
