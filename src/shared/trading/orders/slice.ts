// The firm's mid-price orders and the grey market, folded from the journal.
import type { DeskEvent, EventOf } from '../../desk/events';
import type { Slice } from '../../desk/slice';
import type { Instrument } from '../../market/instrument';
import type { EpochUs } from '../../market/time';
import type { ReportOf } from '../../protocol/reports';

export interface MidOrder extends Pick<
  ReportOf<'midOrder'>,
  'orderId' | 'isin' | 'orderType' | 'side' | 'limit' | 'size' | 'filled' | 'trader'
> {
  sentUs: EpochUs;
  state: ReportOf<'midOrder'>['state'] | 'pending' | 'unknown' | 'rejected';
  /** The request id of a cancellation that has no answer yet. */
  cancelling: string | null;
  reason: string | null;
}

interface OrdersState {
  midOrders: Map<string, MidOrder>;
  greyMarket: Map<string, { instrument: Instrument; auctionCancelled: boolean }>;
}

export function isOpen({ state }: Pick<MidOrder, 'state'>): boolean {
  return state === 'pending' || state === 'resting' || state === 'unknown';
}

function foldSent({ midOrders }: OrdersState, event: EventOf<'sendMidOrder'>): void {
  const { requestId: orderId, isin, orderType, side, limit, size, trader } = event;
  const terms = { orderId, isin, orderType, side, limit, size, trader, sentUs: event.venueUs };
  midOrders.set(orderId, { ...terms, filled: '0', state: 'pending', cancelling: null, reason: null });
}

function foldReport({ midOrders }: OrdersState, event: EventOf<'midOrder'>): void {
  const { orderId, isin, orderType, side, limit, size, filled, state, trader } = event;
  const known = midOrders.get(orderId);
  const cancelling = state === 'resting' ? (known?.cancelling ?? null) : null;
  const terms = {
    orderId,
    isin,
    orderType,
    side,
    limit,
    size,
    trader,
    sentUs: known?.sentUs ?? event.venueUs,
  };
  midOrders.set(orderId, { ...terms, filled, state, cancelling, reason: null });
}

function foldRefusal(
  { midOrders }: OrdersState,
  { requestId, reason }: EventOf<'rejected' | 'abandoned'>,
): void {
  const sent = midOrders.get(requestId);
  if (sent?.state === 'pending') Object.assign(sent, { state: 'rejected', reason });
  for (const order of midOrders.values()) {
    if (order.cancelling === requestId) Object.assign(order, { cancelling: null, reason });
  }
}

function apply(state: OrdersState, event: DeskEvent): void {
  switch (event.kind) {
    case 'sendMidOrder':
      return foldSent(state, event);
    case 'cancelMidOrder': {
      const order = state.midOrders.get(event.orderId);
      if (order) order.cancelling = event.requestId;
      return;
    }
    case 'midOrder':
      return foldReport(state, event);
    case 'rejected':
    case 'abandoned':
      return foldRefusal(state, event);
    case 'gap':
      for (const order of state.midOrders.values()) if (isOpen(order)) order.state = 'unknown';
      return;
    case 'phase':
      // Whatever reports were lost, no order outlives the close.
      if (event.phase !== 'closed') return;
      for (const order of state.midOrders.values()) if (order.state === 'unknown') order.state = 'closed';
      return;
    case 'greyMarket': {
      const { instrument, auction } = event;
      state.greyMarket.set(instrument.isin, { instrument, auctionCancelled: auction === 'cancelled' });
    }
  }
}

export const ordersSlice: Slice<OrdersState> = {
  name: 'orders',
  initial: () => ({ midOrders: new Map(), greyMarket: new Map() }),
  apply,
};
