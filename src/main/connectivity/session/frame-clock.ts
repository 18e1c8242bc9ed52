// Keeps one message of the WebSocket link from moving the market's clock far.
import { terminalInstant, DAY_US, formatUtc, type EpochUs } from '../../../shared/market/time';
import type { VenueMessage } from '../../../shared/protocol/venue-wire';
import type { Clock } from '../../base/clock';
import { MAX_CLOCK_STEP_US, VenueClock } from './venue-clock';
import type { ReadMessage } from '../../../shared/protocol/read-message';

export type DayMessage = Extract<VenueMessage, { type: 'day' }>;
export type News = Extract<ReadMessage, { type: 'frame' | 'snapshot' }>;

/** The end of a day in which no market is open. */
const EVENING_US = DAY_US / 4;

function runsPast(news: News, latestUs: EpochUs): boolean {
  const parts = news.type === 'frame' ? [news.reports, news.market] : [news.fills ?? []];
  return news.nowUs > latestUs || parts.some((items) => items.some(({ venueUs }) => venueUs > latestUs));
}

export class FrameClock {
  private readonly venueClock: VenueClock;
  private simulated = false;
  /** No message of the venue's day is later than this. */
  private latestUs: EpochUs = 0;
  /** A simulated venue's leap, until the next message bears it out. */
  private held: News | null = null;

  constructor(
    clock: Clock,
    private readonly refuse: (reason: string) => void,
  ) {
    this.venueClock = new VenueClock(clock, false);
  }

  /** Why the day must not be opened, or null. */
  openDay({ date, nowUs, simulated = false }: DayMessage): string | null {
    const fromUs = terminalInstant(date, '00:00');
    const fault = simulated ? this.venueClock.set(nowUs) : this.venueClock.takeLogon(nowUs);
    if (fault) return fault;
    // A real venue may open its next day once the present one is over.
    if (!simulated && fromUs >= this.latestUs && nowUs < this.latestUs - EVENING_US)
      return `The venue opens ${date} while its clock shows ${formatUtc(nowUs)}`;
    this.simulated = simulated;
    this.latestUs = fromUs + DAY_US;
    this.held = null;
    return null;
  }

  /** The messages that can be taken now, in order. */
  admit(news: News): News[] {
    if (runsPast(news, this.latestUs)) return this.refused(`A ${news.type} has a time after the venue's day`);
    if (runsPast(news, news.nowUs + MAX_CLOCK_STEP_US))
      return this.refused(`A ${news.type} reports what has not happened yet`);
    const admitted = this.release(news.nowUs);
    const { venueClock } = this;
    // A frame that states the practice clock's speed comes from the controls that move it.
    const controlled = this.simulated && news.type === 'frame' && news.practice !== undefined;
    const fault =
      controlled && news.nowUs > venueClock.expectedUs
        ? venueClock.set(news.nowUs)
        : venueClock.takeAhead(news.nowUs);
    if (!fault) return [...admitted, news];
    if (this.simulated) this.held = news;
    else this.refuse(fault);
    return admitted;
  }

  /** What was held, if a later message with this time bears it out. */
  release(nowUs: EpochUs): News[] {
    const { held } = this;
    this.held = null;
    if (!held) return [];
    if (nowUs < held.nowUs) return this.refused(`A ${held.type} was far ahead of the next message`);
    this.venueClock.set(held.nowUs);
    return [held];
  }

  private refused(reason: string): News[] {
    this.refuse(reason);
    return [];
  }
}
