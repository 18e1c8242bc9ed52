import type { EpochUs } from '../../market/time';
import type { Micros } from '../../market/units';
import type { Plan } from './plan';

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

export type QuotingEvent =
  // Starts or changes automatic quoting. `expiresUs` is set when a level has just been typed.
  | ({ kind: 'automaticSet'; expiresUs?: EpochUs } & Mandate)
  | { kind: 'automaticSuspended'; isin: string; cause: Suspension; trader: string; detail?: string }
  | { kind: 'automaticResumed'; isin: string; trader: string }
  | { kind: 'automaticStopped'; isin: string; trader: string }
  | { kind: 'automaticDecided'; isin: string; status: Status; engine: string }
  | { kind: 'automaticCarried'; runs: (Mandate & { suspension: Suspension | null })[] }
  // Mids as quoted. Pasted ones expire in market time; the feed's stand until `feedStale` names them.
  | { kind: 'pricesPasted'; mids: [string, Micros][]; expiresUs: EpochUs; trader: string }
  | { kind: 'feedPrices'; mids: [string, Micros][] }
  | { kind: 'feedStale'; isins: string[] }
  | { kind: 'marketStalled'; stalled: boolean };
