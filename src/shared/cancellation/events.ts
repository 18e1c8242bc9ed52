import type { CancellationMethod, CancelledTrade, Evidence } from '../protocol/cancellation';

/** Where the venue takes requests and gives decisions by email, a trader records them. */
export type CancellationEvent =
  | {
      kind: 'cancellationEmailed';
      tradeId: string;
      method: CancellationMethod;
      reason: string;
      trader: string;
    }
  | { kind: 'cancellationRefused'; tradeId: string; reason: string; evidence?: Evidence; trader: string }
  | ({ kind: 'tradeCancelled'; evidence?: Evidence; trader: string } & CancelledTrade);
