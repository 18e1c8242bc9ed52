// A market's terms of trading, apart from its quoting obligations.
import { z } from 'zod';
import defaults from '../../../resources/rulebooks/default-terms.json';
import { timeOfDaySchema } from '../market/time';
import { positiveSchema } from '../market/units';

export const lotsSchema = z.strictObject({
  minQuote: positiveSchema,
  minSingleSided: positiveSchema.optional(),
  minOrder: positiveSchema,
  sizeStep: positiveSchema,
  priceStep: positiveSchema,
});

export const thresholdsSchema = z.object({
  staticPct: positiveSchema,
  dynamicPct: positiveSchema,
  basisPoints: positiveSchema,
});
export type Thresholds = z.infer<typeof thresholdsSchema>;

export const breakerRulesSchema = z.strictObject({
  minDaysToMaturity: z.int().nonnegative(),
  tradeObservationSeconds: z.int().positive(),
  compositeObservationSeconds: z.int().positive(),
  rows: z
    .array(z.strictObject({ years: positiveSchema, ...thresholdsSchema.shape }))
    .min(1)
    .refine(
      (rows) => rows.every((row, index) => Number(row.years) > Number(rows[index - 1]?.years ?? 0)),
      'rows must be in order of years',
    ),
});

const minutes = z.int().positive();

export const cancellationRulesSchema = z.strictObject({
  askWithinMinutes: minutes,
  /** Missing where the rules say only "promptly". */
  counterpartyWithinMinutes: minutes.optional(),
  decision: z.strictObject({ withinMinutes: minutes, of: z.enum(['trade', 'request']) }),
  poll: z.strictObject({
    minBanks: z.int().min(3),
    maxBanks: z.int().min(3),
    answerWithinMinutes: minutes.optional(),
    marginPct: positiveSchema,
  }),
  mid: z
    .strictObject({ previousDays: z.int().positive(), snapshotAt: timeOfDaySchema, factor: positiveSchema })
    .optional(),
});
export type CancellationRules = z.infer<typeof cancellationRulesSchema>;

export const midPriceRulesSchema = z.strictObject({
  source: z.enum(['bondVision', 'orderBook']),
  minSize: positiveSchema,
});
export type MidPriceRules = z.infer<typeof midPriceRulesSchema>;

const count = z.int().positive();

export const requestRulesSchema = z.strictObject({
  rfqSeconds: z.strictObject({ outright: count, switch: count, butterfly: count, list: count }),
  mostDealers: count,
  mostListLegs: count,
  registration: z.strictObject({
    minutes,
    sizeInMinimumOrders: z.strictObject({ fewest: count, most: count }),
    priceLimit: z.strictObject({ basisPoints: count, floorSteps: count }),
  }),
});
export type RequestRules = z.infer<typeof requestRulesSchema>;

/** For a rulebook that gives none of its own. */
export const DEFAULT_TERMS = z
  .object({ cancellation: cancellationRulesSchema, requests: requestRulesSchema })
  .parse(defaults);
