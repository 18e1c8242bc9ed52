import { useState, type ReactNode } from 'react';
import { orderToTradeOn, type OrderToTradeView } from '../../../../shared/compliance/standings/api';
import { orderToTradeSetting } from '../../../../shared/compliance/conduct/order-to-trade';
import { navigate, SettingForm, useQuery } from '../../../shell';
import {
  Badge,
  Button,
  DataTable,
  Empty,
  formatNumber,
  Loaded,
  NumberField,
  Panel,
  Row,
  TextField,
  type Column,
} from '../../../ui';
import type { TabProps } from '../tabs';

type RatioRow = NonNullable<OrderToTradeView['rows']>[number];

function numberColumn(
  title: string,
  figure: keyof RatioRow,
  decimals: number,
  width: number,
): Column<RatioRow> {
  return {
    title,
    width,
    align: 'right',
    sortBy: (row) => Number(row[figure] ?? Infinity),
    cell: (row) =>
      row[figure] === null ? (
        <span className="muted">no trade</span>
      ) : (
        formatNumber(Number(row[figure]), decimals)
      ),
  };
}

const COLUMNS: Column<RatioRow>[] = [
  {
    title: 'Instrument',
    sortBy: (row) => row.description,
    cell: (row) => <span title={row.isin}>{row.description}</span>,
  },
  numberColumn('Orders', 'orders', 0, 76),
  numberColumn('Trades', 'transactions', 0, 66),
  numberColumn('By number', 'byNumber', 1, 90),
  numberColumn('Sent, m', 'orderVolume', 0, 84),
  numberColumn('Traded, m', 'tradedVolume', 1, 84),
  numberColumn('By volume', 'byVolume', 1, 90),
  { title: 'Limit', width: 72, cell: (row) => row.overLimit && <Badge tone="warn">Over</Badge> },
];

function limitWords({ byNumber, byVolume }: OrderToTradeView['limits']): string {
  const limits = [
    byNumber && `${formatNumber(byNumber)} by number`,
    byVolume && `${formatNumber(byVolume)} by volume`,
  ].filter(Boolean);
  return limits.length > 0 ? `Limit: ${limits.join(', ')}` : 'Set a limit';
}

export function OrderToTradePanel({ date: today, revision }: TabProps): ReactNode {
  const [picked, setPicked] = useState('');
  const date = picked || today;
  const ratios = useQuery(orderToTradeOn, { date, revision }, { refreshMs: date === today ? 1000 : 0 });
  const actions = (
    <>
      <Button kind="link" onClick={() => navigate('settings', { section: 'orderToTrade' })}>
        {ratios.view ? limitWords(ratios.view.limits) : 'Limit'}
      </Button>
      <TextField
        type="date"
        label="Day"
        hideLabel
        max={today}
        width={140}
        value={date}
        onChange={setPicked}
      />
    </>
  );
  return (
    <Panel title="Order-to-trade ratio" className="conduct-orders" actions={actions} flush>
      <Loaded state={ratios}>
        {({ rows }) =>
          rows ? (
            <DataTable
              label="Order-to-trade ratios"
              columns={COLUMNS}
              rows={[...rows].sort((a, b) => Number(b.overLimit) - Number(a.overLimit))}
              rowKey={(row) => row.isin}
              empty="No quote or order is on record for this day"
            />
          ) : (
            <Empty title="This rulebook has no such ratio" />
          )
        }
      </Loaded>
    </Panel>
  );
}

export function OrderToTradeSettings(): ReactNode {
  return (
    <SettingForm setting={orderToTradeSetting}>
      {(draft, change) => (
        <>
          <p className="muted">
            An instrument over either limit is marked on the Obligations screen. Nothing is blocked. Leave a
            limit empty for none.
          </p>
          <Row>
            <NumberField
              label="By number"
              width={140}
              value={draft.byNumber}
              onChange={(byNumber) => change({ byNumber })}
            />
            <NumberField
              label="By volume"
              width={140}
              value={draft.byVolume}
              onChange={(byVolume) => change({ byVolume })}
            />
          </Row>
        </>
      )}
    </SettingForm>
  );
}
