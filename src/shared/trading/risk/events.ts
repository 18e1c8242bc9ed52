import type { BookSide } from '../../market/quote';
import type { EpochUs } from '../../market/time';

/** A stop after repeated fills, of one instrument or (null) of the whole desk. */
export interface FillStop {
  isin: string | null;
  sinceUs: EpochUs;
  fills: number;
  seconds: number;
}

export type RiskEvent =
  // Follows the one command that it let pass.
  | {
      kind: 'limitOverridden';
      commandId: string;
      isin: string;
      limits: string[];
      reason: string;
      trader: string;
      /** The login, or without a database the system account. Earlier versions recorded neither. */
      account?: string;
      /** Where the firm requires it: who authorised it, and the id of the request. */
      authorisedBy?: string;
      request?: string;
    }
  // A limit no longer allows these resting sides; the command before it withdraws them.
  | { kind: 'sidesStopped'; isin: string; quoteId: string; sides: BookSide[]; reason: string }
  | ({ kind: 'fillStop' } & FillStop)
  | { kind: 'fillStopLifted'; isin: string | null; trader: string }
  | { kind: 'fillStopsCarried'; stops: FillStop[] };
