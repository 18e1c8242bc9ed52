// Each market keeps its own hours. The venue enters a phase with its first market, and closes with its last.
import type { IsoDate } from '../shared/market/dates';
import { PHASE_NAMES, PHASES, type Phase } from '../shared/market/phases';
import { formatClock, instantIn, type EpochUs } from '../shared/market/time';
import { phaseStartIn } from '../shared/rulebook/hours';
import type { Rulebook } from '../shared/rulebook/schema';
import type { Scheduler } from './scheduler';

const LATEST_CLOSE = '23:00';

interface MarketHours {
  timeZone: string;
  starts: Map<Phase, { atUs: EpochUs; cancel(): void }>;
  over: boolean;
}

export class Hours {
  private readonly markets = new Map<string, MarketHours>();
  private readonly venueStartsUs = new Map<Phase, EpochUs>();
  private reached = -1;

  constructor(
    private readonly date: IsoDate,
    private readonly scheduler: Scheduler,
    /** `ofVenue`: the whole venue enters the phase with it. */
    private readonly begin: (market: string, phase: Phase, ofVenue: boolean) => void,
  ) {}

  add(rulebook: Rulebook): void {
    const { market, timeZone } = rulebook;
    const hours = { timeZone, starts: new Map(), over: false };
    this.markets.set(market, hours);
    for (const phase of PHASES) this.schedule(market, hours, phase, phaseStartIn(rulebook, this.date, phase));
  }

  /** The venue's, without a market. */
  startUs(phase: Phase, market?: string): EpochUs {
    const own = market === undefined ? undefined : this.markets.get(market);
    const atUs = own ? own.starts.get(phase)?.atUs : this.venueStartsUs.get(phase);
    return atUs ?? (phase === 'closed' ? -Infinity : Infinity);
  }

  /** To a time by the market's own clock. Returns why it cannot, or null. */
  move(market: string, phase: Phase, time: string): string | null {
    const hours = this.markets.get(market);
    if (!hours) return `The market ${market} does not trade today`;
    const { nowUs } = this.scheduler;
    const name = `The ${PHASE_NAMES[phase]} phase`;
    if (this.startUs(phase, market) <= nowUs) return `${name} has already begun`;
    const [before, after] = [-1, 1].map((step) => PHASES[PHASES.indexOf(phase) + step]);
    const earliestUs = Math.max(nowUs, before ? this.startUs(before, market) : 0);
    const latestUs = after ? this.startUs(after, market) : instantIn(hours.timeZone, this.date, LATEST_CLOSE);
    const atUs = instantIn(hours.timeZone, this.date, time);
    if (atUs <= earliestUs || atUs > latestUs) {
      return `${name} must begin between ${formatClock(earliestUs)} and ${formatClock(latestUs)}`;
    }
    this.schedule(market, hours, phase, atUs);
    // Phases that start together keep their order.
    if (after && atUs === latestUs) this.schedule(market, hours, after, atUs);
    return null;
  }

  private schedule(market: string, hours: MarketHours, phase: Phase, atUs: EpochUs): void {
    hours.starts.get(phase)?.cancel();
    const cancel = this.scheduler.at(Math.max(atUs, this.scheduler.nowUs), () => {
      const index = PHASES.indexOf(phase);
      hours.over = phase === 'closed';
      const ofVenue = hours.over
        ? [...this.markets.values()].every(({ over }) => over)
        : index > this.reached;
      if (ofVenue) this.reached = index;
      this.begin(market, phase, ofVenue);
    });
    hours.starts.set(phase, { atUs, cancel });
    const starts = [...this.markets.values()].flatMap((it) => it.starts.get(phase)?.atUs ?? []);
    this.venueStartsUs.set(phase, phase === 'closed' ? Math.max(...starts) : Math.min(...starts));
  }
}
