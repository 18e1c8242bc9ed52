import { z } from 'zod';
import { dateSchema } from '../market/dates';
import { isinSchema } from '../market/instrument';
import type { Span } from '../market/spans';
import { timeOfDaySchema } from '../market/time';
import type { Listing } from '../rulebook/listing';

/** With neither an ISIN nor a group, it is for every instrument. Times are its market's, and a missing one is the window's edge. */
export const exemptionSchema = z.object({
  date: dateSchema,
  isin: isinSchema.optional(),
  group: z.string().min(1).max(40).optional(),
  from: timeOfDaySchema.optional(),
  to: timeOfDaySchema.optional(),
  reason: z.string().max(1000),
});
export type Exemption = z.infer<typeof exemptionSchema>;

/** An exemption holds under all of an instrument's schemes, whichever of them names the group. */
export function covers({ isin, group }: Exemption, listing: Listing): boolean {
  const inGroup = !group || group === listing.group || listing.schemes.some((it) => it.group === group);
  return (!isin || isin === listing.isin) && inGroup;
}

/** The ISIN or the group; null for every instrument. */
export function exemptScope({ isin, group }: Exemption): string | null {
  return isin ?? group ?? null;
}

export function exemptSpan({ from, to }: Exemption, listing: Listing, window: Span): Span {
  return {
    fromUs: from ? listing.instantOf(from) : window.fromUs,
    toUs: to ? listing.instantOf(to) : window.toUs,
  };
}
