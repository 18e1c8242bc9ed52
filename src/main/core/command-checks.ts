import type { Desk } from '../../shared/desk/desk';
import { acceptsOrders, acceptsQuotes, PHASE_NAMES } from '../../shared/market/phases';
import { toMicros } from '../../shared/market/units';
import type { Command } from '../../shared/protocol/commands';
import { fromWireSide } from '../../shared/protocol/fields';
import { orderFault, quoteFault } from '../../shared/rulebook/lots';

/** What the venue would refuse anyway, so that no message is wasted on it. */
export function venueRuleFault(command: Command, desk: Desk): string | null {
  if (command.kind !== 'enterQuote' && command.kind !== 'sendOrder') return null;
  const listing = desk.terms.get(command.isin)?.listing;
  if (!listing) return `${command.isin} does not trade on ${desk.date}`;
  const { phase } = desk.state;
  if (command.kind === 'enterQuote') {
    if (!acceptsQuotes(phase)) return 'The market is closed';
    return quoteFault(listing, { bid: fromWireSide(command.bid), ask: fromWireSide(command.ask) });
  }
  if (!acceptsOrders(phase)) return `Orders are not taken in the ${PHASE_NAMES[phase]} phase`;
  return orderFault(listing, toMicros(command.limit), toMicros(command.size));
}
