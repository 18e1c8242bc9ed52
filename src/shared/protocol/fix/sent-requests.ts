// The firm's quotes and cancels, from being sent until the venue has answered them.
import type { BookSide } from '../../market/quote';
import type { Micros } from '../../market/units';
import { sessionOf } from './fields';
import type { LiveQuote, TrackedQuote } from './live-quotes';
import type { FixMessage } from './message';
import type { Reach } from './quote-status';
import { keepNewest } from './resends';

export const MAX_UNANSWERED = 10_000;
const MAX_SHARING_AN_ID = 1000;

export interface SentQuote {
  /** The entry's, then its set's, then the message's. */
  fields: FixMessage;
  isin: string | undefined;
  names: string[];
  system: string;
  /** A quote that trades on arrival may be filled before it is acknowledged. */
  filled?: Partial<Record<BookSide, Micros>>;
  /** Set where no acceptance was asked for, so that it was entered on sending. */
  presumed?: { quote: LiveQuote; replaced: LiveQuote | undefined };
}

export interface SentCancel {
  fields: FixMessage;
  reach: Reach;
  isins: string[];
  system: string;
  answered: boolean;
  /** Set where no confirmation was asked for: the quotes that were withdrawn on sending, as they were. */
  presumed?: { quote: LiveQuote; state: TrackedQuote }[];
}

interface Sent {
  quotes: SentQuote[];
  cancel?: SentCancel | undefined;
}

export class SentRequests {
  /** By session and id. An answered one stays, with no quotes, so that a repeated answer is known for what it is. */
  private readonly sent = new Map<string, Sent>();
  /** Those that still await an answer, of all that were ever sent. */
  readonly unanswered = { quotes: 0, cancels: 0 };

  /** By QuoteMsgID (1166), QuoteID (117) or QuoteEntryID (299), whichever the venue gives. */
  find(message: FixMessage, ids: readonly string[]): Sent | undefined {
    const session = sessionOf(message);
    const known = (ids.length > 0 ? ids : ['']).flatMap((id) => this.sent.get(`${session} ${id}`) ?? []);
    return known.find(({ quotes, cancel }) => quotes.length > 0 || cancel?.answered === false) ?? known[0];
  }

  /** What a Reject (3) or a BusinessMessageReject (j) refuses. */
  refusedBy(reject: FixMessage): Sent | undefined {
    const [seq, id, sender] = [reject.get(45), reject.get(379), reject.get(56)];
    if (id !== undefined) return this.find(reject, [id]);
    const isRefused = (it: { fields: FixMessage } | undefined): boolean =>
      seq !== undefined && it?.fields.get(34) === seq && it.fields.get(49) === sender;
    return [...this.sent.values()].findLast(
      ({ quotes, cancel }) => quotes.some(isRefused) || isRefused(cancel),
    );
  }

  addQuotes(message: FixMessage, ids: readonly string[], quotes: SentQuote[]): void {
    const before = this.find(message, ids.slice(0, 1));
    // Some systems use one QuoteID for all their instruments.
    const isins = new Set(quotes.map(({ isin }) => isin));
    const waiting = before?.quotes.filter((it) => !it.presumed) ?? [];
    const others = waiting.filter(({ isin }) => !isins.has(isin)).slice(-MAX_SHARING_AN_ID);
    const cancel = before?.cancel?.answered === false && !before.cancel.presumed ? before.cancel : undefined;
    this.unanswered.quotes += quotes.filter((it) => !it.presumed).length;
    const entryIds = quotes.flatMap(({ fields }) => fields.get(299) ?? []);
    this.keep(message, [...ids, ...entryIds], { quotes: [...others, ...quotes], cancel });
  }

  addCancel(message: FixMessage, ids: readonly string[], cancel: SentCancel): void {
    const before = this.find(message, ids.slice(0, 1));
    if (!cancel.presumed) this.unanswered.cancels++;
    this.keep(message, ids, { quotes: before?.quotes.filter((it) => !it.presumed) ?? [], cancel });
  }

  settleQuote(sent: Sent, quote: SentQuote): void {
    sent.quotes.splice(sent.quotes.indexOf(quote), 1);
    if (!quote.presumed) this.unanswered.quotes--;
  }

  settleCancel(cancel: SentCancel): void {
    if (!cancel.answered && !cancel.presumed) this.unanswered.cancels--;
    cancel.answered = true;
  }

  private keep(message: FixMessage, ids: readonly string[], sent: Sent): void {
    for (const id of ids.length > 0 ? ids : ['']) {
      // Joined into a fresh string, and set anew so that it counts as the newest.
      const key = [sessionOf(message), id].join(' ');
      this.sent.delete(key);
      this.sent.set(key, sent);
    }
    keepNewest(this.sent, MAX_UNANSWERED);
  }
}
