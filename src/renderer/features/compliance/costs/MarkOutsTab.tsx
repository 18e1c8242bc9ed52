import { useState, type ReactNode } from 'react';
import { capitalise } from '../../../../shared/base/words';
import { markOuts, type MarkOutsView } from '../../../../shared/compliance/costs/api';
import { statusTopic } from '../../../../shared/desk/api';
import { monthOf, quarterOf } from '../../../../shared/market/dates';
import { formatMicros, MICROS } from '../../../../shared/market/units';
import { HORIZON_MINUTES } from '../../../../shared/trading/costs/slice';
import {
  BREAKDOWNS,
  type Breakdown,
  type ChargedFill,
  type SubjectTotals,
  type Sum,
} from '../../../../shared/trading/costs/totals';
import { useQuery, useTopicValue } from '../../../shell';
import {
  Checkbox,
  DataTable,
  Empty,
  formatClock,
  formatDate,
  formatNumber,
  Loaded,
  NONE,
  Page,
  Panel,
  Row,
  Segmented,
  Select,
  type Column,
} from '../../../ui';
import { REFRESH } from '../words';
import { Absent, Amount, dayAndMonth, figure, Gain, millions, NO_FEES, NO_MARKET, Warnings } from './amounts';
import type { TabProps } from './choices';
import { ExportButton } from './ExportButton';

const MARK_TITLES = ['Spread earned', ...HORIZON_MINUTES.map((minutes) => `After ${minutes} min`)];

function totalColumns(title: string, perMillion: boolean): Column<SubjectTotals>[] {
  const size = (sum: Sum | undefined): number =>
    sum?.fills ? sum.cents / (perMillion ? sum.volume : 1) : -Infinity;
  return [
    { title, cell: (row) => row.title, sortBy: (row) => row.title },
    { title: 'Ccy', width: 52, cell: (row) => row.currency, sortBy: (row) => row.currency },
    figure(
      'Fills',
      64,
      ({ totals }) => formatNumber(totals.fills),
      ({ totals }) => totals.fills,
    ),
    figure(
      'Volume, m',
      96,
      ({ totals }) => millions(totals.volume),
      ({ totals }) => totals.volume,
    ),
    ...MARK_TITLES.map((name, index) =>
      figure<SubjectTotals>(
        name,
        164,
        ({ totals: { marks, fills } }) =>
          marks[index] && <Amount sum={marks[index]} of={fills} {...{ perMillion }} />,
        ({ totals }) => size(totals.marks[index]),
      ),
    ),
    figure(
      'Fees',
      140,
      ({ totals }) => <Amount sum={totals.fees} of={totals.fills} why={NO_FEES} plain {...{ perMillion }} />,
      ({ totals }) => size(totals.fees),
    ),
  ];
}

function fillColumns(perMillion: boolean): Column<ChargedFill>[] {
  const scaled = (cents: number, { size }: ChargedFill): number =>
    perMillion ? (cents * MICROS) / size : cents;
  const markColumn = (title: string, index: number): Column<ChargedFill> =>
    figure(
      title,
      104,
      (fill) => {
        const mark = fill.marks[index];
        if (typeof mark === 'object')
          return <Gain cents={scaled(mark.cents, fill)} title={`Mid ${formatMicros(mark.mid, 2)}`} />;
        return mark === 'pending' ? <Absent>Not yet</Absent> : <Absent why={NO_MARKET}>Unknown</Absent>;
      },
      (fill) => (typeof fill.marks[index] === 'object' ? scaled(fill.marks[index].cents, fill) : -Infinity),
    );
  return [
    {
      title: 'Time',
      width: 132,
      cell: ({ date, atUs }) => `${dayAndMonth(date)} ${formatClock(atUs)}`,
      sortBy: ({ atUs }) => atUs,
    },
    { title: 'Bond', cell: (fill) => fill.description, sortBy: (fill) => fill.description },
    {
      title: 'Side',
      width: 104,
      cell: ({ side, passive }) => `${capitalise(side)}${passive ? ', passive' : ''}`,
    },
    figure(
      'Size, m',
      70,
      ({ size }) => formatMicros(size),
      ({ size }) => size,
    ),
    figure('Price', 74, ({ price }) => price),
    { title: 'Trader', width: 70, cell: (fill) => fill.trader, sortBy: (fill) => fill.trader },
    { title: 'Algorithm', width: 84, cell: (fill) => fill.algorithm ?? NONE },
    { title: 'Ccy', width: 46, cell: (fill) => fill.currency },
    ...MARK_TITLES.map(markColumn),
    figure('Fee', 76, (fill) =>
      fill.charge ? (
        formatNumber(scaled(fill.charge.fee, fill) / 100, 2)
      ) : (
        <Absent why={NO_FEES}>Unknown</Absent>
      ),
    ),
  ];
}

