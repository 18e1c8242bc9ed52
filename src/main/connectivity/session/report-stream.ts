// Keeps the venue's numbered reports in order: each is passed on once, and time is confirmed only with none missing.
import type { ListedTrade, VenueEvent } from '../../../shared/desk/events';
import type { EpochUs } from '../../../shared/market/time';
import type { Report, ReportOf } from '../../../shared/protocol/reports';
import type { ReadMessage } from '../../../shared/protocol/read-message';
import { MAX_SNAPSHOT_FILLS } from '../../../shared/protocol/venue-wire';

type MessageOf<Type> = Extract<ReadMessage, { type: Type }>;

export class ReportStream {
  private confirmedUs = 0;
  private lastFrame = 0;

  constructor(
    private readonly stream: string,
    public lastSeq: number,
  ) {}

  /** Reports behind a missing one are dropped, not queued: the resend brings them again, and memory stays bounded. */
  frame({ frame, reports, market, lastSeq, nowUs, texts }: MessageOf<'frame'>): {
    events: VenueEvent[];
    complete: boolean;
  } {
    const events: VenueEvent[] = [];
    const streamText = `,"stream":${JSON.stringify(this.stream)}`;
    for (const report of reports) {
      if (report.seq !== this.lastSeq + 1) continue;
      this.lastSeq = report.seq;
      const event = report as Report & { stream: string };
      event.stream = this.stream;
      events.push(event);
      const text = texts?.get(event);
      if (text) texts?.set(event, text + streamText);
    }
    // The books of a repeated or overtaken frame would replace newer ones.
    if (frame > this.lastFrame) for (const update of market) events.push(update);
    this.lastFrame = Math.max(this.lastFrame, frame);
    const complete = this.lastSeq >= lastSeq;
    if (complete && nowUs > this.confirmedUs) {
      this.confirmedUs = nowUs;
      events.push({ kind: 'confirmed', venueUs: nowUs });
    }
    return { events, complete };
  }

  /** Such a snapshot would bring back quotes that later reports removed. */
  isOutdated({ lastSeq }: MessageOf<'snapshot'>): boolean {
    return lastSeq < this.lastSeq;
  }

  /** Fills among the reports that could not be resent are taken from the venue's list of trades. */
  snapshot({ nowUs, lastSeq, phase, quotes, fills }: MessageOf<'snapshot'>): VenueEvent[] {
    const { stream } = this;
    const reason = `The venue could not resend reports ${this.lastSeq + 1} to ${lastSeq}`;
    const gap: VenueEvent[] = lastSeq > this.lastSeq ? [{ kind: 'gap', venueUs: nowUs, reason }] : [];
    const lost = (fills ?? []).filter(({ seq }) => seq > this.lastSeq && seq <= lastSeq);
    const recovered = lost.map((fill): VenueEvent => ({ ...fill, stream, recovered: true }));
    const trades = fills && { trades: listOf(fills) };
    this.lastSeq = lastSeq;
    return [
      ...gap,
      ...recovered,
      { kind: 'snapshot', venueUs: nowUs, stream, lastSeq, phase, quotes, ...trades },
    ];
  }
}

/** A full list may have been cut short, so it speaks only for the time after its first fill. */
function listOf(fills: ReportOf<'fill'>[]): { fromUs: EpochUs; list: ListedTrade[] } {
  const fromUs = fills.length < MAX_SNAPSHOT_FILLS ? 0 : (fills[0]?.venueUs ?? 0) + 1;
  return {
    fromUs,
    list: fills.map(({ tradeId, isin, side, price, size }) => ({ tradeId, isin, side, price, size })),
  };
}
