// What a quote log is read into, from a table or from FIX.
import type { FileOption } from '../../../shared/compliance/imports/options';
import type { QuotedIn, QuoteChange } from '../../../shared/market/quote';
import type { EpochUs } from '../../../shared/market/time';
import type { Finding } from '../../../shared/protocol/fix/findings';
import type { FixMessage } from '../../../shared/protocol/fix/message';
import type { Lane } from './lane';

export type LogField = 'time' | 'isin' | 'bid' | 'ask';

export interface LogPlace {
  line: number;
  fault(field: LogField, cause: string, settledBy?: FileOption): Error;
}

export interface LogSink {
  /** Undefined for an ISIN that is on no list. */
  quotedIn(isin: string): QuotedIn | undefined;
  /** The log has something to say at this time, though perhaps no change. */
  cover(atUs: EpochUs, place: LogPlace): void;
  take(isin: string, change: QuoteChange, place: LogPlace): void;
  /** Undefined unless `take` has passed such a row on before. */
  laneFor(isin: string, atUs: EpochUs, venue: string | undefined): Lane | undefined;
}

/** For `fix-check`, which goes on past a message that would stop the scoring. */
export interface FixLogObserver {
  message(message: FixMessage, quotedIn: LogSink['quotedIn'], place: LogPlace): void;
  fault(error: Error): void;
  finding(finding: Finding, count: number, firstLine: number | null, file: string): void;
}
