import type { BookSide } from '../../market/quote';
import type { EpochUs } from '../../market/time';
import type { Micros } from '../../market/units';
import type { Plan } from './plan';
import type { ScheduledEvent } from './schedule';

/** One instrument that is quoted automatically, and under whose codes. */
export interface Mandate {
  isin: string;
  quoteId: string;
  plan: Plan;
  trader: string;
  algorithm: string;
}

/** Only a person ends one of these. */
export type Suspension = 'person' | 'manual' | 'pull' | 'link' | 'restart' | 'rejected';

/** What was last decided, and why. */
export interface Status {
  /** `limited`: quoting, but not as planned. `held`: withdrawn until the cause is gone. `idle`: nothing to do. */
  state: 'quoting' | 'limited' | 'held' | 'idle';
  /** A few words, for a row of the sheet. */
  label: string;
  words: string;
}

/** The firm's price of an instrument as quoted: its mid, and its two sides where they were given. */
export type FirmLevel = [isin: string, mid: Micros, sides?: Record<BookSide, Micros>];

export type QuotingEvent =
  // Starts or changes automatic quoting. `expiresUs` is set when a level has just been typed.
  | ({ kind: 'automaticSet'; expiresUs?: EpochUs } & Mandate)
  | { kind: 'automaticSuspended'; isin: string; cause: Suspension; trader: string; detail?: string }
  | { kind: 'automaticResumed'; isin: string; trader: string }
  | { kind: 'automaticStopped'; isin: string; trader: string }
  | { kind: 'automaticDecided'; isin: string; status: Status; engine: string }
  | { kind: 'automaticCarried'; runs: (Mandate & { suspension: Suspension | null })[] }
  // Mids as quoted. Pasted ones expire in market time; the feed's stand until `feedStale` names them.
  | { kind: 'pricesPasted'; mids: FirmLevel[]; expiresUs: EpochUs; trader: string }
  | { kind: 'feedPrices'; mids: FirmLevel[] }
  | { kind: 'feedStale'; isins: string[] }
  // Held outside this terminal, in whole units of currency.
  | { kind: 'feedPositions'; nominals: [string, Micros][] }
  | { kind: 'feedPositionsStale'; isins: string[] }
  | ({ kind: 'eventScheduled'; trader: string } & ScheduledEvent)
  | { kind: 'eventCancelled'; id: string; title: string; trader: string }
  | { kind: 'marketStalled'; stalled: boolean };
