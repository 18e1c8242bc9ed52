// What the venue tells one firm about itself. Reports are numbered from 1 each day and can be sent again.
import { z } from 'zod';
import { dateSchema } from '../market/dates';
import { isinSchema } from '../market/instrument';
import { phaseSchema } from '../market/phases';
import { epochUsSchema } from '../market/time';
import { decimalSchema, positiveSchema } from '../market/units';
import {
  authorFields,
  idSchema,
  numberedFields,
  tradeSideSchema,
  wireSideSchema,
  wordsSchema,
} from './fields';
import { SERVICE_REPORTS } from './services';

/** The whole state of one quote. A suspended one keeps its sides but is out of the book; a removed one has none. */
export const quoteStateSchema = z.object({
  isin: isinSchema,
  quoteId: idSchema,
  state: z.enum(['live', 'suspended', 'removed']),
  bid: wireSideSchema.nullable(),
  ask: wireSideSchema.nullable(),
  marketMaking: z.boolean(),
  ...authorFields,
  /** Why it cannot be told whether, or at what, the quote stands. Its time is undetermined. */
  doubt: idSchema.optional(),
  /** When it leaves the book by itself. */
  validUntilUs: epochUsSchema.optional(),
});
export type QuoteState = z.infer<typeof quoteStateSchema>;

export const quoteCauseSchema = z.enum([
  'entered',
  'amended',
  'filled',
  'suspended',
  'resumed',
  'withdrawn',
  'pulled',
  'disconnected',
  'closed',
]);

const figure = z.string().regex(/^\d{1,12}(\.\d{1,18})?$/, 'expected a number that is not negative');

/** One instrument in the report that the venue publishes after the close. `obligations/reported.ts` reads it. */
export const venueFiguresSchema = z.object({
  isin: isinSchema,
  scheme: z.string().min(1).max(100).optional(),
  cap: figure.optional(),
  // The first release's row names no scheme, and has these two caps.
  commitmentsCap: figure.optional(),
  strategyCap: figure.optional(),
  quotedSeconds: figure.optional(),
  bestSpread: figure.optional(),
  bestSize: figure.optional(),
  ratio: figure.optional(),
});
export type VenueFigures = z.infer<typeof venueFiguresSchema>;

/** The ways to trade outside the order books. */
const facilitySchema = z.enum(['rfq', 'clickToTrade', 'registration']);
export type Facility = z.infer<typeof facilitySchema>;

export const fillSchema = z.object({
  kind: z.literal('fill'),
  ...numberedFields,
  tradeId: idSchema,
  isin: isinSchema,
  side: tradeSideSchema,
  price: decimalSchema,
  size: positiveSchema,
  /** True where our quote was resting and another participant hit it. */
  passive: z.boolean(),
  quoteId: idSchema.optional(),
  /** The `requestId` of the order that traded. */
  orderId: idSchema.optional(),
  facility: facilitySchema.optional(),
  /** Set for a trade in the mid-price book. */
  midPrice: z.boolean().optional(),
  marketMaking: z.boolean(),
  ...authorFields,
});

/** How a trade was made, where that was not against the best five. */
export function facilityOf(fill: {
  facility?: Facility;
  midPrice?: boolean;
}): Facility | 'midPrice' | undefined {
  return fill.midPrice ? 'midPrice' : fill.facility;
}

export const reportSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('phase'), ...numberedFields, phase: phaseSchema }),
  z.object({
    kind: z.literal('quote'),
    ...numberedFields,
    ...quoteStateSchema.shape,
    cause: quoteCauseSchema,
    requestId: idSchema.optional(),
  }),
  z.object({
    kind: z.literal('rejected'),
    ...numberedFields,
    requestId: idSchema,
    isin: isinSchema.optional(),
    quoteId: idSchema.optional(),
    reason: wordsSchema,
  }),
  // The fill of a quote is followed by the quote's new state.
  fillSchema,
  z.object({
    kind: z.literal('orderDone'),
    ...numberedFields,
    requestId: idSchema,
    isin: isinSchema,
    filled: decimalSchema,
    killed: decimalSchema,
  }),
  // Follows the reports of the quotes that it removed.
  z.object({
    kind: z.literal('pulled'),
    ...numberedFields,
    requestId: idSchema,
    count: z.int().nonnegative(),
  }),
  z.object({
    kind: z.literal('venueReport'),
    ...numberedFields,
    date: dateSchema,
    rows: z.array(venueFiguresSchema).max(5000),
  }),
  ...SERVICE_REPORTS,
]);
export type Report = z.infer<typeof reportSchema>;
export type ReportOf<Kind extends Report['kind']> = Extract<Report, { kind: Kind }>;
