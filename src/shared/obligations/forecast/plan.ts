// The least quoting that brings the best hours within a cap.
import { MICROS, type Micros } from '../../market/units';
import type { Cap } from '../caps';
import { sizeOnStep, spreadGridOf, type SpreadGrid } from './prices';
import { greatestWhere, leastWhere } from './search';
import { timeLeftUs } from './time-left';
import type { Situation } from './types';
import { BestHoursProjection, type Stint } from './best-hours-projection';

/** Slack is not spent beyond this multiple of the cap: the last minute could otherwise be quoted at any price. */
export const WIDEST_IN_CAPS = 2;
/** A tighter spread is advised before a size above the first multiple of the minimum; none above the second. */
const SIZE_LIMITS = [3, 20];
/** Quoting longer to displace wide time must buy a spread this much wider, or it is not advised. */
const WORTH_DISPLACING = 1.1;

export interface Room {
  projection: BestHoursProjection;
  grid: SpreadGrid;
  leftUs: number;
}

export function roomOf(situation: Situation): Room {
  const { obligation, tally, midQuoted } = situation;
  return {
    projection: new BestHoursProjection(obligation, tally),
    grid: spreadGridOf(obligation, midQuoted),
    leftUs: timeLeftUs(situation),
  };
}

/** The time still to quote for the best hours, or for as much of them as the day has left. */
export function missingUs({ projection, leftUs }: Room): number {
  return Math.min(leftUs, Math.max(0, projection.requiredUs - projection.quotedUs));
}

/** The widest spread that advice names. Without a cap, it is one that ranks behind all that was quoted. */
export function ceilingOf({ projection, grid }: Room, cap: Cap): Micros {
  const { value } = cap;
  const known = value !== null && Number.isFinite(value);
  const ceiling = known ? Math.round(value * MICROS) * WIDEST_IN_CAPS : projection.widestQuoted + grid.step;
  return Math.max(grid.tightest, Math.floor(ceiling / grid.step) * grid.step);
}

function sizeLimits({ obligation, largestQuoted }: BestHoursProjection): Micros[] {
  // At the largest size of the day, tighter and longer never do harm, which the searches rely on.
  return SIZE_LIMITS.map((multiple) =>
    sizeOnStep(obligation.listing, Math.max(largestQuoted, obligation.minSize * multiple)),
  );
}

/** The smallest size from that of `stint` on which keeps the average size at the minimum. */
export function smallestSize(projection: BestHoursProjection, stint: Stint): Micros | null {
  const { listing } = projection.obligation;
  const step = listing.lots.sizeStep;
  const steps = leastWhere(
    sizeOnStep(listing, stint.size) / step,
    Math.max(...sizeLimits(projection)) / step,
    (count) => projection.sizeHolds({ spread: stint.spread, size: count * step, forUs: stint.forUs }),
  );
  return steps === null ? null : steps * step;
}

/** How long this quote must stand to earn all that the day still can; null where it never does. */
export function shortestUs(room: Room, quote: Omit<Stint, 'forUs'>, cap: Cap): number | null {
  const { projection, leftUs } = room;
  const { spread, size } = quote;
  const tightUs = leastWhere(missingUs(room), leftUs, (forUs) =>
    projection.spreadHolds({ spread, size, forUs }, cap),
  );
  if (tightUs === null || projection.sizeHolds({ spread, size, forUs: tightUs })) return tightUs;
  return projection.firstWhere(tightUs, leftUs, (forUs) => projection.sizeHolds({ spread, size, forUs }));
}

function widestSpread(room: Room, cap: Cap, size: Micros, forUs: number): Micros | null {
  const { step, tightest } = room.grid;
  const steps = greatestWhere(tightest / step, ceilingOf(room, cap) / step, (count) =>
    room.projection.passes({ spread: count * step, size, forUs }, cap),
  );
  return steps === null ? null : steps * step;
}

function stintAt(room: Room, cap: Cap, spread: Micros, limit: Micros): Stint {
  const { projection, leftUs } = room;
  const soonestUs = shortestUs(room, { spread, size: limit }, cap) ?? leftUs;
  const sizeFor = (forUs: number): Micros => smallestSize(projection, { spread, size: 0, forUs }) ?? limit;
  const quick = sizeFor(soonestUs);
  const usual = sizeOnStep(projection.obligation.listing, projection.obligation.minSize);
  if (quick <= usual) return { spread, size: quick, forUs: soonestUs };
  const size = Math.min(quick, Math.max(usual, sizeFor(leftUs)));
  const forUs = shortestUs(room, { spread, size }, cap) ?? leftUs;
  return { spread, size: sizeFor(forUs), forUs };
}

/** The widest spread, then the smallest size, then the shortest time. Null where none passes `cap`. */
export function planFor(room: Room, cap: Cap): Stint | null {
  const bareUs = missingUs(room);
  for (const limit of sizeLimits(room.projection)) {
    const widest = widestSpread(room, cap, limit, room.leftUs);
    if (widest === null) continue;
    const bare = bareUs > 0 ? widestSpread(room, cap, limit, bareUs) : null;
    return bare !== null && bare * WORTH_DISPLACING >= widest
      ? stintAt({ projection: room.projection, grid: room.grid, leftUs: bareUs }, cap, bare, limit)
      : stintAt(room, cap, widest, limit);
  }
  return null;
}
