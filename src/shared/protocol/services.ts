// The messages of the venue's services beyond the order book, each defined in its own file.
import { CANCELLATION_COMMANDS, CANCELLATION_REPORTS } from './cancellation';
import { DRILL_PRACTICE_CONTROLS } from './drills';
import { HALT_REPORTS, HALT_MARKET_DATA } from './halts';
import { LISTING_PRACTICE_CONTROLS } from './listings';
import { NOTICE_REPORTS } from './notices';
import { ORDER_COMMANDS, ORDER_REPORTS, ORDER_PRACTICE_CONTROLS } from './orders';
import { SETTLEMENT_REPORTS, SETTLEMENT_MARKET_DATA } from './settlement';

export const SERVICE_COMMANDS = [...CANCELLATION_COMMANDS, ...ORDER_COMMANDS] as const;
export const SERVICE_REPORTS = [
  ...CANCELLATION_REPORTS,
  ...HALT_REPORTS,
  ...NOTICE_REPORTS,
  ...ORDER_REPORTS,
  ...SETTLEMENT_REPORTS,
] as const;
export const SERVICE_MARKET_DATA = [...HALT_MARKET_DATA, ...SETTLEMENT_MARKET_DATA] as const;
export const SERVICE_PRACTICE_CONTROLS = [
  ...DRILL_PRACTICE_CONTROLS,
  ...LISTING_PRACTICE_CONTROLS,
  ...ORDER_PRACTICE_CONTROLS,
] as const;
