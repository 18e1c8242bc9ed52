// The rulebook's numbers for what is judged over longer than a day, or by messages rather than by time.
import { z } from 'zod';
import { positiveSchema } from '../market/units';

const count = z.int().min(1).max(100);

/** Missed months in a row: until the warning, and after it. */
export const escalationRulesSchema = z.strictObject({ warning: count, demotion: count, removal: count });
export type EscalationRules = z.infer<typeof escalationRulesSchema>;

/** Both thresholds are the compliant makers' mean times `factor`. */
export const editRulesSchema = z.strictObject({ factor: positiveSchema });

/** How many orders each message counts as. A single-sided quote counts half of a double-sided one. */
export const orderCountsSchema = z.strictObject({
  addOrDeleteQuote: count,
  modifyQuote: count,
  order: count,
  cancelledOrder: count,
});
export type OrderCounts = z.infer<typeof orderCountsSchema>;
