// After the trade: confirmations, statistics and the list of participants.
import { z } from 'zod';
import { dateSchema } from '../market/dates';
import { isinSchema } from '../market/instrument';
import { epochUsSchema } from '../market/time';
import { decimalSchema, positiveSchema } from '../market/units';
import { idSchema, numberedFields } from './fields';

const nameSchema = z.string().min(1).max(100);

/** Prices are as quoted, and `average` is weighted by size. */
const statisticsSchema = z.object({
  low: decimalSchema,
  high: decimalSchema,
  average: decimalSchema,
  volume: positiveSchema,
  trades: z.int().positive(),
});
export type Statistics = z.infer<typeof statisticsSchema>;

export const previousStatisticsSchema = z.object({
  date: dateSchema,
  rows: z.array(statisticsSchema.extend({ isin: isinSchema })).max(5000),
});

const routeSchema = z.enum(['MT518', 'MT541', 'MT543']);
export type Route = z.infer<typeof routeSchema>;

export const SETTLEMENT_REPORTS = [
  z.object({
    kind: z.literal('confirmation'),
    ...numberedFields,
    tradeId: idSchema,
    settlementDate: dateSchema,
    route: routeSchema,
    /** Null where the central counterparty stands between the two sides. */
    counterparty: nameSchema.nullable(),
    account: nameSchema,
    /** For an inflation linker. */
    indexRatio: positiveSchema.optional(),
  }),
  z.object({
    kind: z.literal('participants'),
    ...numberedFields,
    rows: z
      .array(
        z.object({ participant: idSchema, name: nameSchema, role: nameSchema, clearingMember: z.boolean() }),
      )
      .max(1000),
  }),
  z.object({
    kind: z.literal('previousStatistics'),
    ...numberedFields,
    ...previousStatisticsSchema.shape,
  }),
] as const;

export const SETTLEMENT_MARKET_DATA = [
  // Today so far, without cancelled trades. Null where every trade was cancelled.
  z.object({
    kind: z.literal('statistics'),
    venueUs: epochUsSchema,
    isin: isinSchema,
    today: statisticsSchema.nullable(),
  }),
] as const;
