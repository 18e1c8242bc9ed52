import { z } from 'zod';
import { isinSchema } from '../../market/instrument';
import { positiveSchema } from '../../market/units';
import { setting } from '../../protocol/setting';

/** Sizes, values and positions are millions; a DV01 is units of currency for each basis point. */
const currencyLimitsSchema = z.object({
  maxSize: positiveSchema,
  maxValue: positiveSchema,
  maxPosition: positiveSchema,
  maxBondDv01: positiveSchema,
  maxTotalDv01: positiveSchema,
});

const count = z.int().min(1).max(1_000_000);

const limitsSchema = z.object({
  /** How far a bid may lie above the market's mid, or an ask below it, in yield. */
  collarBp: positiveSchema.default('25'),
  /** The same in points of price, which is the tighter of the two on a long bond. */
  collarPoints: positiveSchema.default('3'),
  EUR: currencyLimitsSchema.default({
    maxSize: '100',
    maxValue: '150',
    maxPosition: '1000',
    maxBondDv01: '1000000',
    maxTotalDv01: '4000000',
  }),
  DKK: currencyLimitsSchema.default({
    maxSize: '750',
    maxValue: '1000',
    maxPosition: '7500',
    maxBondDv01: '7500000',
    maxTotalDv01: '30000000',
  }),
  /** Replaces the currency's position limit for these instruments. */
  positionByIsin: z.record(isinSchema, positiveSchema).default({}),
  messagesPerSecond: count.default(500),
  /** This many fills of the terminal's quotes within `fillSeconds` stop one instrument, or the whole desk. */
  fillsPerInstrument: count.default(8),
  fillsPerDesk: count.default(40),
  fillSeconds: z.int().min(1).max(3600).default(30),
});
export type Limits = z.infer<typeof limitsSchema>;

export const limitsSetting = setting('limits', limitsSchema);
