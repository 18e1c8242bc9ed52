// A row that is wide or away because a person planned it so does not ask for that person.
import { rowStepOf, type RowStep } from '../../desk/attention';
import type { Desk } from '../../desk/desk';
import { formatMinute, type EpochUs } from '../../market/time';
import { eventAt, type ScheduledEvent } from './schedule';
import { quotingSlice, refillUsOf } from './slice';

/** The event that the instrument's automatic quote follows now. */
export function followedEvent(desk: Desk, isin: string): ScheduledEvent | null {
  const { runs, schedule } = desk.slice(quotingSlice);
  const listing = desk.terms.get(isin)?.listing;
  if (!listing || runs.get(isin)?.suspension !== null) return null;
  return eventAt(schedule, listing, desk.state.nowUs).event;
}

/** When the automatic quote will be whole again, while a filled side is waiting. */
export function awaitedRefillUs(desk: Desk, isin: string): EpochUs | null {
  const run = desk.slice(quotingSlice).runs.get(isin);
  if (!run || run.suspension) return null;
  const refillUs = Math.max(refillUsOf(run, 'bid'), refillUsOf(run, 'ask'));
  return desk.state.nowUs < refillUs ? refillUs : null;
}

function plannedGap(desk: Desk, isin: string): { untilUs: EpochUs; words: string } | null {
  const event = followedEvent(desk, isin);
  if (event) {
    const words = `${event.widenPct === null ? 'Paused' : 'Wider'} until ${formatMinute(event.toUs)}`;
    return { untilUs: event.toUs, words };
  }
  const untilUs = awaitedRefillUs(desk, isin);
  return untilUs === null ? null : { untilUs, words: 'Refilling' };
}

/** The row's step. It keeps asking where the end of an event or a refill would be too late to follow the advice. */
export function stepAllowingForPlan(desk: Desk, isin: string): RowStep | null {
  const step = rowStepOf(desk, isin);
  const gap = plannedGap(desk, isin);
  if (!gap || !step?.latestStartUs || step.latestStartUs < gap.untilUs) return step;
  return { ...step, words: gap.words, mustAct: false, attention: 'quiet' };
}
