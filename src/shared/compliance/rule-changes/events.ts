import { z } from 'zod';
import { dateSchema, type IsoDate } from '../../market/dates';
import { instrumentListSchema, instrumentSchema } from '../../market/instrument';
import { readingsSchema, type Readings } from '../../rulebook/readings';
import { rulebookSchema } from '../../rulebook/schema';

export const ruleChangeSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('rulebook'), rulebook: rulebookSchema }),
  z.object({ type: z.literal('lists'), lists: z.array(instrumentListSchema) }),
  // Tradable at once, and obligated from `assignedFrom`, if ever.
  z.object({
    type: z.literal('newIssue'),
    instrument: instrumentSchema,
    assignedFrom: dateSchema.nullable(),
  }),
  z.object({
    type: z.literal('readings'),
    // Parsing would fill in a default for each reading that the change leaves alone.
    readings: z.custom<Partial<Readings>>((value) => readingsSchema.safeParse(value).success),
  }),
  z.object({ type: z.literal('passMark'), group: z.string(), passMark: z.string().nullable() }),
]);
export type RuleChange = z.infer<typeof ruleChangeSchema>;

/** `from` is the first day that was still open to it. A rulebook or a list has its own start date besides. */
export type RulesEvent = {
  kind: 'ruleChange';
  from: IsoDate;
  change: RuleChange;
  reason: string;
  trader: string;
};
