import type { Phase } from '../market/phases';
import { phaseIn } from '../rulebook/hours';
import type { Desk } from './desk';

/**
 * The venue reports one phase: that of its first market to start, and of its last to close.
 * Within that, each of several markets keeps the hours of its rulebook.
 */
export function marketPhase({ state, date }: Desk, market: string | undefined): Phase {
  const { rulebooks } = state.rules;
  const rulebook =
    rulebooks.length > 1 && state.phase !== 'closed' && rulebooks.find((it) => it.market === market);
  return rulebook ? phaseIn(rulebook, date, state.nowUs) : state.phase;
}

export function phaseOf(desk: Desk, isin: string): Phase {
  return marketPhase(desk, desk.terms.get(isin)?.listing.market);
}
