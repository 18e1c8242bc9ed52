// Cancels, and the venue's withdrawals of quotes, asked for or not.
import type { EpochUs } from '../../market/time';
import {
  instrumentOf,
  layered,
  sendingTimeOf,
  sessionOf,
  valuesOf,
  venueTimeOf,
  type Reading,
} from './fields';
import type { LiveQuote, LiveQuotes } from './live-quotes';
import type { FixMessage } from './message';
import { isIndicative } from './quote-entries';
import type { QuoteOwners } from './quote-owners';
import {
  isWithdrawal,
  REACHES,
  type QuoteAnswer,
  type Reach,
  type Statement,
  type Withdrawal,
} from './quote-status';
import type { SentCancel, SentRequests } from './sent-requests';

const BY_QUOTE_TYPE = '6';

interface Scope {
  reach: Reach;
  isins: string[];
  names: string[];
  /** What says whose quotes are meant. */
  fields: FixMessage;
  system: string;
}

/** QuoteResponseLevel (301): no answer at all, or none but a refusal. */
export function asksNoAcceptance(message: FixMessage): boolean {
  return message.get(301) === '0' || message.get(301) === '1';
}

export class QuoteCancels {
  constructor(
    private readonly live: LiveQuotes,
    private readonly requests: SentRequests,
    private readonly owners: QuoteOwners,
    private readonly reading: Reading,
  ) {}

  sent(message: FixMessage): void {
    const entries = message.get(295) === undefined ? [message] : message.group(295);
    const isins = entries.flatMap((entry) => instrumentOf(entry, this.reading.tags) ?? []);
    const reach = REACHES[message.get(298) ?? ''] ?? (isins.length > 0 ? 'instruments' : 'class');
    const cancel: SentCancel = {
      fields: message,
      reach,
      isins,
      system: this.owners.sender(message),
      answered: false,
    };
    if (asksNoAcceptance(message)) {
      const atUs = sendingTimeOf(message) ?? venueTimeOf(message);
      const quotes = this.within(this.scopeOf(cancel), atUs);
      cancel.presumed = quotes.map((quote) => ({ quote, state: quote.state }));
      this.reading.found('cancelFromSending');
      this.end(quotes, this.scopeOf(cancel), atUs, 'cancelled');
    }
    this.requests.addCancel(message, valuesOf(message, [1166, 117]), cancel);
  }

  answered(cancel: SentCancel, answer: QuoteAnswer, statedUs: EpochUs): void {
    const atUs = this.timeOfAnswer(cancel, answer, statedUs);
    const statements = answer.entries.length > 0 ? answer.entries : [answer];
    const repeated = cancel.answered;
    if (answer.status === 'pending') return;
    this.requests.settleCancel(cancel);
    // The entries of a confirmation may be only those that failed.
    const failed = statements.filter(({ status }) => status === 'rejected');
    const whole =
      answer.entries.length > 0 && (failed.length === statements.length || answer.reach === 'all');
    for (const statement of whole && answer.status !== 'rejected' ? [...statements, answer] : statements) {
      const { status, isin, entryId } = statement;
      if (status === 'rejected') this.refused(cancel, isin);
      if (status === 'rejected' || status === 'pending' || status === 'active') continue;
      if (repeated && !isin && !entryId && !isWithdrawal(status)) continue;
      const scope = this.scopeOf(cancel, statement, statement === answer ? answer.reach : 'quote');
      const quotes = this.within(scope, atUs).filter(
        ({ state }) => !failed.some((it) => it.isin === state.isin || state.names.includes(it.entryId ?? '')),
      );
      if (status === 'notFound') this.vanished(quotes, atUs);
      else if (status === 'unknown' || status === 'traded') this.doubt(quotes, atUs, 'unknownStatus');
      else this.end(quotes, scope, atUs, isWithdrawal(status) ? status : 'cancelled');
    }
  }

  /** Quotes that were withdrawn on sending the cancel stand after all. */
  refused(cancel: SentCancel, isin?: string): void {
    this.requests.settleCancel(cancel);
    for (const { quote, state } of cancel.presumed ?? []) {
      if (isin && isin !== state.isin) continue;
      quote.state = { ...state, atUs: quote.state.atUs };
      this.live.reinstate(state, quote.state.atUs);
    }
  }

