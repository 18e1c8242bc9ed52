// What every participant sees. It is anonymous, and a newer message replaces a lost one.
import { z } from 'zod';
import { isinSchema } from '../market/instrument';
import { epochUsSchema } from '../market/time';
import { decimalSchema } from '../market/units';
import { SERVICE_MARKET_DATA } from './services';

export const BOOK_DEPTH = 5;

/** Price and total visible size, best first. */
const levels = z.array(z.tuple([decimalSchema, decimalSchema])).max(BOOK_DEPTH);
export type Levels = z.infer<typeof levels>;

const about = { venueUs: epochUsSchema, isin: isinSchema };

export const marketDataSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('book'), ...about, bids: levels, asks: levels }),
  z.object({ kind: z.literal('lastTrade'), ...about, price: decimalSchema, size: decimalSchema }),
  ...SERVICE_MARKET_DATA,
]);
export type MarketData = z.infer<typeof marketDataSchema>;
export type BookUpdate = Extract<MarketData, { kind: 'book' }>;
export type LastTrade = Extract<MarketData, { kind: 'lastTrade' }>;
