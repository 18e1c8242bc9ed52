// What moves a quote away from its plan for a while: the position, and a scheduled event.
import { counted } from '../../base/words';
import type { Desk } from '../../desk/desk';
import { formatMinute, type EpochUs } from '../../market/time';
import { toMicros } from '../../market/units';
import type { Listing } from '../../rulebook/listing';
import { holdingOf } from '../positions/position';
import type { Limits } from '../risk/limits';
import { heldElsewhere } from './elsewhere';
import { DEFAULT_SKEW_MAX_STEPS, type Plan } from './plan';
import { eventAt, type ScheduledEvent } from './schedule';
import { quotingSlice } from './slice';

export interface Stance {
  /** Price steps for both sides; positive is dearer. */
  skewSteps: number;
  /** Why the position is not followed. */
  doubt: string | null;
  event: ScheduledEvent | null;
  untilUs: EpochUs;
}

function positionSkew(
  desk: Desk,
  limits: Limits,
  isin: string,
  plan: Plan,
): Pick<Stance, 'skewSteps' | 'doubt'> {
  const { skewMillions, skewMaxSteps = DEFAULT_SKEW_MAX_STEPS } = plan;
  if (!skewMillions) return { skewSteps: 0, doubt: null };
  const elsewhere = heldElsewhere(desk, limits, isin);
  // What is held elsewhere may be the hedge, so the terminal's own part alone could point the wrong way.
  if (elsewhere?.doubt) return { skewSteps: 0, doubt: elsewhere.doubt };
  const nominal = holdingOf(desk, isin).nominal + (elsewhere?.nominal ?? 0);
  const steps = Math.min(skewMaxSteps, Math.floor(Math.abs(nominal) / toMicros(skewMillions)));
  return { skewSteps: nominal > 0 ? 0 - steps : steps, doubt: null };
}

export function stanceOf(desk: Desk, limits: Limits, listing: Listing, plan: Plan): Stance {
  return {
    ...positionSkew(desk, limits, listing.isin, plan),
    ...eventAt(desk.slice(quotingSlice).schedule, listing, desk.state.nowUs),
  };
}

export function sameStance(a: Stance, b: Stance | null): boolean {
  return a.skewSteps === b?.skewSteps && a.event?.widenPct === b.event?.widenPct;
}

export function eventWords({ title, toUs }: ScheduledEvent): string {
  return `for ${title} until ${formatMinute(toUs)}`;
}

/** Clauses to follow "Quoting 10 a side". */
export function stanceWords({ skewSteps, event }: Stance): string[] {
  const skew = `${counted(Math.abs(skewSteps), 'step')} ${skewSteps > 0 ? 'dearer' : 'cheaper'} for the position`;
  return [...(skewSteps ? [skew] : []), ...(event ? [`${event.widenPct}% wider ${eventWords(event)}`] : [])];
}
