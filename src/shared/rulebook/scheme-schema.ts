// A scheme as a rulebook writes it. `Scheme` in schemes.ts is what that comes to for one instrument.
import { z } from 'zod';
import { instrumentClassSchema } from '../market/instrument';
import { timeOfDaySchema } from '../market/time';
import { decimalSchema, positiveSchema } from '../market/units';

/** `listed` takes the floor from the assignment list. */
const floor = z.union([positiveSchema, z.literal('listed')]).optional();

export const capRuleSchema = z.discriminatedUnion('formula', [
  z.strictObject({ formula: z.literal('mean'), factor: positiveSchema, floor }),
  z.strictObject({
    formula: z.literal('meanOfTightest'),
    count: z.int().min(1),
    factor: positiveSchema,
    floor,
  }),
  z.strictObject({ formula: z.literal('meanPlusDeviation'), floor }),
  // The source leaves the cap to another document, so only a venue report can give it.
  z.strictObject({ formula: z.literal('supplied'), floor }),
  z.strictObject({ formula: z.literal('fixed'), value: positiveSchema, strict: z.boolean().optional() }),
]);
export type CapRule = z.infer<typeof capRuleSchema>;

export const spreadUnitSchema = z.enum(['bp', 'cents', 'ticks']);
export type SpreadUnit = z.infer<typeof spreadUnitSchema>;

export const windowSchema = z
  .strictObject({ from: timeOfDaySchema, to: timeOfDaySchema })
  .refine(({ from, to }) => from < to, 'the window must start before it ends');

const timeSchema = z
  .string()
  .regex(
    /^(([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?|(100|\d\d?(\.\d{1,4})?)%)$/,
    'expected HH:MM, or a share of the window such as 50%',
  );

export const bucketSchema = z.strictObject({
  name: z.string().max(40).optional(),
  overYears: positiveSchema.optional().describe('Residual years; the first bucket has none'),
  minSize: z
    .string()
    .regex(/^(\d{1,8}(\.\d{1,6})?|listed|supplied)$/, 'expected a size in millions, such as "10"')
    .optional()
    .describe(
      "Millions. Without it the assignment list's applies, or none. With `listed` or `supplied` the list must give one, and `supplied` is asked for when the rulebook is adopted",
    ),
  cap: capRuleSchema,
});
export type Bucket = z.infer<typeof bucketSchema>;

export function isSize(minSize: Bucket['minSize']): minSize is `${number}` {
  return minSize !== undefined && !needsListedSize(minSize);
}

export function needsListedSize(minSize: Bucket['minSize']): boolean {
  return minSize === 'listed' || minSize === 'supplied';
}

const schemeClassSchema = z.strictObject({
  group: z.string().min(1),
  window: windowSchema,
  spreadUnit: spreadUnitSchema,
  spreadUnitIsOpen: z.boolean().optional().describe('The firm may read the unit as cents'),
  dealers: z.int().min(1).max(200).optional().describe('How many makers enter a formula cap'),
  buckets: z.array(bucketSchema).min(1).describe('Shortest first'),
});
export type SchemeClass = z.infer<typeof schemeClassSchema>;

const count = z.int().min(1);

const passSchema = z.discriminatedUnion('by', [
  z.strictObject({ by: z.literal('totalTime') }),
  z.strictObject({
    by: z.literal('everyDay'),
    minInstruments: z
      .union(
        [count, z.record(z.string(), count)],
        'expected a whole number above zero, or one for each group',
      )
      .optional()
      .describe('All, unless given. Where it is given by group, a group not named has no verdict'),
  }),
  z.strictObject({
    by: z.literal('meanRatio'),
    mark: positiveSchema.optional().describe('A fraction. Without a mark there is no verdict'),
    marks: z.record(z.string(), positiveSchema).optional().describe('By group, in place of `mark`'),
    equalWeights: z.boolean().optional().describe("Ignore the assignment list's weights"),
  }),
]);

export const schemeRulesSchema = z.strictObject({
  id: z.string().min(1).max(60),
  title: z.string().min(1),
  method: z.enum(['momentByMoment', 'bestHours']),
  methodIsOpen: z.boolean().optional().describe('The firm may read the method as moment by moment'),
  time: timeSchema,
  bestHoursTime: timeSchema
    .optional()
    .describe("The hours that give the firm's own spread in a formula cap; `time` unless given"),
  eachDay: z.boolean().optional().describe('A long day makes up for nothing'),
  twoWay: z.enum(['sameQuote', 'anyQuotes']).optional(),
  sizeDifferencePct: decimalSchema.refine((text) => Number(text) >= 0, 'expected zero or more').optional(),
  period: z.enum(['month', 'quarter']),
  pass: passSchema,
  venues: z
    .array(z.string().min(1))
    .min(1)
    .optional()
    .describe('Where a quote counts; anywhere unless given'),
  classes: z.record(instrumentClassSchema, schemeClassSchema),
});
export type SchemeRules = z.infer<typeof schemeRulesSchema>;
