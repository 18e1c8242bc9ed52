// All that leaves the market in one day: each firm's numbered reports, and the market data that all share.
import type { EpochUs } from '../shared/market/time';
import type { BookUpdate, LastTrade, MarketData } from '../shared/protocol/market-data';
import type { Report } from '../shared/protocol/reports';
import type { OrderBook } from './engine/order-book';
import { bookUpdateOf, sameBook } from './engine/publish';
import type { MarketDataBody, ReportBody } from './engine/types';

export interface Audience {
  /** Books are not even formatted while nobody is logged on. */
  readonly watching: boolean;
  report(participant: string, report: Report): void;
  market(data: MarketData): void;
  dropLink(participant: string, forMs: number): void;
}

const NOBODY: Audience = { watching: false, report() {}, market() {}, dropLink() {} };

export class Feed {
  audience = NOBODY;
  private readonly reports: Map<string, Report[]>;
  private readonly lastTrades = new Map<string, LastTrade>();
  private readonly published = new Map<string, BookUpdate>();
  private readonly changed = new Set<OrderBook>();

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
    const report = { ...body, seq: reports.length + 1, venueUs: this.nowUs() };
    reports.push(report);
    this.audience.report(participant, report);
  }

  publish(body: MarketDataBody): void {
    const data = { ...body, venueUs: this.nowUs() };
    if (data.kind === 'lastTrade') this.lastTrades.set(data.isin, data);
    this.audience.market(data);
  }

  bookChanged(book: OrderBook): void {
    if (this.audience.watching) this.changed.add(book);
  }

  /** Comes after each whole event, so that nobody sees a book half matched. */
  publishBooks(): void {
    if (this.changed.size === 0) return;
    for (const book of this.changed) {
      const update = bookUpdateOf(book, this.nowUs());
      const last = this.published.get(update.isin);
      if (last && sameBook(last, update)) continue;
      this.published.set(update.isin, update);
      this.audience.market(update);
    }
    this.changed.clear();
  }

  /** For a terminal that logs on. */
  snapshot(books: Iterable<OrderBook>): MarketData[] {
    this.published.clear();
    return [...Array.from(books, (book) => bookUpdateOf(book, this.nowUs())), ...this.lastTrades.values()];
  }
}
