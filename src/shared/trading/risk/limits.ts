import { z } from 'zod';
import defaults from '../../../../resources/limits.json';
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

export type CurrencyLimits = z.infer<typeof currencyLimitsSchema>;

const count = z.int().min(1).max(1_000_000);

const deskLimitsSchema = z.object({
  /** How far a bid may lie above the market's mid, or an ask below it, in yield. */
  collarBp: positiveSchema.default('25'),
  /** The same in points of price, which is the tighter of the two on a long bond. */
  collarPoints: positiveSchema.default('3'),
  /** Replaces the currency's position limit for these instruments. */
  positionByIsin: z.record(isinSchema, positiveSchema).default({}),
  messagesPerSecond: count.default(500),
  /** This many fills of the terminal's quotes within `fillSeconds` stop one instrument, or the whole desk. */
  fillsPerInstrument: count.default(8),
  fillsPerDesk: count.default(40),
  fillSeconds: z.int().min(1).max(3600).default(30),
  /** What passing a limit takes. Only a firm with a database has somebody to authorise it. */
  overrideNeeds: z.enum(['reason', 'authorisation']).default('reason'),
});
/** Each currency's limits stand beside the desk's, under its ISO code. `limitsIn` finds those of any. */
export type Limits = z.infer<typeof deskLimitsSchema> &
  Record<keyof typeof defaults.currencies, CurrencyLimits>;

const withDefaults = Object.entries(defaults.currencies).map(
  ([code, it]) => [code, currencyLimitsSchema.default(it)] as const,
);
const withoutUnknownFields = (value: unknown): unknown =>
  typeof value === 'object' && value !== null
    ? Object.fromEntries(
        Object.entries(value).filter(([name]) => name in deskLimitsSchema.shape || isCurrency(name)),
      )
    : value;
const limitsSchema = z.preprocess(
  withoutUnknownFields,
  deskLimitsSchema.extend(Object.fromEntries(withDefaults)).catchall(currencyLimitsSchema),
) as unknown as z.ZodType<Limits>;

export function isCurrency(name: string): boolean {
  return /^[A-Z]{3}$/.test(name);
}

export function currenciesOf(limits: Limits): string[] {
  return Object.keys(limits).filter(isCurrency);
}

/** A currency without limits of its own has this one's numbers. */
export const STAND_IN_CURRENCY = defaults.standIn;

export function limitsIn(limits: Limits, currency: string): CurrencyLimits {
  const byName: Record<string, unknown> = limits;
  return (byName[currency] ?? byName[STAND_IN_CURRENCY]) as CurrencyLimits;
}

export const limitsSetting = setting('limits', limitsSchema);
