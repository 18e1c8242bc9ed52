// Scheduled events, such as an auction, around which automatic quoting widens or pauses.
import { z } from 'zod';
import { epochUsSchema, type EpochUs } from '../../market/time';
import { isins } from '../../protocol/params';
import type { Listing } from '../../rulebook/listing';

/** With neither field, every instrument. */
const eventScopeSchema = z.object({ group: z.string().max(100).optional(), isins: isins.optional() });

export const scheduledEventSchema = z.object({
  id: z.string().max(40),
  title: z.string().trim().min(1, 'name the event').max(60),
  scope: eventScopeSchema,
  fromUs: epochUsSchema,
  toUs: epochUsSchema,
  /** Added to the quote's width. Null pauses the quote. */
  widenPct: z.int().min(10).max(1000).nullable(),
});
export type ScheduledEvent = z.infer<typeof scheduledEventSchema>;

/** Each is a fact about the event's own day. */
export const SCHEDULE_FACTS = {
  eventScheduled: scheduledEventSchema,
  eventCancelled: scheduledEventSchema.pick({ id: true, title: true }),
};

export function covers({ scope }: Pick<ScheduledEvent, 'scope'>, { isin, group }: Listing): boolean {
  return (scope.group ?? group) === group && (scope.isins?.includes(isin) ?? true);
}

/** Of those that overlap, the most careful: a pause, or else the widest. `untilUs` is when that may next change. */
export function eventAt(
  schedule: readonly ScheduledEvent[],
  listing: Listing,
  nowUs: EpochUs,
): { event: ScheduledEvent | null; untilUs: EpochUs } {
  const coming = schedule.filter((it) => it.toUs > nowUs && covers(it, listing));
  const care = ({ widenPct }: ScheduledEvent): number => widenPct ?? Number.MAX_SAFE_INTEGER;
  const [event = null] = coming
    .filter((it) => it.fromUs <= nowUs)
    .sort((a, b) => care(b) - care(a) || b.toUs - a.toUs);
  return { event, untilUs: Math.min(...coming.map(({ fromUs, toUs }) => (fromUs > nowUs ? fromUs : toUs))) };
}
