// BondVision: requests for quote, and click-to-trade. Every `side` is that of the firm that sends or hears it.
import { z } from 'zod';
import { isinSchema } from '../market/instrument';
import { epochUsSchema } from '../market/time';
import { decimalSchema, positiveSchema } from '../market/units';
import { idSchema, numberedFields, requestFields, tradeSideSchema } from './fields';

export const RFQ_TYPES = ['outright', 'switch', 'butterfly', 'list'] as const;
export const rfqTypeSchema = z.enum(RFQ_TYPES);
export type RfqType = z.infer<typeof rfqTypeSchema>;

/** Well over the venue's limits, so that a request that passes them is refused in the rule's own words. */
export const MOST_ON_THE_WIRE = 50;

const legSchema = z.object({ isin: isinSchema, side: tradeSideSchema, size: positiveSchema });
export type RfqLeg = z.infer<typeof legSchema>;

export const dealSchema = z.object({ ...legSchema.shape, price: decimalSchema });
export type Deal = z.infer<typeof dealSchema>;

const deals = z.array(dealSchema).min(1).max(MOST_ON_THE_WIRE);
/** `orderId` is the venue's name for the request, which its fills carry too. */
const aboutRfq = { ...requestFields, orderId: idSchema };

export const RFQ_COMMANDS = [
  z.object({
    kind: z.literal('sendRfq'),
    ...requestFields,
    rfqType: rfqTypeSchema,
    legs: z.array(legSchema).max(MOST_ON_THE_WIRE),
    dealers: z.array(idSchema).max(MOST_ON_THE_WIRE),
  }),
  // Trades only on the terms given, so an answer that has changed meanwhile is not taken.
  z.object({ kind: z.literal('acceptRfq'), ...aboutRfq, dealer: idSchema, legs: deals }),
  z.object({ kind: z.literal('cancelRfq'), ...aboutRfq }),
  // Replaces the dealer's earlier answer.
  z.object({ kind: z.literal('answerRfq'), ...aboutRfq, legs: deals }),
  z.object({ kind: z.literal('withdrawRfqAnswer'), ...aboutRfq }),
  // The dealer leaves the request for good.
  z.object({ kind: z.literal('passRfq'), ...aboutRfq }),
  z.object({ kind: z.literal('watchDealerPrices'), ...requestFields, isin: isinSchema }),
  z.object({ kind: z.literal('clickToTrade'), ...requestFields, dealer: idSchema, ...dealSchema.shape }),
] as const;

export const RFQ_REPORTS = [
  // The whole state of a request, as far as this firm may know it.
  z.object({
    kind: z.literal('rfq'),
    ...numberedFields,
    requestId: idSchema.optional(),
    orderId: idSchema,
    rfqType: rfqTypeSchema,
    role: z.enum(['requester', 'dealer']),
    requester: idSchema,
    dealerCount: z.int().positive(),
    askedUs: epochUsSchema,
    dueUs: epochUsSchema,
    // `done`: every leg has traded. `passed`: this dealer has, or for the requester all of them.
    state: z.enum(['open', 'done', 'expired', 'cancelled', 'passed', 'closed']),
    legs: z
      .array(
        z.object({
          ...legSchema.shape,
          trade: z.object({ tradeId: idSchema, dealer: idSchema, price: decimalSchema }).nullable(),
          /** With another dealer, who is not named, at a price that is not given. */
          tradedAway: z.boolean(),
        }),
      )
      .max(MOST_ON_THE_WIRE),
    // A dealer hears only its own. `prices` follow the legs.
    answers: z
      .array(
        z.object({
          dealer: idSchema,
          state: z.enum(['awaited', 'quoted', 'withdrawn', 'passed']),
          prices: z.array(decimalSchema.nullable()).max(MOST_ON_THE_WIRE),
        }),
      )
      .max(MOST_ON_THE_WIRE),
  }),
  // The prices that dealers display to this firm. They stand until the next such report, or `untilUs`.
  z.object({
    kind: z.literal('dealerPrices'),
    ...numberedFields,
    requestId: idSchema.optional(),
    isin: isinSchema,
    untilUs: epochUsSchema,
    rows: z
      .array(
        z.object({
          dealer: idSchema,
          bid: decimalSchema,
          ask: decimalSchema,
          bidSize: decimalSchema,
          askSize: decimalSchema,
        }),
      )
      .max(MOST_ON_THE_WIRE),
  }),
  // Follows its fill.
  z.object({
    kind: z.literal('clickTraded'),
    ...numberedFields,
    requestId: idSchema,
    tradeId: idSchema,
    dealer: idSchema,
    ...dealSchema.shape,
  }),
] as const;

export const incomingSchema = z.enum([...RFQ_TYPES, 'fromScratch', 'fromBest']);
export type Incoming = z.infer<typeof incomingSchema>;

export const RFQ_PRACTICE_CONTROLS = [
  // A simulated participant sends the firm a request of that kind.
  z.object({ action: z.literal('provokeRequest'), request: incomingSchema }),
] as const;
