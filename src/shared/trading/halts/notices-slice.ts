import type { Desk } from '../../desk/desk';
import type { EventOf } from '../../desk/events';
import type { Slice } from '../../desk/slice';
import { amendedRules, nothingInForce, putInForce, type InForce } from './notice-effects';

interface NoticesState {
  /** Oldest first. */
  notices: EventOf<'notice'>[];
  inForce: InForce;
}

function amend(desk: Desk, notices: readonly EventOf<'notice'>[]): void {
  const rules = notices.reduce((before, { notice }) => amendedRules(before, notice), desk.state.rules);
  if (rules !== desk.state.rules) desk.changeRules(rules);
}

export const noticesSlice: Slice<NoticesState> = {
  name: 'notices',
  initial: () => ({ notices: [], inForce: nothingInForce() }),
  apply(state, event, desk) {
    // Rules that the user changes during the day know nothing of the notices, which still hold.
    if (event.kind === 'rulesChanged') amend(desk, state.notices);
    if (event.kind !== 'notice') return;
    state.notices.push(event);
    putInForce(state.inForce, event.notice);
    amend(desk, [event]);
  },
};

export function isSuspended(desk: Desk): boolean {
  return desk.slice(noticesSlice).inForce.suspended.has(desk.state.participant);
}

/** The most messages a second that the venue takes from the firm, while it throttles. */
export function throttleOf(desk: Desk): number | null {
  return desk.slice(noticesSlice).inForce.messagesPerSecond;
}
