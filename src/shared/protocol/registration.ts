// Trade registration. Every `side` is that of the firm that sends or hears it.
import { z } from 'zod';
import { epochUsSchema } from '../market/time';
import { idSchema, numberedFields, requestFields } from './fields';
import { dealSchema } from './rfq';

/** `orderId` is the venue's name for the registration, which its fill carries too. */
const aboutRegistration = { ...requestFields, orderId: idSchema };

export const REGISTRATION_COMMANDS = [
  z.object({
    kind: z.literal('registerFromScratch'),
    ...requestFields,
    ...dealSchema.shape,
    counterparty: idSchema,
    agreedUs: epochUsSchema,
  }),
  // Goes to the owner of the best quote on the other side of the book.
  z.object({ kind: z.literal('registerFromBest'), ...requestFields, ...dealSchema.shape }),
  // Trades only on the terms given.
  z.object({ kind: z.literal('acceptRegistration'), ...aboutRegistration, ...dealSchema.shape }),
  z.object({ kind: z.literal('counterRegistration'), ...aboutRegistration, ...dealSchema.shape }),
  z.object({ kind: z.literal('rejectRegistration'), ...aboutRegistration }),
  z.object({ kind: z.literal('withdrawRegistration'), ...aboutRegistration }),
] as const;

export const REGISTRATION_REPORTS = [
  // The whole state of one registration, with the latest terms, to both sides.
  z.object({
    kind: z.literal('registration'),
    ...numberedFields,
    requestId: idSchema.optional(),
    orderId: idSchema,
    basis: z.enum(['fromScratch', 'fromBest']),
    ...dealSchema.shape,
    /** Null from best, where the two sides are as anonymous as in the book. */
    counterparty: idSchema.nullable(),
    /** Whose terms these are. The other side is to answer. */
    proposedBy: z.enum(['us', 'counterparty']),
    counters: z.int().nonnegative(),
    /** From best, the terms are agreed when they are accepted. */
    agreedUs: epochUsSchema.nullable(),
    dueUs: epochUsSchema,
    state: z.enum(['open', 'registered', 'rejected', 'withdrawn', 'expired', 'closed']),
    tradeId: idSchema.optional(),
  }),
] as const;
