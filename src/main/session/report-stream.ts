// Keeps the venue's numbered reports in order: each is passed on once, and time is confirmed only with none missing.
import type { VenueEvent } from '../../shared/desk/events';
import type { VenueMessage } from '../../shared/protocol/venue-wire';

type MessageOf<Type> = Extract<VenueMessage, { type: Type }>;

export class ReportStream {
  private confirmedUs = 0;

  constructor(
    private readonly stream: string,
    public lastSeq: number,
  ) {}

  /** Reports behind a missing one are dropped, not queued: the resend brings them again, and memory stays bounded. */
  frame({ reports, market, lastSeq, nowUs }: MessageOf<'frame'>): {
    events: VenueEvent[];
    complete: boolean;
  } {
    const events: VenueEvent[] = [];
    for (const report of reports) {
      if (report.seq !== this.lastSeq + 1) continue;
      this.lastSeq = report.seq;
      events.push({ ...report, stream: this.stream });
    }
    for (const update of market) events.push(update);
    const complete = this.lastSeq >= lastSeq;
    if (complete && nowUs > this.confirmedUs) {
      this.confirmedUs = nowUs;
      events.push({ kind: 'confirmed', venueUs: nowUs });
    }
    return { events, complete };
  }

  snapshot({ nowUs, lastSeq, phase, quotes }: MessageOf<'snapshot'>): VenueEvent[] {
    const reason = `The venue could not resend reports ${this.lastSeq + 1} to ${lastSeq}`;
    const gap: VenueEvent[] = lastSeq > this.lastSeq ? [{ kind: 'gap', venueUs: nowUs, reason }] : [];
    this.lastSeq = lastSeq;
    return [...gap, { kind: 'snapshot', venueUs: nowUs, stream: this.stream, lastSeq, phase, quotes }];
  }
}
