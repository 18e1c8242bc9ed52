// What FIX messages mean for the firm's quotes: on a trading session, on a drop copy and in a log.
// A quote changes only when the venue says so, and at the venue's time. Changes may come out of time order.
import type { EpochUs } from '../../market/time';
import { isStampedAhead, sendingTimeOf, sessionOf, venueTimeOf, type Reading } from './fields';
import { LiveQuotes, type LiveQuote, type TrackedChange, type TrackedQuote } from './live-quotes';
import type { FixMessage } from './message';
import { QuoteAcceptances } from './quote-acceptances';
import { QuoteCancels } from './quote-cancels';
import { isPrivate, statesSizes } from './quote-entries';
import { QuoteFills } from './quote-fills';
import { QuoteOwners, type OwnerOptions } from './quote-owners';
import {
  ANSWER_TYPES,
  answerOf,
  isStanding,
  isWithdrawal,
  type QuoteAnswer,
  type Statement,
} from './quote-status';
import { keepNewest, Resends } from './resends';
import { SentRequests, type SentQuote } from './sent-requests';
import { tradeReportOf } from './trade-reports';
import { tradingStatusOf } from './trading-status';

export type TrackerOptions = Reading & OwnerOptions;

const ORDER_TYPES = new Set(['D', 'G', 'F']);
const MAX_SESSIONS = 1000;

function concerns({ isin, entryId, fields }: Statement, sent: SentQuote): boolean {
  const agree = (a: string | undefined, b: string | undefined): boolean => !a || !b || a === b;
  // An entry's id is unique only within its set.
  return (
    agree(isin, sent.isin) &&
    agree(entryId, sent.fields.get(299)) &&
    agree(fields.get(302), sent.fields.get(302))
  );
}

export class QuoteTracker {
  readonly counts = { repeats: 0, answers: 0 };
  readonly owners: QuoteOwners;
  private readonly resends = new Resends();
  private readonly live = new LiveQuotes();
  private readonly requests = new SentRequests();
  private readonly acceptances: QuoteAcceptances;
  private readonly cancels: QuoteCancels;
  private readonly fills: QuoteFills;
  /** By session: its last message but a Logon. */
  private readonly heard = new Map<string, FixMessage>();

  constructor(private readonly options: TrackerOptions) {
    const { live, requests } = this;
    this.owners = new QuoteOwners(options);
    this.acceptances = new QuoteAcceptances(live, requests, this.owners, options);
    this.cancels = new QuoteCancels(live, requests, this.owners, options);
    this.fills = new QuoteFills(live, requests, options);
  }

  get unanswered(): SentRequests['unanswered'] {
    return this.requests.unanswered;
  }

  /** Takes every message of both directions, in the order in which they passed. */
  take(message: FixMessage, numberIsNew = false): TrackedChange[] {
    if (this.resends.isRepeat(message, numberIsNew)) this.counts.repeats++;
    else this.read(message);
    return this.live.drain();
  }

  /** Ends the quotes whose own time has run out, once no earlier message can follow. */
  expire(untilUs: EpochUs): TrackedChange[] {
    this.live.expire(untilUs);
    return this.live.drain();
  }

  /** After a restart: a quote as its last change gave it. `sent` says that its Quote was seen. */
  restore(state: TrackedQuote, sent: boolean): void {
    this.live.put({ session: null, enteredUs: state.atUs, state, sent: sent ? state : null });
  }

  /** The quotes that an answer to a QuoteStatusRequest spells out. None is kept. */
  listed(message: FixMessage, atUs: EpochUs): TrackedQuote[] {
    const answer = answerOf(message, this.options.tags);
    return (answer.entries.length > 0 ? answer.entries : [answer])
      .filter(({ status, isin, fields }) => isStanding(status) && isin && !isPrivate(fields))
      .map((statement) => this.acceptances.spelledOut(statement, atUs));
  }

