import { z } from 'zod';
import { dateSchema } from './dates';
import { decimalSchema, positiveSchema } from './units';

export const INSTRUMENT_CLASSES = ['OLO', 'BTC', 'BFS', 'RFG', 'FBB', 'DKB', 'DKL', 'DIL', 'DKT'] as const;
export const instrumentClassSchema = z.enum(INSTRUMENT_CLASSES);
export type InstrumentClass = z.infer<typeof instrumentClassSchema>;

export const isinSchema = z
  .string()
  .regex(/^[A-Z]{2}[A-Z0-9]{9}\d$/, 'expected an ISIN of twelve characters');

export const instrumentSchema = z.object({
  isin: isinSchema,
  description: z.string().min(1).max(100),
  segment: z.string().min(1).max(20),
  class: instrumentClassSchema,
  currency: z.enum(['EUR', 'DKK']),
  /** Percent a year. */
  coupon: decimalSchema,
  maturity: dateSchema,
  accrualStart: dateSchema.optional(),
  firstCoupon: dateSchema.optional(),
  /** False for an instrument that can be traded but carries no obligation. */
  assigned: z.boolean().optional(),
  weightPct: positiveSchema.optional(),
  minSize: positiveSchema.optional(),
  commitmentsFloor: positiveSchema.optional(),
  strategyFloor: positiveSchema.optional(),
});
export type Instrument = z.infer<typeof instrumentSchema>;

/** From its start date, a list replaces earlier ones for each group that it names. */
export const instrumentListSchema = z.object({
  validFrom: dateSchema,
  source: z.string(),
  instruments: z.array(instrumentSchema).min(1),
});
export type InstrumentList = z.infer<typeof instrumentListSchema>;

export function isBill(instrumentClass: InstrumentClass): boolean {
  return instrumentClass === 'BTC' || instrumentClass === 'DKT' || instrumentClass === 'FBB';
}

export function paysNoCoupon(instrumentClass: InstrumentClass): boolean {
  return isBill(instrumentClass) || instrumentClass === 'BFS';
}
