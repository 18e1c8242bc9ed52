// What a quote log is read into, from a table or from FIX.
import type { FileOption } from '../../../shared/compliance/imports/options';
import type { QuotedIn, QuoteChange } from '../../../shared/market/quote';
import type { EpochUs } from '../../../shared/market/time';
import type { Finding } from '../../../shared/protocol/fix/findings';
import type { FixMessage } from '../../../shared/protocol/fix/message';
import type { ChangeStore } from './change-store';

export type LogField = 'time' | 'isin' | 'bid' | 'ask';

export interface LogPlace {
  line: number;
  fault(field: LogField, cause: string, settledBy?: FileOption): Error;
}

/** One instrument's rows of one day and venue, which have passed the checks that they have in common. */
export interface Lane {
  quotedIn: QuotedIn;
  fromUs: EpochUs;
  toUs: EpochUs;
  /** As the store numbers them. */
  track: number;
  venue: number;
}

/** The way into a store for plain rows. */
export interface Shortcut {
  store: ChangeStore;
  /** Undefined unless `take` has passed such a row on before. */
  laneFor(isin: string, atUs: EpochUs, venue: string | undefined): Lane | undefined;
  /** Of the rows that went this way: their first and last moment, and how many there were by venue. */
  count(fromUs: EpochUs, toUs: EpochUs, byVenue: Float64Array): void;
}

export interface LogSink {
  /** Undefined for an ISIN that is on no list. */
  quotedIn(isin: string): QuotedIn | undefined;
  /** The log has something to say at this time, though perhaps no change. */
  cover(atUs: EpochUs, place: LogPlace): void;
  take(isin: string, change: QuoteChange, place: LogPlace): void;
  readonly shortcut?: Shortcut | undefined;
}

/** For `fix-check`, which goes on past a message that would stop the scoring. */
export interface FixLogObserver {
  message(message: FixMessage, quotedIn: LogSink['quotedIn'], place: LogPlace): void;
  fault(error: Error): void;
  finding(finding: Finding, count: number, firstLine: number | null, file: string): void;
}