  private read(message: FixMessage): void {
    const { type } = message;
    if (type === 'A' || type === '5') return this.disconnected(message);
    keepNewest(this.heard.set(sessionOf(message), message), MAX_SESSIONS);
    if (type === 'S' || type === 'i') return this.acceptances.sent(message);
    if (type === 'Z') return this.cancels.sent(message);
    const isReport = ANSWER_TYPES.has(type) || type === '8' || type === 'AE';
    if (isReport && isStampedAhead(message)) this.options.found('stampedAhead');
    if (ANSWER_TYPES.has(type)) return this.answer(message);
    if (ORDER_TYPES.has(type)) return this.fills.order(message);
    if (type === '3' || type === 'j') return this.reject(message);
    const trade = tradeReportOf(message, this.options.tags);
    if (trade) this.fills.trade(trade);
    else if (type === '8') this.fills.execution(message);
    else if (tradingStatusOf(message) === 'halted') this.options.found('halt');
  }

  private answer(message: FixMessage): void {
    const answer = answerOf(message, this.options.tags);
    const atUs = venueTimeOf(message);
    const entryIds = [answer, ...answer.entries].flatMap(({ entryId }) => entryId ?? []);
    const sent = answer.listed ? undefined : this.requests.find(message, [...answer.ids, ...entryIds]);
    // A mass quote's entry may be answered alone, under its own id.
    const byEntry = sent?.quotes.filter(
      ({ fields }) => answer.ids.includes(fields.get(299) ?? '') && fields.get(117) !== answer.ids.at(-1),
    );
    const waiting = (byEntry?.length ? byEntry : (sent?.quotes ?? [])).filter((it) => concerns(answer, it));
    this.counts.answers++;
    const { cancel } = sent ?? {};
    const isForQuote = waiting.length > 0 && !isWithdrawal(answer.status);
    if (cancel && !isForQuote) return this.cancels.answered(cancel, answer, atUs);

    const settle = (quote: SentQuote, statement: Statement, unnamedRefusal = false): void => {
      if (!sent || !this.settle(quote, answer, statement, atUs, unnamedRefusal)) return;
      this.requests.settleQuote(sent, quote);
    };
    const unlisted = new Set(waiting);
    let strayRefusals = 0;
    for (const entry of answer.entries) {
      const quote = entry.entryId || entry.isin ? [...unlisted].find((it) => concerns(entry, it)) : undefined;
      if (quote && unlisted.delete(quote)) settle(quote, entry);
      else if (waiting.length > 0 && entry.status === 'rejected') strayRefusals++;
      else this.unsolicited(answer, entry, atUs, sent !== undefined);
    }
    if (answer.entries.length === 0 && waiting.length === 0)
      return this.unsolicited(answer, answer, atUs, sent !== undefined);
    // LastFragment (893) says that the others are answered in a later message.
    if (message.get(893) === 'N' || (answer.entries.length > 0 && isWithdrawal(answer.status))) return;
    const refusals = answer.entries.filter(({ status }) => status === 'rejected').length;
    const unnamedRefusal = strayRefusals > 0 || Number(message.get(1170) ?? 0) > refusals;
    if (unnamedRefusal && unlisted.size > 0) this.options.found('unnamedRefusal');
    for (const quote of unlisted) settle(quote, answer, unnamedRefusal);
  }

  /** False where the quote must wait for another answer. */
  private settle(
    sent: SentQuote,
    answer: QuoteAnswer,
    statement: Statement,
    atUs: EpochUs,
    unnamedRefusal: boolean,
  ): boolean {
    const { status } = statement;
    if (status === 'pending') return false;
    if (isStanding(status) || status === 'unknown') {
      const isUnsure =
        status === 'unknown' || (status === 'traded' && !sent.filled && !statesSizes(statement.fields));
      const finding = status === 'traded' ? 'tradedUnknown' : 'unknownStatus';
      if (isUnsure) this.options.found(finding, sent.isin);
      this.acceptances.accepted(
        sent,
        statement,
        atUs,
        isUnsure ? finding : unnamedRefusal ? 'unnamedRefusal' : undefined,
      );
      return true;
    }
    if (!isWithdrawal(status)) {
      this.acceptances.refused(sent);
      return true;
    }
    if (isPrivate(sent.fields)) return true;
    // Under a reused id, this may be the end of the quote before, crossing with the one that waits.
    const crossed = !sent.presumed && this.named(answer, { ...statement, isin: sent.isin }, atUs).length > 0;
    const reachesMore = statement === answer && answer.reach !== 'quote' && answer.reach !== 'instruments';
    this.cancels.unsolicited(answer, reachesMore ? answer : { ...statement, isin: sent.isin }, atUs, false);
    return !crossed;
  }

