import { useState, type ReactNode } from 'react';
import { fillsTopic, type FillView } from '../../../shared/desk/api';
import { navigate, select, useTopicState, useTopicValue } from '../../shell';
import { Badge, Count, DataTable, Decimal, Empty, formatClock, Loaded, type Column } from '../../ui';
import { HOW_WORDS } from './looks';

function how({ cancelled, facility, passive }: FillView): ReactNode {
  if (cancelled) return <Badge tone="bad">Cancelled</Badge>;
  if (facility) return HOW_WORDS[facility];
  return passive ? 'Our quote' : 'We took';
}

const COLUMNS: Column<FillView>[] = [
  { title: 'Time', width: 80, cell: (fill) => formatClock(fill.atUs) },
  { title: 'Instrument', width: 184, cell: (fill) => fill.description },
  {
    title: 'Side',
    width: 64,
    cell: ({ side }) =>
      side === 'buy' ? <span className="bid">Bought</span> : <span className="ask">Sold</span>,
  },
  {
    title: 'Size, millions',
    width: 92,
    align: 'right',
    cell: (fill) => (
      <>
        <Decimal value={fill.size} places={1} />{' '}
        <small className="muted fill-currency">{fill.currency}</small>
      </>
    ),
  },
  {
    title: 'Price',
    width: 76,
    align: 'right',
    cell: (fill) => <Decimal value={fill.quotedIn === 'price' ? fill.price : fill.converted} />,
  },
  {
    title: 'Yield',
    width: 62,
    align: 'right',
    cell: (fill) => <Decimal value={fill.quotedIn === 'yield' ? fill.price : fill.converted} />,
  },
  {
    title: 'How',
    width: 108,
    cell: how,
  },
  {
    title: 'By',
    width: 112,
    cell: ({ trader, algorithm }) => (algorithm ? `${trader} · ${algorithm}` : trader),
  },
  { title: 'Trade', cell: (fill) => <span className="muted">{fill.tradeId}</span> },
];

export function Fills(): ReactNode {
  const [chosen, setChosen] = useState<string | null>(null);
  return (
    <Loaded state={useTopicState(fillsTopic)} empty="No trading day is open">
      {({ total, latest }) => (
        <div className="fills">
          <DataTable
            label="Fills"
            columns={COLUMNS}
            rows={latest}
            rowKey={(fill) => fill.tradeId}
            selectedKey={chosen}
            onSelect={(fill) => {
              setChosen(fill.tradeId);
              select(fill.isin);
            }}
            onOpen={(fill) => navigate('trades', { trade: fill.tradeId })}
            empty={
              <Empty title="No fills yet today">A fill appears here as soon as the venue reports it.</Empty>
            }
          />
          {total > latest.length && (
            <small className="muted">
              The latest {latest.length} of {total}. Trades has them all.
            </small>
          )}
        </div>
      )}
    </Loaded>
  );
}

export function FillCount(): ReactNode {
  return <Count tone="muted" value={useTopicValue(fillsTopic, (fills) => fills.total)} />;
}