const NO_FILLS = (
  <Empty title="No fills in this period">
    Each trade appears here as it is made. A day that is known only from an imported quote log has none.
  </Empty>
);

function Totals({ view, perMillion }: { view: MarkOutsView; perMillion: boolean }): ReactNode {
  const rows = view.currencies.map((it) => ({ ...it, id: it.currency, title: `All ${it.currency}` }));
  return (
    <div className="costs-totals">
      <DataTable
        label="By currency"
        columns={totalColumns('Currency', perMillion)}
        rows={rows}
        rowKey={({ id }) => id}
        maxHeight={140}
      />
    </div>
  );
}

export function MarkOutsTab({ month, revision }: TabProps): ReactNode {
  const [by, setBy] = useState<Breakdown | 'fill'>('bond');
  const [wanted, setWanted] = useState('month');
  const [perMillion, setPerMillion] = useState(false);
  const over = wanted === 'quarter' || wanted.startsWith(month) ? wanted : 'month';
  const query = useQuery(markOuts, { month, over, by: by === 'fill' ? undefined : by, revision }, REFRESH);
  const { view } = query;
  const practice = useTopicValue(statusTopic, ({ mode }) => mode === 'practice');
  const quarter = quarterOf(`${month}-01`);
  const { first, last } = { month: monthOf(`${month}-01`), quarter }[over] ?? { first: over, last: over };
  const all = view?.currencies.reduce((count, { totals }) => count + totals.fills, 0) ?? 0;
  const listed = view?.fills.length ?? 0;

  const actions = (
    <Row>
      <Segmented<Breakdown | 'fill'>
        label="By"
        options={[...BREAKDOWNS, 'fill' as const].map((value) => ({ value, label: capitalise(value) }))}
        value={by}
        onChange={setBy}
      />
      <Select
        label="Period"
        hideLabel
        options={[
          { value: 'month', label: 'The month' },
          { value: 'quarter', label: quarter.name },
          ...(view?.dates ?? []).map((value) => ({ value, label: formatDate(value) })),
        ]}
        value={over}
        onChange={setWanted}
      />
      <Checkbox label="Per million" value={perMillion} onChange={setPerMillion} />
      <ExportButton name="mark-outs" from={first} to={last} />
    </Row>
  );

  return (
    <Page rows="minmax(0, 1fr)">
      <Panel title="All the firm's trades" flush actions={actions} className="costs-panel">
        <Warnings of={view?.warnings} />
        <div className="costs-table">
          <Loaded state={query}>
            {({ rows, fills }) =>
              by === 'fill' ? (
                <DataTable
                  label="Mark-outs of each fill"
                  columns={fillColumns(perMillion)}
                  rows={fills}
                  rowKey={({ date, tradeId, side }) => date + tradeId + side}
                  empty={query.loading ? ' ' : NO_FILLS}
                />
              ) : (
                <DataTable
                  label={`Mark-outs by ${by}`}
                  columns={totalColumns(capitalise(by), perMillion)}
                  rows={rows}
                  rowKey={({ currency, id }) => currency + id}
                  empty={query.loading ? ' ' : NO_FILLS}
                />
              )
            }
          </Loaded>
        </div>
        {view && all > 0 && <Totals {...{ view, perMillion }} />}
        <p className="costs-note">
          {listed > 0 &&
            listed < all &&
            `The latest ${formatNumber(listed)} fills are listed, and the export has all. `}
          Each trade is valued at the other makers&apos; mid: just before it for the spread earned, and then
          after each delay, with that spread included. Fees are not taken off.
          {practice &&
            ' Before its first logon the simulated market has one book a minute, so those figures are approximate.'}
        </p>
      </Panel>
    </Page>
  );
}
