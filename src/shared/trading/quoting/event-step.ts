// A row that is wide or away because a person scheduled it does not ask for that person.
import { rowStepOf, type RowStep } from '../../desk/attention';
import type { Desk } from '../../desk/desk';
import { formatMinute } from '../../market/time';
import { eventAt, type ScheduledEvent } from './schedule';
import { quotingSlice } from './slice';

/** The event that the instrument's automatic quote follows now. */
export function followedEvent(desk: Desk, isin: string): ScheduledEvent | null {
  const { runs, schedule } = desk.slice(quotingSlice);
  const listing = desk.terms.get(isin)?.listing;
  if (!listing || runs.get(isin)?.suspension !== null) return null;
  return eventAt(schedule, listing, desk.state.nowUs).event;
}

/** The row's step. It keeps asking where the event's end would be too late to follow the advice. */
export function stepAllowingForEvents(desk: Desk, isin: string): RowStep | null {
  const step = rowStepOf(desk, isin);
  const event = followedEvent(desk, isin);
  if (!event || !step?.latestStartUs || step.latestStartUs < event.toUs) return step;
  const words = `${event.widenPct === null ? 'Paused' : 'Wider'} until ${formatMinute(event.toUs)}`;
  return { ...step, words, mustAct: false, attention: 'quiet' };
}
