import { z } from 'zod';
import { dateSchema } from './dates';
import { decimalSchema, positiveSchema } from './units';

/** Lists are read without regard to case. */
export const instrumentClassSchema = z
  .string()
  .regex(/^[A-Za-z][\w-]{0,23}$/, 'expected a class name of up to 24 letters, digits and dashes');
export type InstrumentClass = string;

export const currencySchema = z.string().regex(/^[A-Z]{3}$/, 'expected an ISO 4217 code, such as EUR');

export const ISIN = /^[A-Z]{2}[A-Z0-9]{9}\d$/;
export const isinSchema = z.string().regex(ISIN, 'expected an ISIN of twelve characters');

export const instrumentSchema = z.object({
  isin: isinSchema,
  description: z.string().min(1).max(100),
  segment: z.string().min(1).max(20),
  class: instrumentClassSchema,
  currency: currencySchema,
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
