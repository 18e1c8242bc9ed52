// What a trader asks automatic quoting to do in one instrument.
import { z } from 'zod';
import { isinSchema } from '../../market/instrument';
import { decimalSchema, positiveSchema } from '../../market/units';

export const DEFAULT_MARGIN_PCT = 5;
export const DEFAULT_SKEW_MAX_STEPS = 5;

const steps = z.int().min(-10_000).max(10_000);

export const planSchema = z.object({
  reference: z
    .discriminatedUnion('kind', [
      // The other makers' mid.
      z.object({ kind: z.literal('market') }),
      // The yield of the other makers' mid in another bond, plus a spread.
      z.object({ kind: z.literal('bond'), isin: isinSchema, spreadBp: decimalSchema }),
      // As quoted.
      z.object({ kind: z.literal('typed'), level: decimalSchema }),
      // Pasted, or from the price feed.
      z.object({ kind: z.literal('firm') }),
    ])
    .default({ kind: 'market' }),
  width: z
    .discriminatedUnion('kind', [
      // Follows the advice, as if an estimated cap were this much tighter.
      z.object({
        kind: z.literal('justCompliant'),
        marginPct: z.number().min(0).max(50).default(DEFAULT_MARGIN_PCT),
      }),
      // A share of the median other maker's spread.
      z.object({ kind: z.literal('median'), pct: z.number().min(10).max(1000).default(100) }),
      // In the class's unit.
      z.object({ kind: z.literal('fixed'), spread: positiveSchema }),
      // The firm's own bid and ask.
      z.object({ kind: z.literal('firm') }),
    ])
    .prefault({ kind: 'justCompliant' }),
  /** Price steps by which each side is moved; positive is dearer. Equal steps are a skew. */
  bidSteps: steps.default(0),
  askSteps: steps.default(0),
  /** Both sides move a step against each so many millions of position, up to `skewMaxSteps`. Without it they stay. */
  skewMillions: positiveSchema.nullish(),
  skewMaxSteps: z.int().min(1).max(1000).optional(),
  /** Millions; null is what the obligation needs. */
  size: positiveSchema.nullable().default(null),
  refillSeconds: z.int().min(0).max(3600).default(10),
  /** The quote stands until its centre is off by this share of its width. */
  hysteresisPct: z.number().min(0).max(100).default(20),
  /** Allows a side to reach the other makers' quotes, and so to trade at once. */
  mayCross: z.boolean().default(false),
});
export type Plan = z.infer<typeof planSchema>;
export type PlanInput = z.input<typeof planSchema>;

/** What can be changed by itself. `reference` and `width` change the kind, with all of its terms. */
export const PLAN_FIELDS = [
  ...planSchema.keyof().options,
  'reference.isin',
  'reference.spreadBp',
  'reference.level',
  'width.marginPct',
  'width.pct',
  'width.spread',
] as const;
export type PlanField = (typeof PLAN_FIELDS)[number];

/** `plan` with only these fields taken from `changed`. A term of another kind of reference or width does not apply. */
export function withFields(plan: Plan, changed: Plan, fields: readonly PlanField[]): Plan {
  return fields.reduce((result, field) => {
    const [name, term] = field.split('.') as [keyof Plan, string?];
    if (!term) return { ...result, [name]: changed[name] };
    const [own, given] = [result[name], changed[name]] as [Record<string, unknown>, Record<string, unknown>];
    return own.kind === given.kind && term in given
      ? { ...result, [name]: { ...own, [term]: given[term] } }
      : result;
  }, plan);
}
