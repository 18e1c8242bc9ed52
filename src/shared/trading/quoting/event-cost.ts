// What a scheduled event costs today's obligations: the forecast again, with its time taken out of what can still count.
import type { Steps } from '../../base/steps';
import type { Desk } from '../../desk/desk';
import { monitorOf } from '../../desk/monitor';
import { without, type Span } from '../../market/spans';
import { judged, type Judged } from '../../obligations/forecast/forecast';
import { timeLeftUs } from '../../obligations/forecast/time-left';
import type { Situation } from '../../obligations/forecast/types';
import type { EventCost } from './api';
import { covers, type ScheduledEvent } from './schedule';
import { quotingSlice } from './slice';

/** Unlike an exemption, an event leaves the hours owed as they are. */
function judgedWithout(situation: Situation, events: readonly Span[]): Judged {
  const { obligation, nowUs } = situation;
  const ahead = events.map(({ fromUs, toUs }) => ({ fromUs: Math.max(fromUs, nowUs), toUs }));
  return judged({ ...situation, obligation: { ...obligation, counted: without(obligation.counted, ahead) } });
}

/** A widened quote is taken not to count. Time that another event takes already is not charged to this one. */
export function* eventCost(
  desk: Desk,
  event: Pick<ScheduledEvent, 'scope' | 'fromUs' | 'toUs'> & { id?: string },
): Steps<EventCost> {
  const cost: EventCost = { bonds: 0, byHand: 0, takenUs: 0, spareUs: null, shortDays: [] };
  for (const { listing } of [...desk.terms.values()].filter((it) => covers(event, it.listing))) {
    const { runs, schedule } = desk.slice(quotingSlice);
    const run = runs.get(listing.isin);
    const running = run && !run.suspension;
    if (!running && desk.liveQuotes(listing.isin).length > 0) cost.byHand++;
    if (!running) continue;
    cost.bonds++;
    const others = schedule.filter((it) => it.id !== event.id && covers(it, listing));
    const schemes = (monitorOf(desk, listing.isin)?.schemes ?? []).map(({ situation }) => ({
      before: judgedWithout(situation, others),
      after: judgedWithout(situation, [...others, event]),
    }));
    for (const { before, after } of schemes) {
      const [leftUs, { advice }] = [timeLeftUs(after.situation), after.outlook];
      cost.takenUs = Math.max(cost.takenUs, timeLeftUs(before.situation) - leftUs);
      if (advice) cost.spareUs = Math.min(cost.spareUs ?? Infinity, Math.max(0, leftUs - advice.forUs));
    }
    if (schemes.some(({ before, after }) => after.outlook.ratio.best < before.outlook.ratio.best))
      cost.shortDays.push(listing.instrument.description);
    yield;
  }
  return cost;
}
