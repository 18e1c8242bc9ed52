// The messages of the venue's services beyond the order book, each defined in its own file.
import { CANCELLATION_COMMANDS, CANCELLATION_REPORTS } from './cancellation';
import { DRILL_PRACTICE_CONTROLS } from './drills';
import { HALT_REPORTS, HALT_MARKET_DATA } from './halts';
import { LISTING_PRACTICE_CONTROLS } from './listings';
import { NOTICE_REPORTS } from './notices';
import { ORDER_COMMANDS, ORDER_REPORTS, ORDER_PRACTICE_CONTROLS } from './orders';
import { REGISTRATION_COMMANDS, REGISTRATION_REPORTS } from './registration';
import { RFQ_COMMANDS, RFQ_REPORTS, RFQ_PRACTICE_CONTROLS } from './rfq';
import { SETTLEMENT_REPORTS, SETTLEMENT_MARKET_DATA } from './settlement';

export const SERVICE_COMMANDS = [
  ...CANCELLATION_COMMANDS,
  ...ORDER_COMMANDS,
  ...REGISTRATION_COMMANDS,
  ...RFQ_COMMANDS,
] as const;
export const SERVICE_REPORTS = [
  ...CANCELLATION_REPORTS,
  ...HALT_REPORTS,
  ...NOTICE_REPORTS,
  ...ORDER_REPORTS,
  ...REGISTRATION_REPORTS,
  ...RFQ_REPORTS,
  ...SETTLEMENT_REPORTS,
] as const;
export const SERVICE_MARKET_DATA = [...HALT_MARKET_DATA, ...SETTLEMENT_MARKET_DATA] as const;
export const SERVICE_PRACTICE_CONTROLS = [
  ...DRILL_PRACTICE_CONTROLS,
  ...LISTING_PRACTICE_CONTROLS,
  ...ORDER_PRACTICE_CONTROLS,
  ...RFQ_PRACTICE_CONTROLS,
] as const;