  private named({ ids }: QuoteAnswer, { fields, isin, entryId }: Statement, atUs: EpochUs): LiveQuote[] {
    const quotes = this.live.at(sessionOf(fields), atUs, isin ? [isin] : []);
    const names = entryId ? [entryId] : ids.slice(0, 1);
    return quotes.filter(({ state }) => names.some((name) => state.names.includes(name)));
  }

  /** `wasSent`: it names a quote that was sent, and has been answered before. */
  private unsolicited(answer: QuoteAnswer, statement: Statement, atUs: EpochUs, wasSent: boolean): void {
    const { status, fields, isin } = statement;
    if (status === 'pending') return;
    const named = this.named(answer, statement, atUs);
    if (isWithdrawal(status))
      return this.cancels.unsolicited(answer, statement, atUs, wasSent && named.length === 0);
    if (status === 'notFound') return this.cancels.vanished(named, atUs);
    if (status === 'rejected' || status === 'unknown') {
      // Where only reports are seen, a refusal under a live quote's id is that of its amendment.
      const doubted = named.filter((it) => status === 'unknown' || (it.sent && !answer.listed));
      const finding = status === 'unknown' ? 'unknownStatus' : 'lateRefusal';
      for (const quote of doubted)
        this.live.doubt(quote, status === 'unknown' ? atUs : quote.state.atUs, finding);
      if (doubted.length > 0 || status === 'unknown') this.options.found(finding, isin);
      return;
    }
    if (isPrivate(fields)) return this.options.found('private', isin);
    const spelledOut = isin !== undefined && statesSizes(fields);
    const isAmendment =
      spelledOut && status === 'accepted' && !answer.listed && named.every((it) => !it.sent);
    if (named.length > 0 && !isAmendment) {
      for (const quote of named) this.acceptances.restated(answer, statement, quote, atUs);
    } else if (wasSent) {
      return;
    } else if (spelledOut) {
      this.live.enter(sessionOf(fields), this.acceptances.spelledOut(statement, atUs), null);
    } else if (isin || !answer.listed) {
      this.acceptances.unknown(statement, atUs);
    }
  }

  private reject(message: FixMessage): void {
    const sent = this.requests.refusedBy(message);
    if (!sent) return;
    const seq = message.get(45);
    const isRefused = ({ fields }: { fields: FixMessage }): boolean =>
      !seq || (fields.get(34) ?? seq) === seq;
    for (const quote of sent.quotes.filter(isRefused)) {
      this.acceptances.refused(quote);
      this.requests.settleQuote(sent, quote);
    }
    if (sent.cancel && isRefused(sent.cancel)) this.cancels.refused(sent.cancel);
  }

  /** Most venues cancel a session's quotes when it ends, and FIX does not say whether this one does. */
  private disconnected(message: FixMessage): void {
    const session = sessionOf(message);
    const last = message.type === '5' ? message : this.heard.get(session);
    const atUs = last && sendingTimeOf(last);
    this.heard.delete(session);
    if (atUs === undefined) return;
    // The end of a drop copy does nothing to the quotes that it shows.
    const own = this.live
      .at(session, atUs, [])
      .filter(
        ({ sent, state }) =>
          sent && !state.doubt && session.split(' ').includes(state.quoteId.split('/')[0] ?? ''),
      );
    if (own.length > 0) this.options.found('disconnected');
    for (const quote of own) this.live.doubt(quote, Math.max(atUs, quote.state.atUs), 'disconnected');
  }
}
