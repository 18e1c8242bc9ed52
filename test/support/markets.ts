import type { Instrument } from '../../src/shared/market/instrument';
import type { Rulebook } from '../../src/shared/rulebook/schema';
import { SHIPPED_MARKETS } from '../../src/shared/rulebook/shipped-markets';
import { present } from './present';

export function shipped(id: string): Rulebook {
  return structuredClone(present(SHIPPED_MARKETS.find((it) => it.id === id)));
}

/** Made up: it starts an hour after Belgium, and closes an hour after it. */
export const LONDON: Rulebook = {
  ...shipped('mts-uk'),
  id: 'london',
  timeZone: 'Europe/London',
};

/** Made up. */
export const GILT: Instrument = {
  isin: 'GB9990000017',
  description: 'Simulated 4.25 07/06/32',
  segment: 'GB',
  class: 'GILT',
  currency: 'GBP',
  coupon: '4.25',
  maturity: '2032-06-07',
};
