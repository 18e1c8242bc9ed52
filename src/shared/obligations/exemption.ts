import { z } from 'zod';
import { dateSchema } from '../market/dates';
import { isinSchema } from '../market/instrument';
import type { Span } from '../market/spans';
import { brusselsInstant, timeOfDaySchema } from '../market/time';

/** No ISIN means every instrument. Times are Brussels time, and a missing one is the window's edge. */
export const exemptionSchema = z.object({
  date: dateSchema,
  isin: isinSchema.optional(),
  from: timeOfDaySchema.optional(),
  to: timeOfDaySchema.optional(),
  reason: z.string().max(1000),
});
export type Exemption = z.infer<typeof exemptionSchema>;

export function exemptSpan({ date, from, to }: Exemption, window: Span): Span {
  return {
    fromUs: from ? brusselsInstant(date, from) : window.fromUs,
    toUs: to ? brusselsInstant(date, to) : window.toUs,
  };
}
