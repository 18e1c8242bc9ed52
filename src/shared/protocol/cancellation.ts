// Cancelling a trade. MTS takes these requests by email; on the practice venue the commands stand in for it.
import { z } from 'zod';
import { dateSchema } from '../market/dates';
import { isinSchema } from '../market/instrument';
import { epochUsSchema } from '../market/time';
import { decimalSchema, positiveSchema } from '../market/units';
import { idSchema, numberedFields, requestFields, tradeSideSchema, wordsSchema } from './fields';

/** The counterparty is always asked first. The method says what follows if it does not agree. */
export const cancellationMethodSchema = z.enum(['agreement', 'poll', 'mid']);
export type CancellationMethod = z.infer<typeof cancellationMethodSchema>;

/** As the instrument is quoted. */
const twoWaySchema = z.object({ bid: decimalSchema, ask: decimalSchema });
export type TwoWay = z.infer<typeof twoWaySchema>;

/** What the venue decided on. `mid` and `spreads` are in price, however the instrument is quoted. */
const evidenceSchema = z.discriminatedUnion('method', [
  z.object({ method: z.literal('poll'), quotes: z.array(twoWaySchema).max(20) }),
  z.object({ method: z.literal('mid'), mid: decimalSchema, spreads: z.array(positiveSchema).max(20) }),
]);
export type Evidence = z.infer<typeof evidenceSchema>;

/** The trade as the firm made it: `side` is the firm's side of the original, and `date` its trade date. */
export const cancelledTradeSchema = z.object({
  tradeId: idSchema,
  date: dateSchema,
  isin: isinSchema,
  side: tradeSideSchema,
  price: decimalSchema,
  size: positiveSchema,
  cause: z.enum([...cancellationMethodSchema.options, 'incident', 'auction', 'venue']),
  reason: wordsSchema,
});
export type CancelledTrade = z.infer<typeof cancelledTradeSchema>;

export const CANCELLATION_COMMANDS = [
  z.object({
    kind: z.literal('requestCancellation'),
    ...requestFields,
    tradeId: idSchema,
    method: cancellationMethodSchema,
    reason: wordsSchema,
  }),
  z.object({
    kind: z.literal('answerCancellation'),
    ...requestFields,
    tradeId: idSchema,
    agree: z.boolean(),
  }),
  z.object({ kind: z.literal('answerPoll'), ...requestFields, pollId: idSchema, ...twoWaySchema.shape }),
] as const;

export const CANCELLATION_REPORTS = [
  z.object({ kind: z.literal('tradeCancelled'), ...numberedFields, ...cancelledTradeSchema.shape }),
  // The whole state of a request, to both sides. One that is `upheld` is followed by `tradeCancelled`.
  z.object({
    kind: z.literal('cancellation'),
    ...numberedFields,
    requestId: idSchema.optional(),
    tradeId: idSchema,
    askedBy: z.enum(['us', 'counterparty']),
    method: cancellationMethodSchema,
    askedUs: epochUsSchema,
    state: z.enum(['awaitingCounterparty', 'withVenue', 'upheld', 'refused']),
    /** When the present step ends at the latest. */
    dueUs: epochUsSchema.nullable(),
    evidence: evidenceSchema.optional(),
    text: wordsSchema,
  }),
  // The average best bid-offer spreads of the previous days, oldest first, then today's snapshot once it is taken.
  z.object({
    kind: z.literal('bestSpreads'),
    ...numberedFields,
    rows: z.array(z.object({ isin: isinSchema, spreads: z.array(positiveSchema).max(20) })).max(5000),
  }),
  // The venue asks the firm, as a third bank, what it would have quoted at `tradeUs`.
  z.object({
    kind: z.literal('poll'),
    ...numberedFields,
    requestId: idSchema.optional(),
    pollId: idSchema,
    isin: isinSchema,
    tradeUs: epochUsSchema,
    dueUs: epochUsSchema,
    state: z.enum(['open', 'answered', 'expired']),
    answer: twoWaySchema.optional(),
  }),
] as const;
