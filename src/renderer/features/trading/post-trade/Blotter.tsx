import { useState, type ReactNode } from 'react';
import { tradesTopic, type TradeRow } from '../../../../shared/trading/post-trade/api';
import { navigate, useReadOnly, useRoute, useTopicState } from '../../../shell';
import {
  Button,
  DataTable,
  Decimal,
  Empty,
  formatClock,
  Loaded,
  plural,
  Row,
  Spacer,
  TextField,
  type Column,
} from '../../../ui';
import { Countdown, Side, Status } from './cells';
import { PhoneTradeDialog } from './PhoneTradeDialog';
import { TradeDetail } from './TradeDetail';
import { HOW_WORDS } from '../../desk/looks';

function deadline({ status, askByUs }: TradeRow): ReactNode {
  if (status !== 'stands' && status !== 'refused') return null;
  return <Countdown untilUs={askByUs} passed="By agreement" />;
}

function instrument({ status, description }: TradeRow): ReactNode {
  return status === 'cancelled' ? <s>{description}</s> : description;
}

const COLUMNS: Column<TradeRow>[] = [
  { title: 'Time', width: 80, cell: (row) => formatClock(row.atUs), sortBy: (row) => row.atUs },
  { title: 'Instrument', cell: instrument, sortBy: (row) => row.description },
  { title: 'Side', width: 48, cell: (row) => <Side side={row.side} />, sortBy: (row) => row.side },
  {
    title: 'Size',
    width: 50,
    align: 'right',
    cell: (row) => <Decimal value={row.size} places={1} />,
    sortBy: (row) => Number(row.size),
  },
  {
    title: 'Price',
    width: 68,
    align: 'right',
    cell: (row) => <Decimal value={row.quotedIn === 'price' ? row.price : row.converted} />,
  },
  {
    title: 'Yield',
    width: 58,
    align: 'right',
    cell: (row) => <Decimal value={row.quotedIn === 'yield' ? row.price : row.converted} />,
  },
  { title: 'How', width: 112, cell: (row) => `${HOW_WORDS[row.how]}${row.marketMaking ? ', MM' : ''}` },
  { title: 'By', width: 68, cell: (row) => row.algorithm ?? row.trader },
  { title: 'Status', width: 160, cell: (row) => <Status status={row.status} />, sortBy: (row) => row.status },
  { title: 'To cancel', width: 96, align: 'right', cell: deadline },
];

function countWords(total: number, matching: number, shown: number): string {
  const found = matching === total ? plural(total, 'trade') : `${matching} of ${plural(total, 'trade')}`;
  return shown < matching ? `${found}; the newest ${shown} are shown, so search for older ones` : found;
}

export function Blotter(): ReactNode {
  const [search, setSearch] = useState('');
  const [recording, setRecording] = useState(false);
  const state = useTopicState(tradesTopic, search.trim());
  const chosen = useRoute().params.trade ?? null;
  const readOnly = useReadOnly();
  const { view } = state;
  return (
    <div className="trades-blotter">
      <div className="trades-list">
        <Row className="trades-tools">
          <TextField
            type="search"
            label="Search trades"
            hideLabel
            placeholder="Instrument, trade id, side, time"
            maxLength={100}
            width={240}
            value={search}
            onChange={setSearch}
          />
          <span className="muted">{view && countWords(view.total, view.matching, view.rows.length)}</span>
          <Spacer />
          <Button small unavailable={readOnly} onClick={() => setRecording(true)}>
            Record a telephone trade
          </Button>
        </Row>
        <Loaded state={state} empty="No trading day is open yet">
          {({ rows, total }) => (
            <DataTable
              label="Blotter"
              columns={COLUMNS}
              rows={rows}
              rowKey={(row) => row.tradeId}
              selectedKey={chosen}
              onSelect={({ tradeId }) => navigate('trades', { trade: tradeId })}
              empty={total === 0 ? 'The firm has not traded today' : 'No trade matches'}
            />
          )}
        </Loaded>
      </div>
      <section className="trades-detail" aria-label="Selected trade" tabIndex={0}>
        {chosen ? (
          <TradeDetail key={chosen} tradeId={chosen} />
        ) : (
          <Empty title="No trade selected">Select one to see its confirmation, or to cancel it.</Empty>
        )}
      </section>
      {recording && <PhoneTradeDialog onClose={() => setRecording(false)} />}
    </div>
  );
}
