import type { CancellationMethod, CancelledTrade } from '../../../protocol/cancellation';

/** Where the venue takes requests and gives decisions by email, a trader records them. */
export type CancellationEvent =
  | {
      kind: 'cancellationEmailed';
      tradeId: string;
      method: CancellationMethod;
      reason: string;
      trader: string;
    }
  | { kind: 'cancellationRefused'; tradeId: string; reason: string; trader: string }
  | ({ kind: 'tradeCancelled'; trader: string } & CancelledTrade);
