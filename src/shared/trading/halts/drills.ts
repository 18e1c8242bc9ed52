import { acceptsOrders, type Phase } from '../../market/phases';
import type { Drill } from '../../protocol/drills';

const NEED_A_TRADE: readonly Drill[] = ['halt', 'fatFinger', 'incident', 'counterpartyRequest', 'poll'];

/** Why the drill cannot start in this phase, or null. */
export function drillFault(drill: Drill, phase: Phase): string | null {
  if (phase === 'closed' && drill !== 'lostLink') return 'The market is closed';
  return NEED_A_TRADE.includes(drill) && !acceptsOrders(phase)
    ? 'Nothing trades before the offer phase'
    : null;
}
