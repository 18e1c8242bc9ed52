// What the sessions of one profile have in common, above the session layer.
import type { FixMessage } from '../../../shared/protocol/fix/message';
import { linksSlice } from '../../../shared/trading/links/slice';
import { ROLE_NAMES, type FixProfile, type SessionRole } from '../../../shared/protocol/profile';
import type { EpochUs } from '../../../shared/market/time';
import type { SessionListener } from '../session/session';
import { FixLink } from './link';
import type { FixApplication, FixLinkOptions } from './link-types';
import type { Draft, TradingDay } from './trading-day';

export interface ChannelContext {
  profile: FixProfile;
  listener: SessionListener;
  day: TradingDay;
  /** The session's state, or the time that it vouches for, has changed. */
  changed(): void;
}

export abstract class Channel implements FixApplication {
  readonly role: SessionRole;
  readonly link: FixLink;
  /** Why the session cannot be relied on, or null. */
  downReason: string | null = 'Connecting';
  private handled = { sequence: '', nextSeq: 1 };

  constructor(
    protected readonly context: ChannelContext,
    protected readonly options: FixLinkOptions,
  ) {
    const recorded = context.listener.desk()?.slice(linksSlice).nextSeqs;
    this.role = options.profile.role;
    this.link = new FixLink(options, this, (sequence) => recorded?.get(`${this.role}:${sequence}`) ?? 1);
  }

  abstract loggedOn(atUs: EpochUs, restarted: boolean): void;
  abstract message(message: FixMessage, seq: number): void;
  abstract vouched(atUs: EpochUs): void;
  abstract skipped(count: number): void;
  abstract lost(reason: string): void;
  abstract notResent(toSeq: number): void;
  abstract inStep(): void;

  down(reason: string): void {
    this.downReason = this.words(reason);
    this.context.changed();
  }

  badMessage(reason: string): void {
    this.context.listener.badMessage(this.words(reason));
  }

  warn(text: string): void {
    this.context.listener.warn(this.words(text));
  }

  caughtUp(): Promise<void> {
    return this.context.listener.caughtUp();
  }

  durable(): Promise<void> {
    return this.context.listener.durable();
  }

  /** `seq` is the message that the reports come from; none where the terminal made them itself. */
  protected report(drafts: Draft[], seq?: number): void {
    const sequence = `${this.role}:${this.link.sequence}`;
    if (seq !== undefined || sequence !== this.handled.sequence)
      this.handled = { sequence, nextSeq: (seq ?? 0) + 1 };
    this.context.day.report(drafts, this.handled);
  }

  protected words(text: string): string {
    return this.context.profile.sessions.length > 1 ? `${ROLE_NAMES[this.role]}: ${text}` : text;
  }
}
