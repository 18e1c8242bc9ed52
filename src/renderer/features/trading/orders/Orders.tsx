// What the firm has in the market that the book does not show.
import type { ReactNode } from 'react';
import { changeQuote } from '../../../../shared/desk/api';
import {
  cancelMidOrder,
  ordersTopic,
  type HiddenSideView,
  type MidOrderView,
} from '../../../../shared/trading/orders/api';
import { act, select, useReadOnly, useTopicState, useTopicValue } from '../../../shell';
import {
  Button,
  Count,
  DataTable,
  Decimal,
  Empty,
  formatClock,
  Loaded,
  NONE,
  type Column,
} from '../../../ui';
import { ORDER_TYPES, OrderStateBadge } from './looks';

type Line = MidOrderView | HiddenSideView;

function isOrder(line: Line): line is MidOrderView {
  return 'orderId' in line;
}

function kindOf(line: Line): string {
  if (isOrder(line))
    return `Mid, ${ORDER_TYPES.find(({ value }) => value === line.orderType)?.label.toLowerCase()}`;
  return `${line.strikerLimit ? 'Striker' : 'Quote'} ${line.quoteId}`;
}

function figure(value: string | null, places?: number): ReactNode {
  return value === null ? <span className="muted">{NONE}</span> : <Decimal value={value} places={places} />;
}

function TakeBack({ line }: { line: Line }): ReactNode {
  const readOnly = useReadOnly();
  const { isin } = line;
  if (isOrder(line) && !line.cancellable) return null;
  const run = (): unknown =>
    isOrder(line)
      ? act(cancelMidOrder, { isin, orderId: line.orderId })
      : act(changeQuote, { kind: 'withdrawQuote', isin, quoteId: line.quoteId });
  return (
    <Button small unavailable={readOnly} onClick={run}>
      {isOrder(line) ? 'Cancel' : 'Withdraw'}
    </Button>
  );
}

const COLUMNS: Column<Line>[] = [
  { title: 'Time', width: 84, cell: (line) => formatClock(isOrder(line) ? line.sentUs : line.sinceUs) },
  { title: 'Instrument', cell: (line) => line.description },
  { title: 'Kind', width: 136, cell: kindOf },
  {
    title: 'Side',
    width: 52,
    cell: ({ side }) =>
      side === 'buy' || side === 'bid' ? <span className="bid">Buy</span> : <span className="ask">Sell</span>,
  },
  { title: 'Shown', width: 62, align: 'right', cell: (line) => figure(isOrder(line) ? null : line.size, 1) },
  { title: 'At', width: 72, align: 'right', cell: (line) => figure(isOrder(line) ? null : line.price) },
  {
    title: 'Hidden',
    width: 62,
    align: 'right',
    cell: (line) => figure(isOrder(line) ? line.size : line.hiddenSize, 1),
  },
  {
    title: 'Limit',
    width: 72,
    align: 'right',
    cell: (line) => figure(isOrder(line) ? line.limit : line.strikerLimit),
  },
  {
    title: 'Filled',
    width: 58,
    align: 'right',
    cell: (line) => figure(isOrder(line) ? line.filled : null, 1),
  },
  { title: 'State', width: 126, cell: (line) => <OrderStateBadge order={line} /> },
  { title: '', width: 100, cell: (line) => <TakeBack line={line} /> },
];

export function Orders(): ReactNode {
  return (
    <Loaded state={useTopicState(ordersTopic)} empty="No trading day is open">
      {({ hiddenSides, midOrders }) => (
        <DataTable<Line>
          label="Orders"
          columns={COLUMNS}
          rows={[...hiddenSides, ...midOrders]}
          rowKey={(line) => (isOrder(line) ? line.orderId : `${line.isin} ${line.quoteId} ${line.side}`)}
          onSelect={(line) => select(line.isin)}
          empty={
            <Empty title="Nothing hidden in the market">
              Mid-price orders, strikers and hidden size appear here.
            </Empty>
          }
        />
      )}
    </Loaded>
  );
}

export function OpenOrderCount(): ReactNode {
  return <Count value={useTopicValue(ordersTopic, (orders) => orders.open)} />;
}
