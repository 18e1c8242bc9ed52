// A market-data session: the best five and the trading status of each of the day's instruments.
import type { FixMessage, OptionalField } from '../../../shared/protocol/fix/message';
import { instrumentFields } from '../../../shared/protocol/fix/dialect';
import { terminalDate, type EpochUs } from '../../../shared/market/time';
import { BOOK_DEPTH, type MarketData } from '../../../shared/protocol/market-data';
import { Books } from '../../../shared/protocol/fix/books';
import { textOf } from '../../../shared/protocol/fix/fields';
import { announcementOf } from './announcements';
import { Channel } from './channel';
import { timeOf } from './fields';

/** A feed that keeps failing is not asked for everything again more often than this. */
const RESUBSCRIBE_MS = 5000;
const [SUBSCRIBE, UNSUBSCRIBE] = [1, 2];

export class MarketChannel extends Channel {
  private readonly books = new Books({
    tags: this.context.profile.tags,
    quotedIn: (isin) => this.context.day.listings.get(isin)?.quotedIn,
    onFault: (isin, reason) => {
      this.wanted.add(isin);
      this.badMessage(`the book of ${isin}: ${reason}`);
    },
  });
  /** The id of each instrument's subscription on this connection. */
  private readonly subscriptions = new Map<string, string>();
  /** Instruments whose book must start again from a snapshot. */
  private readonly wanted = new Set<string>();
  private subscribedMs = -Infinity;
  private round = 0;
  private nowUs: EpochUs = 0;
  private isInStep = false;
  private passing = false;

  loggedOn(atUs: EpochUs): void {
    this.nowUs = atUs;
    this.subscribedMs = -Infinity;
    this.subscriptions.clear();
    this.books.clear();
  }

  message(message: FixMessage, seq: number): void {
    const { day } = this.context;
    const atUs = timeOf(message);
    if (message.type === 'W' || message.type === 'X') return this.pass(this.books.read(message, atUs));
    if (['Y', '3', 'j'].includes(message.type)) {
      const subject = message.get(262)?.split('-')[0] ?? `message ${message.get(45)}`;
      return this.warn(`The gateway refused ${subject}: ${textOf(message, 'it gave no reason')}`);
    }
    if (terminalDate(atUs) === day.date)
      this.report(announcementOf(message, atUs, day, this.context.profile.tags), seq);
  }

  /** Prices say nothing of the firm's quotes, so this time confirms none. */
  vouched(atUs: EpochUs): void {
    this.nowUs = atUs;
  }

  skipped(): void {
    this.lost('The venue skipped market data');
  }

  lost(reason: string): void {
    this.books.clear();
    this.notResent();
    super.down(`${reason}; asking for new snapshots`);
  }

  notResent(): void {
    for (const isin of this.subscriptions.keys()) this.wanted.add(isin);
  }

  inStep(): void {
    this.isInStep = true;
  }

  override down(reason: string): void {
    this.isInStep = false;
    super.down(reason);
  }

  /** The estimate takes the firm's quotes out of each book, so books are recorded only while those are known. */
  setPassing(passing: boolean): void {
    const resumed = passing && !this.passing;
    this.passing = passing;
    if (resumed) this.pass(this.books.all(this.nowUs));
  }

  tick(): void {
    const { day } = this.context;
    const nowMs = this.options.clock.monotonicMs();
    if (!this.isInStep || !day.date || (day.date < terminalDate(this.nowUs) && !this.passing)) return;
    const isins = [...day.listings.keys()].filter(
      (isin) => this.wanted.has(isin) || !this.subscriptions.has(isin),
    );
    if (isins.length > 0) {
      if (nowMs - this.subscribedMs < RESUBSCRIBE_MS) return;
      this.subscribedMs = nowMs;
      this.round++;
      this.wanted.clear();
      for (const isin of isins) this.subscribe(isin);
    }
    if (this.downReason === null) return;
    this.downReason = null;
    this.context.changed();
  }

  private pass(updates: MarketData[]): void {
    if (this.passing && updates.length > 0) this.context.listener.events(updates);
  }

  /** One request an instrument, so that one which the venue does not know costs no other. */
  private subscribe(isin: string): void {
    const [before, id] = [this.subscriptions.get(isin), `${isin}-${this.round}`];
    if (before) this.request(isin, before, UNSUBSCRIBE);
    this.subscriptions.set(isin, id);
    this.request(isin, id, SUBSCRIBE);
  }

  private request(isin: string, id: string, action: number): void {
    const how: OptionalField[] = [
      [264, BOOK_DEPTH],
      [265, 1],
      [266, 'Y'],
    ];
    const entryTypes: OptionalField[] = [
      [267, 3],
      [269, 0],
      [269, 1],
      [269, 2],
    ];
    const instrument = instrumentFields(isin, this.context.profile.tags);
    this.link.send({
      type: 'V',
      fields: [[262, id], [263, action], ...how, ...entryTypes, [146, 1], ...instrument],
    });
    this.link.send({ type: 'e', fields: [[324, id], ...instrument, [263, action]] });
  }
}
