// A profile's FIX sessions as one link. Time is confirmed only as far as every reporting session vouches for it.
import { NONE_UNSUPPORTED, type Unsupported } from '../../../shared/protocol/unsupported';
import { isWatchOnly, type FixProfile } from '../../../shared/protocol/profile';
import type { Command } from '../../../shared/protocol/commands';
import { every, type Clock } from '../../base/clock';
import type { Session, SessionListener } from '../session/session';
import type { Channel } from './channel';
import type { FixLinkOptions } from './link-types';
import { MarketChannel } from './market-channel';
import { ReportChannel } from './report-channel';
import { cannotCarry, isCarried, NO_SERVICES, whyNoUnflagged } from './requests';
import { TradingDay } from './trading-day';

const TICK_MS = 100;
const WATCH_ONLY: Unsupported = {
  quotes: 'Watch-only: this connection cannot send quotes',
  unflagged: 'Watch-only: this connection cannot send quotes',
  orders: 'Watch-only: this connection cannot send orders',
  pull: 'Watch-only: this connection cannot pull quotes. Pull them in the system that sent them.',
  services: 'Watch-only: this connection cannot send anything',
};

interface FixSessionOptions {
  profile: FixProfile;
  clock: Clock;
  /** One for each of the profile's sessions. */
  links: FixLinkOptions[];
}

export class FixSession implements Session {
  readonly participant: string;
  readonly unsupported: Unsupported;
  readonly practice = null;
  private reporting: ReportChannel[] = [];
  private market: MarketChannel[] = [];
  private settled = false;
  private reason: string | null = 'Connecting';
  private stopTimer = (): void => {};

  constructor(private readonly options: FixSessionOptions) {
    const { sessions } = options.profile;
    const trading = sessions.find(({ role }) => role === 'trading');
    this.participant = (trading ?? sessions.find(({ role }) => role === 'dropCopy'))?.senderCompId ?? '';
    this.unsupported = isWatchOnly(options.profile)
      ? WATCH_ONLY
      : { ...NONE_UNSUPPORTED, services: NO_SERVICES, unflagged: whyNoUnflagged(options.profile) };
  }

  get channels(): Channel[] {
    return [...this.reporting, ...this.market];
  }

  get roundTripMs(): number | null {
    return (this.trading ?? this.reporting[0])?.link.roundTripMs ?? null;
  }

  private get trading(): ReportChannel | undefined {
    return this.reporting.find(({ role }) => role === 'trading');
  }

  start(listener: SessionListener): void {
    const { profile, links, clock } = this.options;
    const day = new TradingDay(listener, profile);
    const context = { profile, listener, day, changed: () => this.review(listener, day) };
    const isMarket = (link: FixLinkOptions): boolean => link.profile.role === 'marketData';
    this.reporting = links.filter((link) => !isMarket(link)).map((link) => new ReportChannel(context, link));
    this.market = links.filter(isMarket).map((link) => new MarketChannel(context, link));
    day.opened.on(() => (this.settled = false));
    this.stopTimer = every(clock, TICK_MS, () =>
      [...this.reporting, ...this.market].forEach((it) => it.tick()),
    );
    for (const { link } of this.channels) link.connect();
  }

  cannotCarry(command: Command): string | null {
    return cannotCarry(command, this.options.profile);
  }

  send(command: Command): boolean {
    const { trading } = this;
    if (!trading?.requests || !trading.link.loggedOn || !isCarried(command)) return false;
    trading.requests.send(command);
    return true;
  }

  control(): boolean {
    return false;
  }

  async stop(): Promise<void> {
    this.stopTimer();
    await Promise.all(this.channels.map(({ link }) => link.stop()));
  }

  private review(listener: SessionListener, day: TradingDay): void {
    const { reporting } = this;
    day.confirm(Math.min(...reporting.map(({ vouchedUs }) => vouchedUs)));
    const settled = reporting.every(({ downReason }) => downReason === null);
    const settling = settled && !this.settled;
    this.settled = settled;
    if (settling) day.snapshot(this.lists());
    for (const channel of this.market) channel.setPassing(settled);

    const reason = this.channels.find(({ downReason }) => downReason !== null)?.downReason ?? null;
    if (reason === this.reason && !settling) return;
    this.reason = reason;
    listener.link(reason === null ? 'up' : 'down', reason ?? 'Logged on');
  }

  private lists(): Parameters<TradingDay['snapshot']>[0] {
    const { reporting } = this;
    const listed = reporting.map(({ listedTrades }) => listedTrades);
    for (const channel of reporting) channel.listedTrades = null;
    // A session lists only its own trades, so the records can be checked only against all the lists together.
    const list = listed.flatMap((trades) => [...(trades?.values() ?? [])]);
    return {
      quotes: reporting.flatMap(({ states }) => states),
      partial: reporting.some(({ partial }) => partial),
      trades: listed.includes(null) ? undefined : { fromUs: 0, list },
    };
  }
}
