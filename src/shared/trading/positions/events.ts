import type { Instrument } from '../../market/instrument';
import type { Micros } from '../../market/units';
import type { Holding } from './holding';

/** What one day hands to the next about one instrument. */
export interface CarriedPosition {
  /** Kept here, since a later list may no longer name it. */
  instrument: Instrument;
  holding: Holding;
  /** The last mid, as quoted. */
  mark: Micros | null;
}

export type PositionEvent =
  // `cancelled` names the trades already reversed, since the news of one may come again on a later day.
  | { kind: 'positionsCarried'; positions: CarriedPosition[]; cancelled: string[] }
  // Replaces the position at the start of the day. `nominal` is in millions and `price` is clean.
  | { kind: 'openingPosition'; isin: string; nominal: string; price: string; trader: string }
  // Its import was withdrawn. `standing` is what was entered before it; with none, the carried position holds again.
  | {
      kind: 'openingPositionWithdrawn';
      isin: string;
      standing: { nominal: string; price: string } | null;
      trader: string;
    };
