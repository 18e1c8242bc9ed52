// What the venue announces to the whole market.
import { z } from 'zod';
import { thresholdsSchema } from '../rulebook/circuit-breakers';
import { instrumentClassSchema, isinSchema } from '../market/instrument';
import { phaseSchema } from '../market/phases';
import { epochUsSchema, timeOfDaySchema } from '../market/time';
import { positiveSchema } from '../market/units';
import { idSchema, numberedFields, wordsSchema } from './fields';

const span = { fromUs: epochUsSchema, toUs: epochUsSchema };
const lots = z.object({ minQuote: positiveSchema, minOrder: positiveSchema, sizeStep: positiveSchema });

/** Each holds for the rest of the day unless a later one changes it. No ISIN means every instrument. */
const noticeSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('participantSuspended'), participant: idSchema }),
  z.object({ type: z.literal('participantReadmitted'), participant: idSchema }),
  // By that market's clock. With no market, it is for the first.
  z.object({
    type: z.literal('hours'),
    market: z.string().optional(),
    phases: z.partialRecord(phaseSchema, timeOfDaySchema),
  }),
  z.object({ type: z.literal('lots'), class: instrumentClassSchema, lots }),
  z.object({
    type: z.literal('thresholds'),
    isin: isinSchema.optional(),
    thresholds: thresholdsSchema.partial(),
  }),
  // For each participant. Null lifts the throttle.
  z.object({ type: z.literal('throttle'), messagesPerSecond: z.int().positive().nullable() }),
  z.object({ type: z.literal('exceptionalCircumstances'), isin: isinSchema.optional(), ...span }),
  // A major market incident. Each trade that it cancels has a report of its own.
  z.object({ type: z.literal('incident'), ...span }),
  // A breaker tripped in the offer phase, where it halts nothing.
  z.object({ type: z.literal('breakerTripped'), isin: isinSchema }),
  z.object({ type: z.literal('information') }),
]);
export type Notice = z.infer<typeof noticeSchema>;

export const NOTICE_REPORTS = [
  z.object({
    kind: z.literal('notice'),
    ...numberedFields,
    noticeId: idSchema,
    notice: noticeSchema,
    text: wordsSchema,
  }),
] as const;
