// Market making must be kept apart from the firm's other activity.
import { REQUEST_TITLES } from '../../trading/rfq/words';

/** Only a quote can be flagged, so these are other flow although they carry no flag. */
const ORDER_KINDS = new Set([
  'sendOrder',
  'orderDone',
  'sendMidOrder',
  'cancelMidOrder',
  'midOrder',
  'phoneTrade',
  'phoneTradeWithdrawn',
  ...Object.keys(REQUEST_TITLES),
]);

/** Null for an entry that is neither, such as a change of settings. */
export function isMarketMaking(kind: string, flag: unknown): boolean | null {
  if (typeof flag === 'boolean') return flag;
  return ORDER_KINDS.has(kind) ? false : null;
}
