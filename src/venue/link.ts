// One terminal's connection: what waits to be sent to it, cut into frames.
import { SECOND_US, type EpochUs } from '../shared/market/time';
import type { BookUpdate, MarketData } from '../shared/protocol/market-data';
import type { Report } from '../shared/protocol/reports';
import type { PracticeStatus, VenueMessage } from '../shared/protocol/venue-wire';

export interface Peer {
  send(text: string): void;
  close(): void;
}

/** Keeps a frame far under the largest message allowed. */
const MOST_ITEMS_A_FRAME = 1000;
/** A fast clock waits while a terminal is this many frames behind. */
const MOST_FRAMES_UNACKED = 64;
/** Or this far behind in market time: its quotes would go stale, and be hit or left unfilled for as long. */
const MOST_LAG_US = 15 * SECOND_US;

export class Link {
  commands = 0;
  sentMs: number;
  /** Ends the link once the waiting messages are written. */
  closing = false;
  private frames = 0;
  /** The market time of each frame that the terminal has not dealt with, oldest first. */
  private unackedUs: EpochUs[] = [];
  private lastSeq = 0;
  private reports: Report[] = [];
  /** As JSON, like the messages that wait. */
  private market: string[] = [];
  private readonly booksInFrame = new Set<string>();
  private waiting: string[] = [];

  constructor(
    private readonly peer: Peer,
    public heardMs: number,
  ) {
    this.sentMs = heardMs;
  }

  get behind(): boolean {
    return this.unackedUs.length > MOST_FRAMES_UNACKED;
  }

  lags(nowUs: EpochUs): boolean {
    return nowUs - (this.unackedUs[0] ?? nowUs) >= MOST_LAG_US;
  }

  acknowledge(frame: number): void {
    const acked = this.frames - this.unackedUs.length;
    this.unackedUs.splice(0, Math.max(0, frame - acked));
  }

  get hasNews(): boolean {
    return this.reports.length > 0 || this.market.length > 0;
  }

  /** A frame's reports are read before its books, so a book that is older than an own quote must not share its frame. */
  addReport(report: Report): void {
    const overtakes = report.kind === 'quote' && this.booksInFrame.has(report.isin);
    if (overtakes || this.isFull) this.endFrame(report.venueUs);
    this.reports.push(report);
    this.lastSeq = report.seq;
  }

  addMarket(data: MarketData, nowUs: EpochUs): void {
    this.addMarketJson(JSON.stringify(data), nowUs, data.kind === 'book' ? data.isin : undefined);
  }

  /** `bookOf` is the instrument, where the item is its book. */
  addMarketJson(json: string, nowUs: EpochUs, bookOf?: string): void {
    if (this.isFull) this.endFrame(nowUs);
    this.market.push(json);
    if (bookOf !== undefined) this.booksInFrame.add(bookOf);
  }

  /** Sends the reports after `afterSeq` again, with the morning's books in their places among them. */
  resend(reports: readonly Report[], afterSeq: number, morning: readonly BookUpdate[][] = []): void {
    this.reports = [];
    this.lastSeq = Math.min(afterSeq, reports.length);
    const addReportsUntil = (untilUs: EpochUs): void => {
      for (let next = reports[this.lastSeq]; next && next.venueUs <= untilUs; next = reports[this.lastSeq]) {
        this.addReport(next);
      }
    };
    for (const books of morning) {
      const atUs = books[0]?.venueUs;
      if (atUs === undefined) continue;
      addReportsUntil(atUs);
      for (const book of books) this.addMarket(book, atUs);
      this.endFrame(atUs);
    }
    addReportsUntil(Infinity);
  }

  endFrame(nowUs: EpochUs, practice?: PracticeStatus): void {
    const { lastSeq, reports, market } = this;
    const head = `{"type":"frame","frame":${++this.frames},"nowUs":${nowUs},"lastSeq":${lastSeq}`;
    const tail = practice ? `,"practice":${JSON.stringify(practice)}}` : '}';
    this.waiting.push(`${head},"reports":${JSON.stringify(reports)},"market":[${market.join()}]${tail}`);
    this.unackedUs.push(nowUs);
    this.reports = [];
    this.market = [];
    this.booksInFrame.clear();
  }

  say(message: VenueMessage): void {
    this.waiting.push(JSON.stringify(message));
  }

  write(): void {
    const messages = this.waiting;
    this.waiting = [];
    for (const message of messages) this.peer.send(message);
    if (this.closing) this.peer.close();
  }

  private get isFull(): boolean {
    return this.reports.length + this.market.length >= MOST_ITEMS_A_FRAME;
  }
}
