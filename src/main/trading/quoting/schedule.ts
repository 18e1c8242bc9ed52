// The calendar of events. It is in the firm log, since an auction is known days ahead.
import { randomUUID } from 'node:crypto';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { InputError } from '../../../shared/base/errors';
import type { Desk } from '../../../shared/desk/desk';
import type { IsoDate } from '../../../shared/market/dates';
import type { Span } from '../../../shared/market/spans';
import { terminalDate, terminalInstant, formatMinute, HOUR_US } from '../../../shared/market/time';
import { parseTimeOfDay } from '../../../shared/market/written-times';
import { isTradingDay } from '../../../shared/rulebook/trading-days';
import { phaseStartOf } from '../../../shared/rulebook/hours';
import * as api from '../../../shared/trading/quoting/api';
import { eventCost } from '../../../shared/trading/quoting/event-cost';
import type { ScheduledEvent } from '../../../shared/trading/quoting/schedule';
import { quotingSlice } from '../../../shared/trading/quoting/slice';
import type { Doubt } from '../../../shared/trading/risk/doubts';
import type { Core } from '../../core/core';
import { askAbout } from '../../core/questions';
import { requireDesk } from '../../core/registry';
import type { Station } from '../../core/station';

/** Longer than this, an end was probably mistyped. */
const USUAL_US = 2 * HOUR_US;

/** Today's come from the desk, which is what automatic quoting follows and a replay shows. */
function eventsFrom(desk: Desk, facts: Facts | null): ScheduledEvent[] {
  const cancelled = new Set(facts?.of('eventCancelled').map(({ body }) => body.id));
  const later =
    facts?.of('eventScheduled').filter(({ from, body }) => from > desk.date && !cancelled.has(body.id)) ?? [];
  return [...desk.slice(quotingSlice).schedule, ...later.map(({ body }) => body)].sort(
    (a, b) => a.fromUs - b.fromUs,
  );
}

function spanOf(date: IsoDate, { from, to }: { from: string; to: string }): Span {
  const fromUs = terminalInstant(date, parseTimeOfDay(from, 'From'));
  const toUs = terminalInstant(date, parseTimeOfDay(to, 'To'));
  if (toUs <= fromUs) throw new InputError('The event must end after it starts');
  return { fromUs, toUs };
}

function checkEvent(
  { facts }: Core,
  desk: Desk,
  date: IsoDate,
  { scope, fromUs, toUs }: ScheduledEvent,
): void {
  if (toUs <= desk.state.nowUs) throw new InputError(`${formatMinute(toUs)} on ${date} has passed`);
  if (!isTradingDay(date, facts.library())) throw new InputError(`No market trades on ${date}`);
  const { rules } = desk.state;
  const day = { date, rulebooks: rules.rulebooks };
  if (toUs <= phaseStartOf(day, 'preMarket') || fromUs >= phaseStartOf(day, 'closed'))
    throw new InputError(`The market is closed from ${formatMinute(fromUs)} to ${formatMinute(toUs)}`);
  const unknown = scope.isins?.find((isin) => !rules.instruments.some((it) => it.isin === isin));
  if (unknown) throw new InputError(`${unknown} is not on the instrument list`);
  const groups = new Set([...desk.terms.values()].map(({ listing }) => listing.group));
  if (scope.group !== undefined && !groups.has(scope.group))
    throw new InputError(`${scope.group} is not one of the groups ${[...groups].join(', ')}`);
}

async function doubtsOf(
  { turns }: Core,
  desk: Desk,
  date: IsoDate,
  event: ScheduledEvent,
): Promise<(Doubt | null)[]> {
  const { fromUs, toUs } = event;
  const short = date === desk.date ? (await turns.run(eventCost(desk, event))).shortDays.length : 0;
  return [
    toUs - fromUs > USUAL_US
      ? { words: `The event would last from ${formatMinute(fromUs)} to ${formatMinute(toUs)}.` }
      : null,
    short > 0
      ? { words: `Without its time, ${short} of its bonds can no longer make the day in full.` }
      : null,
  ];
}

export function serveScheduleViews(station: Station): void {
  const { registry } = station;
  registry.publish(api.scheduleTopic, {
    view: ({ desk, client }) => desk && eventsFrom(desk, client.replay ? null : station.facts),
    revision: ({ desk }) => desk?.slice(quotingSlice).schedule,
    refreshMs: 500,
  });
  registry.serve(api.previewEvent, ({ id, scope, ...times }, context) => {
    const desk = requireDesk(context);
    return station.turns.run(eventCost(desk, { id, scope, ...spanOf(desk.date, times) }));
  });
}

export function serveScheduleCommands(core: Core): void {
  const { registry, logWriter } = core;
  registry.act(api.scheduleEvent, async ({ date, from, to, ...terms }, context) => {
    const desk = requireDesk(context);
    const event = { id: randomUUID(), ...terms, ...spanOf(date, { from, to }) };
    checkEvent(core, desk, date, event);
    askAbout(context, ...(await doubtsOf(core, desk, date, event)));
    await logWriter.append(core.author, { kind: 'eventScheduled', from: date, body: event });
    return event.id;
  });

  registry.act(api.cancelEvent, async ({ id }, context) => {
    const desk = requireDesk(context);
    const event = eventsFrom(desk, core.facts).find((it) => it.id === id);
    if (!event) throw new InputError('The event is no longer scheduled');
    if (event.toUs <= desk.state.nowUs) throw new InputError(`${event.title} is over`);
    if (event.fromUs <= desk.state.nowUs)
      askAbout(context, {
        words: `${event.title} has begun, so its automatic quotes go back to their plan at once.`,
      });
    const body = { id, title: event.title };
    await logWriter.append(core.author, { kind: 'eventCancelled', from: terminalDate(event.fromUs), body });
  });
}