  /** `stale`: the statement names a quote that was sent, and has since been replaced. */
  unsolicited(answer: QuoteAnswer, statement: Statement, atUs: EpochUs, stale: boolean): void {
    const { status, isin, entryId, fields } = statement;
    const reach = statement === answer ? answer.reach : 'quote';
    if (!isWithdrawal(status) || (stale && reach === 'quote')) return;
    const isins = isin && reach !== 'all' ? [isin] : [];
    const names = entryId ? [entryId] : answer.ids;
    const scope = { reach, isins, names, fields, system: this.owners.addressee(fields) };
    const quotes = this.within(scope, atUs);
    // A withdrawal that says neither of what nor on what may be of any quote.
    if (names.length + isins.length === 0 && (reach === 'quote' || reach === 'instruments'))
      this.doubt(this.within({ ...scope, reach: 'all' }, atUs), atUs, 'vagueCancel');
    else this.end(quotes, scope, atUs, status);
  }

  /** They left at a time that no message gave. */
  vanished(quotes: LiveQuote[], atUs: EpochUs): void {
    for (const quote of quotes) {
      this.reading.found('notFound', quote.state.isin);
      this.live.doubt(quote, quote.state.atUs, 'notFound');
      this.live.withdraw(quote, atUs, 'removed');
    }
  }

  /** An answer that is dated before a quote which its cancel covers would leave that quote standing. */
  private timeOfAnswer(cancel: SentCancel, answer: QuoteAnswer, statedUs: EpochUs): EpochUs {
    const [askedUs, sentUs] = [
      cancel.fields.time(60) ?? sendingTimeOf(cancel.fields),
      sendingTimeOf(answer.fields),
    ];
    if (!askedUs || !sentUs || statedUs >= Math.min(askedUs, sentUs)) return statedUs;
    const covered = this.within(this.scopeOf(cancel), sentUs);
    if (!covered.some(({ enteredUs }) => statedUs < enteredUs && enteredUs < Math.min(askedUs, sentUs)))
      return statedUs;
    this.reading.found('stampedEarly');
    return sentUs;
  }

  private scopeOf(cancel: SentCancel, statement?: Statement, stated?: Reach): Scope {
    const { system, isins } = cancel;
    const fields = statement ? layered(cancel.fields, statement.fields) : cancel.fields;
    const names = statement?.entryId ? [statement.entryId] : valuesOf(cancel.fields, [117, 1751]);
    if (stated === 'all') return { reach: 'all', isins: [], names, fields, system };
    if (statement?.isin) {
      const reach = cancel.reach === 'quote' ? 'quote' : 'instruments';
      return { reach, isins: [statement.isin], names, fields, system };
    }
    const reach = statement?.entryId ? 'quote' : cancel.reach;
    return { reach, isins: reach === 'all' ? [] : isins, names, fields, system };
  }

  private within({ reach, isins, names, fields, system }: Scope, atUs: EpochUs): LiveQuote[] {
    if (fields.get(298) === BY_QUOTE_TYPE && isIndicative(fields)) return [];
    const venue = this.owners.venue(fields);
    const quotes = this.live
      .at(sessionOf(fields), atUs, isins)
      .filter(({ state }) => !venue || (state.venue ?? venue) === venue);
    const named = quotes.filter(({ state }) => names.some((name) => state.names.includes(name)));
    if (isins.length === 0 && (reach === 'quote' || (reach === 'instruments' && named.length > 0)))
      return named;
    if (isins.length === 0 && reach === 'instruments' && fields.type !== 'Z') return [];
    return this.owners.reached(quotes, named, reach, fields, system);
  }

  private end(quotes: LiveQuote[], { reach, isins, names }: Scope, atUs: EpochUs, cause: Withdrawal): void {
    const isNamed = ({ state }: LiveQuote): boolean => names.some((name) => state.names.includes(name));
    if (reach !== 'all' && isins.length === 0 && !quotes.every(isNamed))
      this.doubt(quotes, atUs, 'vagueCancel');
    else for (const quote of quotes) this.live.withdraw(quote, atUs, cause);
  }

  private doubt(quotes: LiveQuote[], atUs: EpochUs, finding: 'vagueCancel' | 'unknownStatus'): void {
    if (quotes.length > 0) this.reading.found(finding);
    for (const quote of quotes) this.live.doubt(quote, atUs, finding);
  }
}
