// A trading or drop-copy session. It is settled when its resend is complete and it has been reconciled with the venue.
import type { Desk } from '../../../shared/desk/desk';
import type { ListedTrade } from '../../../shared/desk/events';
import { textOf, valuesOf } from '../../../shared/protocol/fix/fields';
import { FINDINGS, findingSentence, type Finding } from '../../../shared/protocol/fix/findings';
import { QUOTE_NAME_TAGS, tradeReportOf } from '../../../shared/protocol/fix/trade-reports';
import { FixMessage } from '../../../shared/protocol/fix/message';
import { formatUtc, type EpochUs } from '../../../shared/market/time';
import type { QuoteState } from '../../../shared/protocol/reports';
import { Answers } from './answers';
import { Channel, type ChannelContext } from './channel';
import { cancelMessage, orderStatusMessage } from './encode';
import { codeId, timeOf } from './fields';
import { KnownQuotes, quoteDraft, removed } from './known-quotes';
import type { FixLinkOptions } from './link-types';
import type { Outgoing } from './outbox';
import { Reconciliation } from './reconciliation';
import { ReportReader } from './report-reader';
import { Requests, type Request } from './requests';
import type { Draft } from './trading-day';

/** Logons and heartbeats round a break come to fewer than this. A drop copy that skips more is skipping reports. */
const MAX_SKIPPED = 30;
const MAX_SPOILED_LISTS = 2;

export class ReportChannel extends Channel {
  vouchedUs: EpochUs = 0;
  /** Messages were lost and the venue has given no list since, so there may be quotes that are not known. */
  partial = false;
  /** The venue's list, from the last reconciliation until a snapshot has used it. */
  listedTrades: Map<string, ListedTrade> | null = null;
  /** Null on a drop copy. */
  readonly requests: Requests | null = null;
  private readonly answers: Answers | null = null;
  private readonly quotes: KnownQuotes;
  private readonly reader: ReportReader;
  private isInStep = false;
  private skippedCount = 0;
  private notResentSeq = 0;
  private spoiledLists = 0;
  /** Set while a drop copy that was joined during the day has replayed nothing of it. */
  private awaitingBackfill = false;
  /** Set while a message is read that shows that others were missed. */
  private contradiction: Finding | null = null;

  constructor(context: ChannelContext, options: FixLinkOptions) {
    super(context, options);
    const { profile, day, listener } = context;
    const { senderCompId, targetCompId } = options.profile;
    const quotes = new KnownQuotes(
      day,
      profile.tags,
      this.role === 'trading' ? codeId(senderCompId) : null,
      (finding, isin) => this.found(finding, isin),
    );
    if (this.role === 'trading') {
      this.requests = new Requests({
        ...{ profile, senderCompId, clock: options.clock, day, quotes },
        write: (message) => this.link.send(message),
        track: ({ fields }) =>
          quotes.read(new FixMessage([[49, senderCompId], [56, targetCompId], ...fields])),
        answerLocally: (request) => this.report(this.answers?.cancelEnding(request, this.vouchedUs) ?? []),
      });
      this.answers = new Answers(this.requests, quotes, profile.tags);
    }
    this.quotes = quotes;
    this.reader = new ReportReader({ day, tags: profile.tags, quotes, answers: this.answers });
    day.closing.on((atUs) => this.report(this.forgetQuotes(atUs)));
    day.opened.on(() => this.beginDay());
    const desk = listener.desk();
    if (desk && day.date) this.restore(desk);
  }

  get states(): QuoteState[] {
    return this.quotes.all().map(({ state }) => state);
  }

  loggedOn(atUs: EpochUs, restarted: boolean): void {
    const { day } = this.context;
    day.loggedOn(atUs, restarted);
    const continued = day.hasBegunAt(day.confirmedUs) || this.quotes.all().length > 0;
    this.skippedCount = this.notResentSeq = 0;
    this.down('Logged on; catching up');
    if (restarted) this.awaitingBackfill = this.role === 'dropCopy' && day.hasBegunAt(atUs);
    if (restarted && continued) this.lost('The sequence numbers began again');
    for (const request of this.requests?.open.values() ?? []) request.seq = null;
    if (this.requests) day.announce();
  }

  message(message: FixMessage, seq: number): void {
    const atUs = timeOf(message);
    this.awaitingBackfill = false;
    this.vouched(atUs);
    if (this.isFromOwnTrading(message)) return void this.reader.reconciliation?.take(message);
    if (!this.context.day.reach(atUs)) return this.passOver(message, atUs);

    const drafts = this.reader.read(message, atUs);
    this.report(drafts, seq);
    this.extendListedTrades(drafts);
    this.followContradiction();
    if (drafts.length === 0 && (message.type === '3' || message.type === 'j')) {
      this.warn(`The gateway refused message ${message.get(45)}: ${textOf(message, 'it gave no reason')}`);
    }
  }

  vouched(atUs: EpochUs): void {
    this.report(this.reader.expire(atUs - 1));
    this.vouchedUs = Math.max(this.vouchedUs, atUs);
    this.context.changed();
  }

  skipped(count: number): void {
    const before = this.skippedCount;
    this.skippedCount += count;
    if (this.role === 'dropCopy' && before <= MAX_SKIPPED && this.skippedCount > MAX_SKIPPED) {
      this.lost('The venue skipped more messages than its heartbeats explain');
    }
  }

  lost(reason: string): void {
    this.context.day.gap(this.words(reason));
    this.forgetQuotes(0);
    this.partial = true;
    const { reconciliation } = this.reader;
    // A list that can never be read must not be asked for without end.
    if (reconciliation && ++this.spoiledLists >= MAX_SPOILED_LISTS) reconciliation.spoil(reason);
    else this.reconcile(reason);
  }

