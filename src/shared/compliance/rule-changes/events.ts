import { z } from 'zod';
import { dateSchema, type IsoDate } from '../../market/dates';
import { instrumentListSchema, instrumentSchema } from '../../market/instrument';
import { upgradedRulebook } from '../../rulebook/format-one';
import { readingsSchema, type Readings } from '../../rulebook/readings';
import { rulebookSchema } from '../../rulebook/schema';

export const ruleChangeSchema = z.discriminatedUnion('type', [
  // The first rulebook of a market turns it on.
  z.object({ type: z.literal('rulebook'), rulebook: z.preprocess(upgradedRulebook, rulebookSchema) }),
  z.object({ type: z.literal('marketOff'), market: z.string() }),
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
  z.object({
    type: z.literal('passMark'),
    group: z.string(),
    passMark: z.string().nullable(),
    scheme: z.string().optional(),
  }),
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
