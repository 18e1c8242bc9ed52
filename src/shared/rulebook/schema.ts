import { z } from 'zod';
import { CALENDAR_IDS } from '../market/calendars';
import { dateSchema } from '../market/dates';
import { instrumentClassSchema } from '../market/instrument';
import { phaseSchema } from '../market/phases';
import { timeOfDaySchema } from '../market/time';
import { positiveSchema } from '../market/units';
import { editRulesSchema, escalationRulesSchema, orderCountsSchema } from './conduct';
import { readingsSchema } from './readings';

/** `listed` takes the floor from the assignment list. */
const floor = z.union([positiveSchema, z.literal('listed')]).optional();

const capRuleSchema = z.discriminatedUnion('formula', [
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

const classRulesSchema = z.strictObject({
  group: z.string().min(1),
  quotedIn: z.enum(['price', 'yield']),
  spreadUnit: z.enum(['bp', 'cents', 'ticks']),
  calendar: z.enum(CALENDAR_IDS),
  window: z
    .strictObject({ from: timeOfDaySchema, to: timeOfDaySchema })
    .refine(({ from, to }) => from < to, 'the window must start before it ends'),
  /** Shortest first. An instrument in none of them keeps the size on the assignment list. */
  minSizeBuckets: z.array(z.strictObject({ overYears: positiveSchema.optional(), size: positiveSchema })),
  /** Buckets whose sizes the source leaves to the user. */
  suppliedSizeBuckets: z
    .array(z.strictObject({ name: z.string(), overYears: positiveSchema.optional() }))
    .optional(),
  commitmentsCap: capRuleSchema,
  strategyCap: capRuleSchema,
  lots: z.strictObject({
    minQuote: positiveSchema,
    minSingleSided: positiveSchema.optional(),
    minOrder: positiveSchema,
    sizeStep: positiveSchema,
    priceStep: positiveSchema,
  }),
});
export type ClassRules = z.infer<typeof classRulesSchema>;
export type SpreadUnit = ClassRules['spreadUnit'];

export const rulebookSchema = z.strictObject({
  id: z.string().min(1),
  title: z.string().min(1),
  validFrom: dateSchema,
  validTo: dateSchema.optional(),
  /** When each phase starts. */
  phases: z.record(phaseSchema, timeOfDaySchema),
  settlementDays: z.int().min(0).max(10),
  daysPerYear: positiveSchema,
  /** A pass mark is a group's least quarterly ratio. */
  commitments: z.strictObject({
    time: timeOfDaySchema,
    passMarks: z.record(z.string(), positiveSchema),
    equalWeights: z.boolean().optional(),
  }),
  strategy: z.strictObject({
    /** 00:00 where the rulebook has no Strategy. */
    time: timeOfDaySchema,
    sizeDifferencePct: positiveSchema,
    /** Each day stands alone: a long one makes up for nothing. */
    eachDay: z.boolean().optional(),
    /** Where set, only so many instruments of each group need pass; a group not named has no verdict. */
    minInstruments: z.record(z.string(), z.int().min(1)).optional(),
  }),
  /** What this rulebook settles, whatever the user's readings. */
  readings: z.strictObject({ commitmentsMethod: readingsSchema.shape.commitmentsMethod }).optional(),
  escalation: escalationRulesSchema.optional(),
  sustainableEdits: editRulesSchema.optional(),
  orderCounts: orderCountsSchema.optional(),
  classes: z.partialRecord(instrumentClassSchema, classRulesSchema),
});
export type Rulebook = z.infer<typeof rulebookSchema>;
