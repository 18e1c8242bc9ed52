import { z } from 'zod';
import { dateSchema } from '../market/dates';
import { isinSchema } from '../market/instrument';
import type { Span } from '../market/spans';
import { brusselsInstant, timeOfDaySchema } from '../market/time';
import type { Listing } from '../rulebook/listing';

/** With neither an ISIN nor a group, it is for every instrument. Times are Brussels time, and a missing one is the window's edge. */
export const exemptionSchema = z.object({
  date: dateSchema,
  isin: isinSchema.optional(),
  group: z.string().min(1).max(40).optional(),
  from: timeOfDaySchema.optional(),
  to: timeOfDaySchema.optional(),
  reason: z.string().max(1000),
});
export type Exemption = z.infer<typeof exemptionSchema>;

export function covers({ isin, group }: Exemption, listing: Listing): boolean {
  return (!isin || isin === listing.isin) && (!group || group === listing.group);
}

/** The ISIN or the group; null for every instrument. */
export function exemptScope({ isin, group }: Exemption): string | null {
  return isin ?? group ?? null;
}

export function exemptSpan({ date, from, to }: Exemption, window: Span): Span {
  return {
    fromUs: from ? brusselsInstant(date, from) : window.fromUs,
    toUs: to ? brusselsInstant(date, to) : window.toUs,
  };
}