  notResent(toSeq: number): void {
    this.notResentSeq = Math.max(this.notResentSeq, toSeq);
    this.reconcile('The venue missed messages');
  }

  inStep(): void {
    if (this.awaitingBackfill) this.lost('The drop copy replayed nothing of the day so far');
    this.awaitingBackfill = false;
    this.skippedCount = 0;
    this.isInStep = true;
    this.reconcile('Logged on');
  }

  /** FIX has no standard way to cancel on a disconnection, and quotes must not rest with nobody watching. */
  lastMessage(): Outgoing | null {
    const { requests } = this;
    if (!requests) return null;
    const author =
      this.states.find(({ state }) => state === 'live') ?? [...requests.open.values()][0]?.command;
    if (!author) return null;
    const name = requests.nameOf(`exit-${this.options.clock.wallUs().toString(36)}`);
    return cancelMessage(name, undefined, author, this.context.profile.tags);
  }

  override down(reason: string): void {
    this.isInStep = false;
    this.reader.reconciliation = null;
    super.down(reason);
  }

  tick(): void {
    const { reconciliation } = this.reader;
    if (!reconciliation?.isComplete()) return;
    this.reader.reconciliation = null;
    if (reconciliation.progress.quotes === 'answered') {
      this.reader.dropUnmentioned(reconciliation);
      this.partial = false;
    } else if (this.partial && this.requests) {
      this.warn('Quotes that the terminal does not know of may be resting. Pull all quotes to be sure.');
    }
    this.listedTrades = reconciliation.progress.trades === 'answered' ? reconciliation.trades : null;
    this.endUnanswered();
    this.spoiledLists = 0;
    this.downReason = null;
    this.context.changed();
  }

  private followContradiction(): void {
    const { contradiction } = this;
    this.contradiction = null;
    if (contradiction === 'notFound')
      this.reconcile('The venue does not have a quote that was believed live');
    else if (contradiction) this.lost('The venue accepted a quote that was never seen');
  }

  private reconcile(reason: string): void {
    if (!this.isInStep) return;
    const { profile, clock } = this.options;
    const send: Channel['link']['send'] = (message) => this.link.send(message);
    this.reader.reconciliation = new Reconciliation(profile, clock, (text) => this.warn(text), send);
    for (const { command, name } of profile.listsQuotes ? this.doubtful() : []) {
      if (command.kind === 'sendOrder') send(orderStatusMessage(name, command, this.context.profile.tags));
    }
    this.downReason = this.words(`${reason}; reconciling with the venue`);
    this.context.changed();
  }

  /** The list may wait long for another session, and must not miss the fills of that while. */
  private extendListedTrades(drafts: Draft[]): void {
    for (const draft of drafts) {
      if (draft.kind !== 'fill') continue;
      const { tradeId, isin, side, price, size } = draft;
      this.listedTrades?.set(tradeId, { tradeId, isin, side, price, size });
    }
  }

  private doubtful(): Request[] {
    return this.answers?.matching(({ seq }) => seq === null || seq <= this.notResentSeq) ?? [];
  }

  /** The terminal itself abandons those of an earlier connection, and repeats a pull among them. */
  private endUnanswered(): void {
    const { answers, requests } = this;
    if (!answers || !requests) return;
    const reason = 'The venue did not receive it, and it was not sent again';
    for (const request of this.doubtful()) {
      if (request.seq === null) requests.open.delete(request.name);
      else if (request.command.kind !== 'pull')
        this.report([answers.rejection(request, reason, this.vouchedUs)]);
    }
  }

  private found(finding: Finding, isin?: string): void {
    if (finding === 'notFound' || (finding === 'unknownQuote' && !isin)) this.contradiction = finding;
    if (FINDINGS[finding].effect === 'assumed') return;
    this.warn(`${findingSentence(finding)}${isin ? ` (${isin})` : ''}`);
  }

  /** The trading session has reported it already. */
  private isFromOwnTrading(message: FixMessage): boolean {
    const trading = this.context.profile.sessions.find(({ role }) => role === 'trading');
    if (this.role !== 'dropCopy' || !trading) return false;
    return valuesOf(message, QUOTE_NAME_TAGS).some((name) => name.startsWith(`${trading.senderCompId}.`));
  }

  private passOver(message: FixMessage, atUs: EpochUs): void {
    this.reader.reconciliation?.take(message);
    if (message.get(568) !== undefined || tradeReportOf(message, this.context.profile.tags)?.action !== 'new')
      return;
    this.warn(
      `The venue sent fills of ${formatUtc(atUs).slice(0, 10)}, a day that is not open. They were not recorded.`,
    );
  }

  private forgetQuotes(atUs: EpochUs): Draft[] {
    return this.quotes.all().map((quote) => {
      const gone = removed(quote, atUs);
      this.quotes.overrule(gone);
      return quoteDraft(gone, 'closed');
    });
  }

  private beginDay(): void {
    this.forgetQuotes(0);
    this.reader.trades.clear();
    this.requests?.open.clear();
    this.partial &&= this.context.day.inGap;
  }

  private restore(desk: Desk): void {
    const unobserved = [...desk.terms.keys()].flatMap((isin) => desk.unobserved(isin));
    this.partial = unobserved.some(({ toUs }) => toUs === Infinity);
    this.vouchedUs = desk.state.nowUs;
    if (desk.state.gapFromUs === null) this.quotes.restore(desk);
    this.reader.restore(desk, `${this.role}:`);
    this.requests?.restore(desk);
  }
}
