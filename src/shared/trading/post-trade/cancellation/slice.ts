// Requests to cancel the firm's trades, their outcomes, and the polls that the firm is asked to answer.
import type { Desk } from '../../../desk/desk';
import type { DeskEvent, EventOf } from '../../../desk/events';
import type { Slice } from '../../../desk/slice';
import { haltsSlice } from '../../halts/slice';
import type { IsoDate } from '../../../market/dates';
import { SECOND_US, type EpochUs } from '../../../market/time';
import type { Micros } from '../../../market/units';
import type { ReportOf } from '../../../protocol/reports';
import { tradeOf } from '../settlement/slice';
import { cancellationRulesOf, decideByUs } from './rules';

export type Case = Pick<
  ReportOf<'cancellation'>,
  'askedBy' | 'method' | 'askedUs' | 'state' | 'dueUs' | 'evidence' | 'text'
>;

interface CancellationsState {
  revision: number;
  /** The latest request about each trade, and every step of all of them. */
  cases: Map<string, Case>;
  history: Map<string, { atUs: EpochUs; text: string }[]>;
  /** By trade date and id, since a decision can concern an earlier day. */
  cancelled: Map<string, EventOf<'tradeCancelled'>>;
  polls: Map<string, EventOf<'poll'>>;
  /** The trade or poll that each unanswered command is about, and why the last one about it failed. */
  subjects: Map<string, string>;
  failures: Map<string, string>;
  bestSpreads: Map<string, string[]>;
  /** The BondVision mid at each fill, as quoted, where there was a fresh one. */
  mids: Map<string, Micros>;
}

function note(state: CancellationsState, tradeId: string, atUs: EpochUs, text: string): void {
  state.history.set(tradeId, [...(state.history.get(tradeId) ?? []), { atUs, text }]);
}

function keepMid(state: CancellationsState, fill: EventOf<'fill'>, desk: Desk): void {
  const composite = desk.slice(haltsSlice).composites.get(fill.isin);
  const { breakers } = desk.terms.get(fill.isin)?.listing.rulebook ?? {};
  const freshUs = (breakers?.compositeObservationSeconds ?? 0) * SECOND_US;
  if (composite && fill.venueUs - composite.atUs <= freshUs) state.mids.set(fill.tradeId, composite.price);
}

function takeEmailed(state: CancellationsState, event: EventOf<'cancellationEmailed'>, desk: Desk): void {
  const { tradeId, method, venueUs: askedUs, trader } = event;
  const trade = tradeOf(desk, tradeId);
  const rules = cancellationRulesOf(trade ? desk.terms.get(trade.isin)?.listing : undefined);
  const dueUs = method === 'agreement' ? null : decideByUs(rules, trade?.atUs ?? askedUs, askedUs);
  const text = `${trader} emailed the request to the venue.`;
  state.cases.set(tradeId, { askedBy: 'us', method, askedUs, state: 'withVenue', dueUs, text });
  note(state, tradeId, askedUs, text);
}

function decide(state: CancellationsState, tradeId: string, outcome: Pick<Case, 'state' | 'text'>): void {
  const open = state.cases.get(tradeId);
  if (open) state.cases.set(tradeId, { ...open, ...outcome, dueUs: null });
}

function takeCancelled(state: CancellationsState, event: EventOf<'tradeCancelled'>, desk: Desk): void {
  const { date, tradeId, venueUs, reason } = event;
  if (cancellationOf(desk, tradeId, date)) return;
  state.cancelled.set(`${date} ${tradeId}`, event);
  if (date !== desk.date || state.cases.get(tradeId)?.state === 'upheld') return;
  decide(state, tradeId, { state: 'upheld', text: reason });
  note(state, tradeId, venueUs, `Cancelled: ${reason}`);
}

/** Returns whether the event was one of a command's. */
function followCommand(state: CancellationsState, event: DeskEvent): boolean {
  if (
    event.kind === 'requestCancellation' ||
    event.kind === 'answerCancellation' ||
    event.kind === 'answerPoll'
  ) {
    const subject = event.kind === 'answerPoll' ? event.pollId : event.tradeId;
    state.subjects.set(event.requestId, subject);
    state.failures.delete(subject);
    return true;
  }
  if (event.kind === 'overdue' || !('requestId' in event) || !event.requestId) return false;
  const subject = state.subjects.get(event.requestId);
  if (subject === undefined) return false;
  state.subjects.delete(event.requestId);
  if (event.kind === 'rejected' || event.kind === 'abandoned') state.failures.set(subject, event.reason);
  return true;
}

function fold(state: CancellationsState, event: DeskEvent, desk: Desk): boolean {
  switch (event.kind) {
    case 'fill':
      keepMid(state, event, desk);
      return true;
    case 'cancellation':
      state.cases.set(event.tradeId, event);
      note(state, event.tradeId, event.venueUs, event.text);
      return true;
    case 'cancellationEmailed':
      takeEmailed(state, event, desk);
      return true;
    case 'cancellationRefused':
      decide(state, event.tradeId, { state: 'refused', text: event.reason });
      note(state, event.tradeId, event.venueUs, `Refused: ${event.reason}`);
      return true;
    case 'tradeCancelled':
      takeCancelled(state, event, desk);
      return true;
    case 'poll':
      state.polls.set(event.pollId, event);
      return true;
    case 'bestSpreads':
      for (const { isin, spreads } of event.rows) state.bestSpreads.set(isin, spreads);
      return true;
    default:
      return false;
  }
}

export const cancellationsSlice: Slice<CancellationsState> = {
  name: 'cancellations',
  initial: () => ({
    revision: 0,
    cases: new Map(),
    history: new Map(),
    cancelled: new Map(),
    polls: new Map(),
    subjects: new Map(),
    failures: new Map(),
    bestSpreads: new Map(),
    mids: new Map(),
  }),
  apply(state, event, desk) {
    const followed = followCommand(state, event);
    if (fold(state, event, desk) || followed) state.revision++;
  },
};

/** The decision that cancelled a trade, if one did. The fill itself stays in the record. */
export function cancellationOf(
  desk: Desk,
  tradeId: string,
  date: IsoDate = desk.date,
): EventOf<'tradeCancelled'> | null {
  return desk.slice(cancellationsSlice).cancelled.get(`${date} ${tradeId}`) ?? null;
}

export function isOpen(request: Pick<Case, 'state'> | undefined): boolean {
  return request?.state === 'awaitingCounterparty' || request?.state === 'withVenue';
}
