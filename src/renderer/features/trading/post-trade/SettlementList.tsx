import { useState, type ReactNode } from 'react';
import { marketTopic } from '../../../../shared/desk/api';
import {
  settlementsTopic,
  type SettlementRow,
  type SettlementTotal,
} from '../../../../shared/trading/post-trade/api';
import { navigate, useReadOnly, useTopicState, useTopicValue } from '../../../shell';
import {
  Badge,
  Button,
  DataTable,
  Empty,
  formatDate,
  formatNumber,
  formatSigned,
  Loaded,
  Row,
  type Column,
  TextField,
} from '../../../ui';
import { money, Side } from './cells';
import { counterpartyWords, IndexRatioForm, MissingAmount } from './Confirmation';
import { DecisionDialog } from './DecisionDialog';

function net({ net, missing }: SettlementTotal): ReactNode {
  if (net !== null) return <strong>{formatSigned(net, 2)}</strong>;
  return <Badge tone="warn">{missing} without an index ratio</Badge>;
}

const TOTALS: Column<SettlementTotal>[] = [
  { title: 'Settles', width: 110, cell: (total) => formatDate(total.settlementDate) },
  { title: 'Currency', width: 80, cell: (total) => total.currency },
  { title: 'Trades', width: 70, align: 'right', cell: (total) => total.trades },
  { title: 'To pay', width: 170, align: 'right', cell: (total) => money(total.pay) },
  { title: 'To receive', width: 170, align: 'right', cell: (total) => money(total.receive) },
  { title: 'Net', align: 'right', cell: net },
];

/** A trade of today opens in the blotter. The venue may still cancel an earlier one, and says so by email. */
function TradeAction({ row }: { row: SettlementRow }): ReactNode {
  const today = useTopicValue(marketTopic, (market) => market.date);
  const readOnly = useReadOnly();
  const [recording, setRecording] = useState(false);
  const { tradeId, tradeDate } = row;
  if (tradeDate === today) {
    return (
      <Button kind="link" small onClick={() => navigate('trades', { trade: tradeId })}>
        Confirmation
      </Button>
    );
  }
  return (
    <>
      <Button kind="link" small unavailable={readOnly} onClick={() => setRecording(true)}>
        Record cancellation
      </Button>
      {recording && (
        <DecisionDialog
          tradeId={tradeId}
          date={tradeDate}
          asked={false}
          onClose={() => setRecording(false)}
        />
      )}
    </>
  );
}

const COLUMNS: Column<SettlementRow>[] = [
  {
    title: 'Settles',
    width: 110,
    cell: (row) => formatDate(row.settlementDate),
    sortBy: (row) => row.settlementDate,
  },
  { title: 'Currency', width: 80, cell: (row) => row.currency, sortBy: (row) => row.currency },
  { title: 'Traded', width: 100, cell: (row) => formatDate(row.tradeDate) },
  { title: 'Trade', width: 140, cell: (row) => row.tradeId, sortBy: (row) => row.tradeId },
  { title: 'Instrument', cell: (row) => row.description, sortBy: (row) => row.description },
  { title: 'Side', width: 50, cell: (row) => <Side side={row.side} />, sortBy: (row) => row.side },
  { title: 'Nominal', width: 110, align: 'right', cell: (row) => formatNumber(row.nominal) },
  { title: 'Accrued', width: 110, align: 'right', cell: (row) => money(row.amounts?.accrued) },
  {
    title: 'Amount',
    width: 140,
    align: 'right',
    cell: ({ amounts }) => (amounts ? money(amounts.total) : <MissingAmount />),
  },
  { title: 'Route', width: 70, cell: (row) => row.route, sortBy: (row) => row.route ?? '' },
  { title: 'Counterparty', width: 140, cell: counterpartyWords, sortBy: counterpartyWords },
  { title: 'Account', width: 110, cell: (row) => row.account },
  { title: '', width: 140, cell: (row) => <TradeAction row={row} /> },
];

function MissingRatios({ rows }: { rows: SettlementRow[] }): ReactNode {
  const missing = new Map(
    rows.filter((row) => !row.amounts).map((row) => [row.isin + row.settlementDate, row]),
  );
  if (missing.size === 0) return null;
  return (
    <Row className="trades-tools" gap={24}>
      {[...missing].map(([key, row]) => (
        <IndexRatioForm key={key} settlement={row} />
      ))}
    </Row>
  );
}

function matches(row: SettlementRow, search: string): boolean {
  const text = [row.tradeId, row.isin, row.description, counterpartyWords(row)].join(' ');
  return text.toLowerCase().includes(search.trim().toLowerCase());
}

export function SettlementList(): ReactNode {
  const [search, setSearch] = useState('');
  return (
    <Loaded state={useTopicState(settlementsTopic)} empty="No trading day is open yet">
      {({ totals, rows }) =>
        rows.length === 0 ? (
          <Empty title="Nothing is due to settle">
            A trade is listed here until the day on which it settles.
          </Empty>
        ) : (
          <div className="trades-list">
            <div className="trades-totals">
              <DataTable
                label="Totals by date and currency"
                columns={TOTALS}
                rows={totals}
                rowKey={(total) => total.settlementDate + total.currency}
                maxHeight={220}
              />
            </div>
            <MissingRatios rows={rows} />
            <Row className="trades-tools">
              <TextField
                type="search"
                label="Search"
                placeholder="Trade, instrument or counterparty"
                hideLabel
                width={260}
                value={search}
                onChange={setSearch}
              />
            </Row>
            <DataTable
              label="Trades to settle"
              columns={COLUMNS}
              rows={rows.filter((row) => matches(row, search))}
              empty="No trade matches"
              rowKey={(row) => row.tradeDate + row.tradeId}
            />
          </div>
        )
      }
    </Loaded>
  );
}
