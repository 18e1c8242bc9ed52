// Studies one instrument's day from a log, as the desk does from the feed.
import type { QuoteChange } from '../../market/quote';
import type { EpochUs } from '../../market/time';
import type { BookUpdate } from '../../protocol/market-data';
import { oneForEachLedger, type Obligation } from '../obligation';
import { readBook, type BookReading } from './book-reading';
import { newBookStudy, sampleIsDue, studyBook } from './book-study';
import { isEstimated, sampleOf, type CalibrationSample } from './calibration-sample';

/** An obligation's whole day, and what its book had said by the time in question. */
export interface StudiedCap {
  sample: CalibrationSample;
  reading: BookReading | null;
}

export function hasBook({ sample, reading }: StudiedCap): boolean {
  return reading !== null || sample.readings.length > 0;
}

export class BookLog {
  private readonly obligations: Obligation[];
  private readonly studies;
  private readonly own = new Map<string, QuoteChange>();
  private nextChange = 0;
  private book: BookUpdate | null = null;
  private readings: (BookReading | null)[] | null = null;

  /** `changes` are of the firm's quotes, in time order. The book is read at `atUs`, before any later row is seen. */
  constructor(
    obligations: readonly Obligation[],
    private readonly changes: readonly QuoteChange[],
    private readonly atUs: EpochUs = Infinity,
  ) {
    this.obligations = obligations.filter(isEstimated);
    this.studies = new Map(
      oneForEachLedger(this.obligations).map((it) => [it.ledgerKey, { of: it, study: newBookStudy() }]),
    );
  }

  /** In time order. */
  add(book: BookUpdate): void {
    this.runTo(book.venueUs);
    this.book = book;
  }

  finish(): StudiedCap[] {
    this.runTo(Infinity);
    return this.obligations.map((obligation, at) => ({
      sample: sampleOf(obligation, this.studies.get(obligation.ledgerKey)?.study),
      reading: this.readings?.[at] ?? null,
    }));
  }

  private runTo(untilUs: EpochUs): void {
    if (!this.readings && untilUs >= this.atUs) {
      this.studyTo(this.atUs);
      this.readings = this.obligations.map((obligation) =>
        readBook(this.studies.get(obligation.ledgerKey)?.study ?? newBookStudy(), obligation, this.atUs),
      );
    }
    this.studyTo(untilUs);
  }

  private studyTo(untilUs: EpochUs): void {
    for (let next; (next = this.changes[this.nextChange]) && next.atUs < untilUs; this.nextChange++) {
      this.sampleTo(next.atUs);
      if (next.bid || next.ask) this.own.set(next.quoteId, next);
      else this.own.delete(next.quoteId);
    }
    this.sampleTo(untilUs);
  }

  private sampleTo(untilUs: EpochUs): void {
    for (const { of, study } of this.studies.values()) {
      if (this.book && sampleIsDue(study, untilUs))
        studyBook(study, of, this.book, [...this.own.values()], untilUs);
    }
  }
}
