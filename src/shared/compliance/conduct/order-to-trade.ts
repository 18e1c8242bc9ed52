// The order-to-trade ratio of Regulation 2017/566, for one instrument and day.
import { z } from 'zod';
import { MICROS } from '../../market/units';
import type { OrderCounts } from '../../rulebook/conduct';
import { setting } from '../../protocol/setting';
import type { Activity } from './activity';

const limit = z.number().positive().nullable().default(null);
export const orderToTradeSetting = setting('orderToTrade', z.object({ byNumber: limit, byVolume: limit }));
export type OrderToTradeLimits = z.infer<typeof orderToTradeSetting.schema>;

export interface OrderToTrade {
  orders: number;
  transactions: number;
  /** In millions. */
  orderVolume: number;
  tradedVolume: number;
  /** Null until there is a transaction to divide by. */
  byNumber: number | null;
  byVolume: number | null;
  overLimit: boolean;
}

function ratio(sent: number, traded: number): number | null {
  return traded > 0 ? sent / traded - 1 : null;
}

function exceeds(value: number | null, most: number | null): boolean {
  return value !== null && most !== null && value > most;
}

export function orderToTrade(
  activity: Activity,
  counts: OrderCounts,
  limits: OrderToTradeLimits,
): OrderToTrade {
  const { transactions, orderVolume, tradedVolume } = activity;
  const orders =
    (activity.sidesAddedOrDeleted / 2) * counts.addOrDeleteQuote +
    (activity.sidesModified / 4) * counts.modifyQuote +
    activity.orders * counts.order +
    activity.cancelledOrders * counts.cancelledOrder;
  const byVolume = ratio(orderVolume, tradedVolume);
  return {
    orders,
    transactions,
    orderVolume: orderVolume / MICROS,
    tradedVolume: tradedVolume / MICROS,
    byNumber: ratio(orders, transactions),
    byVolume,
    // With no trade yet, the number is judged as it would stand after the first.
    overLimit:
      exceeds(ratio(orders, Math.max(1, transactions)), limits.byNumber) ||
      exceeds(byVolume, limits.byVolume),
  };
}
