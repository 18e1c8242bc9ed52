// Market time comes from the venue's messages and never goes back, so one wrong stamp would count the rest of the
// day as quoted and seal it. Each stamp is therefore set against the one before and the time that has passed here.
import { formatUtc, MINUTE_US, SECOND_US, type EpochUs } from '../../../shared/market/time';
import type { Clock } from '../../base/clock';

/** What FIX engines allow between SendingTime and their own clock. */
export const MAX_CLOCK_STEP_US = 2 * MINUTE_US;
/** How far one message may move the confirmed time beyond the time that has passed. */
const SLACK_US = 2 * SECOND_US;
/** A real venue that is further ahead of the workstation is more likely in the wrong time zone than right. */
const MAX_LEAD_US = 30 * MINUTE_US;

interface Reading {
  venueUs: EpochUs;
  wallUs: EpochUs;
  monotonicMs: number;
}

function near(expected: EpochUs[], venueUs: EpochUs): EpochUs[] {
  return expected.filter((atUs) => Math.abs(venueUs - atUs) <= MAX_CLOCK_STEP_US);
}

/** One link's, across its connections. */
export class VenueClock {
  /** As far as the last stamp that was taken may confirm time. */
  trustedUs: EpochUs = 0;
  private last: Reading | null = null;
  private doubted: Reading | null = null;

  /** A simulated clock may start on any date, and may leap. */
  constructor(
    private readonly clock: Clock,
    private readonly simulated: boolean,
  ) {}

  /** What the venue's clock should show. */
  get expectedUs(): EpochUs {
    return this.last ? Math.min(...this.runOn(this.last)) : this.clock.wallUs();
  }

  /** For a time that is beyond doubt. */
  set(venueUs: EpochUs): null {
    return this.accept(venueUs, venueUs);
  }

  /** For a link on which old stamps are to be expected. */
  takeAhead(venueUs: EpochUs): string | null {
    return venueUs > this.expectedUs ? this.take(venueUs) : null;
  }

  /** Takes a message's stamp, or says why it cannot be right. A real venue may also agree with the workstation. */
  take(venueUs: EpochUs): string | null {
    const expected = [...this.runOn(this.last), ...(this.simulated ? [] : [this.clock.wallUs()])];
    const agreeing = near(expected, venueUs);
    if (agreeing.length > 0) return this.accept(venueUs, Math.max(...agreeing) + SLACK_US);
    this.doubted = this.reading(venueUs);
    return `The venue's clock shows ${formatUtc(venueUs)}, where ${formatUtc(this.expectedUs)} was expected`;
  }

  /** With nothing earlier to go by, or on a simulated venue, a doubted stamp is believed once a logon bears it out. */
  takeLogon(venueUs: EpochUs): string | null {
    const { last, simulated } = this;
    const borneOut = near(this.runOn(this.doubted), venueUs).length > 0;
    const believed = simulated
      ? !last || borneOut
      : !last && borneOut && venueUs - this.clock.wallUs() <= MAX_LEAD_US;
    return believed ? this.set(venueUs) : this.take(venueUs);
  }

  private accept(venueUs: EpochUs, limitUs: EpochUs): null {
    this.trustedUs = Math.min(venueUs, limitUs);
    this.last = this.reading(venueUs);
    this.doubted = null;
    return null;
  }

  /** By both clocks, because the wall clock can be set, and the monotonic one can stop while the workstation sleeps. */
  private runOn(earlier: Reading | null): EpochUs[] {
    if (!earlier) return [];
    const { venueUs, wallUs, monotonicMs } = earlier;
    const { clock } = this;
    return [
      venueUs + clock.wallUs() - wallUs,
      venueUs + Math.round((clock.monotonicMs() - monotonicMs) * 1000),
    ];
  }

  private reading(venueUs: EpochUs): Reading {
    return { venueUs, wallUs: this.clock.wallUs(), monotonicMs: this.clock.monotonicMs() };
  }
}
