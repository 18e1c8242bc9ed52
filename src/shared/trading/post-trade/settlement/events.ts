import type { IsoDate } from '../../../market/dates';
import type { EpochUs } from '../../../market/time';
import type { TradeSide } from '../../../protocol/fields';
import type { Settlement } from './settlement';

export type SettlementEvent =
  // A trade that the venue confirmed by telephone. A later fill with its id takes its place.
  | {
      kind: 'phoneTrade';
      tradeId: string;
      isin: string;
      side: TradeSide;
      price: string;
      size: string;
      counterparty: string | null;
      agreedUs: EpochUs;
      trader: string;
    }
  // It was entered by mistake. Unlike a cancellation, this leaves the id free for a correction or the venue's fill.
  | { kind: 'phoneTradeWithdrawn'; tradeId: string; isin: string; reason: string; trader: string }
  | { kind: 'indexRatioEntered'; isin: string; settlementDate: IsoDate; indexRatio: string; trader: string }
  // The trades of earlier days that have yet to settle.
  | { kind: 'settlementsCarried'; settlements: Settlement[] };
