import type { EpochUs } from '../market/time';

/** What every event carries, whatever its kind. */
export interface Stamp {
  kind: string;
  /** Market time: the venue's own stamp, or for a local event the venue's clock as last known. */
  venueUs: EpochUs;
  /** This workstation's clock, on receipt. */
  localUs: EpochUs;
}

/** These come by the million and are not the firm's own acts, so the journal keeps them in blocks. */
export const BULK_KINDS: ReadonlySet<string> = new Set([
  'book',
  'lastTrade',
  'composite',
  'statistics',
  'feedPrices',
  'confirmed',
  'estimate',
]);
