// All that leaves the market in one day: each firm's numbered reports, and the market data that all share.
import { getOrCreate } from '../shared/base/collections';
import type { EpochUs } from '../shared/market/time';
import type { LastTrade, MarketData } from '../shared/protocol/market-data';
import type { Report } from '../shared/protocol/reports';
import type { OrderBook } from './engine/order-book';
import { bookUpdateOf, ShownBook } from './engine/publish';
import type { MarketDataBody, ReportBody } from './engine/types';

export interface Audience {
  /** Books are not even formatted while nobody is logged on. */
  readonly watching: boolean;
  report(participant: string, report: Report): void;
  /** One item of market data. `bookOf` is the instrument, where the item is its book. */
  market(json: string, venueUs: EpochUs, bookOf?: string): void;
  dropLink(participant: string, forMs: number): void;
}

const NOBODY: Audience = { watching: false, report() {}, market() {}, dropLink() {} };

export class Feed {
  audience = NOBODY;
  private readonly reports: Map<string, Report[]>;
  private readonly lastTrades = new Map<string, LastTrade>();
  private readonly shown = new Map<OrderBook, ShownBook>();
  private readonly changed: OrderBook[] = [];

  constructor(
    firms: readonly string[],
    private readonly nowUs: () => EpochUs,
  ) {
    this.reports = new Map(firms.map((firm) => [firm, []]));
  }

  isFirm(participant: string): boolean {
    return this.reports.has(participant);
  }

  reportsOf(firm: string): readonly Report[] {
    return this.reports.get(firm) ?? [];
  }

  report(participant: string, body: ReportBody): void {
    const reports = this.reports.get(participant);
    if (!reports) return;
    // In the protocol's order, which a terminal reads fastest.
    const report = Object.assign({ kind: body.kind, seq: reports.length + 1, venueUs: this.nowUs() }, body);
    reports.push(report);
    this.audience.report(participant, report);
  }

  publish(body: MarketDataBody): void {
    const data = Object.assign({ kind: body.kind, venueUs: this.nowUs() }, body);
    if (data.kind === 'lastTrade') this.lastTrades.set(data.isin, data);
    if (this.audience.watching) this.audience.market(JSON.stringify(data), data.venueUs);
  }

  bookChanged(book: OrderBook): void {
    if (this.audience.watching && !this.changed.includes(book)) this.changed.push(book);
  }

  /** Comes after each whole event, so that nobody sees a book half matched. */
  publishBooks(): void {
    for (let book = this.changed.shift(); book; book = this.changed.shift()) {
      const nowUs = this.nowUs();
      const json = getOrCreate(this.shown, book, () => new ShownBook(book)).update(nowUs);
      if (json) this.audience.market(json, nowUs, book.listing.isin);
    }
  }

  /** For a terminal that logs on. */
  snapshot(books: Iterable<OrderBook>): MarketData[] {
    this.shown.clear();
    return [...Array.from(books, (book) => bookUpdateOf(book, this.nowUs())), ...this.lastTrades.values()];
  }
}
